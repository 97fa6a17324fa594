package org.niftrace.engine.internal.fitting;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.joml.Vector3f;
import org.niftrace.bvh.internal.SignedDistance;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.lsnif.internal.distance.BrickLattice;
import org.niftrace.lsnif.internal.distance.CrossingTest;
import org.niftrace.lsnif.internal.distance.DistanceGrid;

/** Chooses the cells of a surface's distance grid, from a few cells of each size that it samples on trial. */
final class GridSizer {
    /** The range of sizes, in median triangles, and the factor from one to the next. */
    private static final double COARSEST = 6;

    private static final double FINEST = 0.5;
    private static final double STEP = 0.9;

    /** The diagonal has at least this many cells. */
    private static final int LEAST_CELLS = 32;

    /** What a surface takes for each squared cell of its area, in bricks: it cuts them at a slant. */
    private static final double BRICKS_PER_AREA = 1.55 / (BrickLattice.CELLS * BrickLattice.CELLS);

    /** A hole takes this many times the triangles of the cell that has the fault. */
    private static final double HOLE_SPREAD = 2.5;

    /** A cell whose surface is further than this from the true one, in cells, has lost it. */
    private static final float LOST = 0.3f;

    private static final int TRIANGLES_PER_SAMPLE = 64;
    private static final int LEAST_SAMPLES = 128;
    private static final int MOST_SAMPLES = 4096;
    private static final int SAMPLES_PER_TASK = 64;

    /**
     * What one size would give.
     *
     * @param error the root mean square of the surface's distance from the true one, in object space
     * @param holeBytes the BVH of the triangles that would fill its holes
     */
    record Trial(BrickLattice lattice, double error, double gridBytes, double holeBytes) {
        /** The error times the slope that it has over a cell. Both misplace a low sun's shadows. */
        double shadowError() {
            return error * error * lattice.cellsPerUnit();
        }

        double bytes() {
            return gridBytes + holeBytes;
        }
    }

    private final Candidate candidate;
    private final Workers workers;

    GridSizer(Candidate candidate, Workers workers) {
        this.candidate = candidate;
        this.workers = workers;
    }

    /**
     * The smallest that keeps the error, or else the finest within the budget. Empty if not even the coarsest is.
     *
     * @param mostError the most {@link Trial#shadowError}
     */
    Optional<Trial> choose(double mostError, double mostGridBytes) {
        double size = candidate.triangleSize();
        double coarsest = Math.min(COARSEST * size, candidate.bounds().diagonal() / LEAST_CELLS);
        Trial best = null;
        for (double cell = coarsest; cell >= Math.min(coarsest, FINEST * size); cell *= STEP) {
            Optional<BrickLattice> lattice = BrickLattice.around(candidate.bounds(), cell);
            if (lattice.isEmpty() || gridBytes(lattice.get()) > mostGridBytes) {
                break;
            }
            if (best != null && best.shadowError() <= mostError && gridBytes(lattice.get()) >= best.bytes()) {
                break;
            }
            Trial trial = sample(lattice.get());

            if (best == null || best.shadowError() > mostError || trial.bytes() < best.bytes()) {
                best = trial;
            }
        }
        return Optional.ofNullable(best);
    }

    /** One with about twice the cells on its surface; empty if that is over the budget. */
    Optional<Trial> finer(Trial trial, double mostGridBytes) {
        return BrickLattice.around(candidate.bounds(), Math.sqrt(0.5) / trial.lattice.cellsPerUnit())
                .filter(lattice -> gridBytes(lattice) <= mostGridBytes)
                .map(this::sample);
    }

    private double gridBytes(BrickLattice lattice) {
        double area = candidate.surface().area() * lattice.cellsPerUnit() * lattice.cellsPerUnit();
        return DistanceGrid.bytes(lattice, Math.round(BRICKS_PER_AREA * area));
    }

    private Trial sample(BrickLattice lattice) {
        int count = Scalars.clamp(candidate.triangles().length / TRIANGLES_PER_SAMPLE, LEAST_SAMPLES, MOST_SAMPLES);
        double[] errors = new double[count];
        workers.forEachRange(count, SAMPLES_PER_TASK, (from, to, worker) -> {
            SplittableRandom random = new SplittableRandom(from);
            SignedDistance distance = new SignedDistance(candidate.bvh());
            SurfacePoint point = new SurfacePoint();
            for (int sample = from; sample < to; sample++) {
                candidate.surface().byArea(random, point);
                errors[sample] = errorAt(lattice.toGrid(point.position), lattice, distance);
            }
        });
        double[] squares = Arrays.stream(errors)
                .filter(error -> Math.abs(error) < LOST)
                .map(error -> error * error)
                .toArray();
        double holeShare = 1 - Math.pow((double) squares.length / count, HOLE_SPREAD);
        double error = Math.sqrt(Arrays.stream(squares).average().orElse(LOST * LOST)) / lattice.cellsPerUnit();
        return new Trial(lattice, error, gridBytes(lattice), holeShare * candidate.exactBytes());
    }

    /** What the grid would give at a point of the surface, in cells; NaN if its cell would be a hole. */
    private static float errorAt(Vector3f point, BrickLattice lattice, SignedDistance distance) {
        Vector3f corner = new Vector3f();
        float[] distances = new float[8];
        float interpolated = 0;
        boolean crossed = false;
        for (int number = 0; number < distances.length; number++) {
            point.floor(corner).add(number & 1, (number >> 1) & 1, number >> 2);
            float weight = 1;
            for (int axis = 0; axis < 3; axis++) {
                weight *= 1 - Math.abs(corner.get(axis) - point.get(axis));
            }
            distances[number] =
                    distance.at(lattice.toObject(corner), 2 / lattice.cellsPerUnit()) * lattice.cellsPerUnit();
            interpolated += weight * distances[number];
            crossed |= distances[number] * distances[0] < 0;
            for (int bit = 1; bit <= number; bit <<= 1) {
                if (CrossingTest.isFalseCrossing(distances[number], distances[number & ~bit])) {
                    return Float.NaN;
                }
            }
        }
        // A surface may clip a cell's side between its corners, but then it is near.
        return crossed || Math.abs(interpolated) < LOST / 3 ? interpolated : Float.NaN;
    }
}
