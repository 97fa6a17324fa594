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
import org.niftrace.lsnif.internal.distance.CrossingDetector;
import org.niftrace.lsnif.internal.distance.DistanceGrid;

/** Chooses the cell size of a distance grid, by estimating the error of each size from a sample of cells. */
final class GridSizer {
    /** The range of cell sizes, in median triangle sizes, and the factor from one size to the next. */
    private static final double COARSEST = 6;

    private static final double FINEST = 0.5;
    private static final double STEP = 0.9;

    /** The fewest cells along the bounding box's diagonal. */
    private static final int MIN_CELLS = 32;

    /** Stored bricks per squared cell of surface area. The factor allows for surfaces that cut bricks obliquely. */
    private static final double BRICKS_PER_AREA = 1.55 / (BrickLattice.CELLS * BrickLattice.CELLS);

    /** A hole keeps this many times as many triangles exact as its faulty cell contains. */
    private static final double HOLE_SPREAD = 2.5;

    /** A sample whose error exceeds this, in cells, counts as a hole. */
    private static final float LOST = 0.3f;

    private static final int TRIANGLES_PER_SAMPLE = 64;
    private static final int MIN_SAMPLES = 128;
    private static final int MAX_SAMPLES = 4096;
    private static final int SAMPLES_PER_TASK = 64;

    /**
     * The estimated error and memory of one cell size.
     *
     * @param error the root mean square of the surface's distance from the true one, in object space
     * @param holeBytes the BVH of the triangles that would fill its holes
     */
    record Trial(BrickLattice lattice, double error, double gridBytes, double holeBytes) {
        /** The error times the slope error over one cell. Both displace shadows under grazing light. */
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
     * The grid with the least memory that meets the error limit, or else the finest within the memory budget. Empty if
     * even the coarsest is over budget.
     *
     * @param maxError the limit on {@link Trial#shadowError}
     */
    Optional<Trial> choose(double maxError, double maxGridBytes) {
        double size = candidate.triangleSize();
        double coarsest = Math.min(COARSEST * size, candidate.bounds().diagonal() / MIN_CELLS);
        Trial best = null;
        for (double cell = coarsest; cell >= Math.min(coarsest, FINEST * size); cell *= STEP) {
            Optional<BrickLattice> lattice = BrickLattice.around(candidate.bounds(), cell);
            if (lattice.isEmpty() || gridBytes(lattice.get()) > maxGridBytes) {
                break;
            }
            if (best != null && best.shadowError() <= maxError && gridBytes(lattice.get()) >= best.bytes()) {
                break;
            }
            Trial trial = sample(lattice.get());

            if (best == null || best.shadowError() > maxError || trial.bytes() < best.bytes()) {
                best = trial;
            }
        }
        return Optional.ofNullable(best);
    }

    /** A trial with about twice as many surface cells; empty if that is over budget. */
    Optional<Trial> finer(Trial trial, double maxGridBytes) {
        return BrickLattice.around(candidate.bounds(), Math.sqrt(0.5) / trial.lattice.cellsPerUnit())
                .filter(lattice -> gridBytes(lattice) <= maxGridBytes)
                .map(this::sample);
    }

    private double gridBytes(BrickLattice lattice) {
        double area = candidate.surface().area() * lattice.cellsPerUnit() * lattice.cellsPerUnit();
        return DistanceGrid.bytes(lattice, Math.round(BRICKS_PER_AREA * area));
    }

    private Trial sample(BrickLattice lattice) {
        int count = Scalars.clamp(candidate.triangles().length / TRIANGLES_PER_SAMPLE, MIN_SAMPLES, MAX_SAMPLES);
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
        double holeFraction = 1 - Math.pow((double) squares.length / count, HOLE_SPREAD);
        double error = Math.sqrt(Arrays.stream(squares).average().orElse(LOST * LOST)) / lattice.cellsPerUnit();
        return new Trial(lattice, error, gridBytes(lattice), holeFraction * candidate.exactBytes());
    }

    /** The grid's interpolated distance at a true surface point, in cells; NaN if that cell would be a hole. */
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
                if (CrossingDetector.isFalseCrossing(distances[number], distances[number & ~bit])) {
                    return Float.NaN;
                }
            }
        }
        // A surface may clip a cell's side between its corners, but then it is near.
        return crossed || Math.abs(interpolated) < LOST / 3 ? interpolated : Float.NaN;
    }
}
