package org.niftrace.lsnif.internal.distance;

import java.util.BitSet;
import java.util.List;
import org.joml.Vector3f;
import org.joml.Vector3i;
import org.niftrace.bvh.internal.SignedDistance;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Mesh;

/** Makes the {@link DistanceGrid} of some triangles. The result does not depend on the threads. */
public final class DistanceSampler {
    /** A brick this many cells from a triangle is stored, so that the surface never touches an empty one. */
    private static final float MARGIN = 0.1f;

    /** No sample of a stored brick is farther from the surface, in cells. */
    private static final float FARTHEST = 10;

    private static final int TRIANGLES_PER_TASK = 1 << 13;
    private static final int BRICKS_PER_TASK = 1 << 6;
    private static final int SIDE = DistanceGrid.SIDE;
    private static final int LAST = SIDE - 1;

    private final DistanceGrid grid;
    private final BrickLattice lattice;

    private DistanceSampler(DistanceGrid grid) {
        this.grid = grid;
        lattice = grid.lattice;
    }

    /** The bricks that a grid for these triangles has to store. */
    public static BitSet bricksOf(Mesh mesh, int[] triangles, BrickLattice lattice, Workers workers) {
        List<BitSet> found = workers.perWorker(BitSet::new);
        workers.forEachRange(triangles.length, TRIANGLES_PER_TASK, (from, to, worker) -> {
            TriangleFragments fragments = new TriangleFragments(mesh, lattice);
            Vector3i low = new Vector3i();
            Vector3i high = new Vector3i();
            TriangleFragments.Visitor marker = (first, second, third) -> {
                TriangleFragments.cellsOf(first, second, third, MARGIN, low, high);
                mark(lattice, low, high, found.get(worker));
            };
            for (int index = from; index < to; index++) {
                fragments.forEach(triangles[index], marker);
            }
        });
        BitSet bricks = new BitSet();
        found.forEach(bricks::or);
        return bricks;
    }

    /** Samples the distance to a BVH's triangles, which may reach beyond the stored bricks. */
    public static DistanceGrid sample(
            BrickLattice lattice, BitSet stored, TriangleBvh surface, Workers workers, ProgressListener listener) {
        int[] bricks = stored.stream().toArray();
        DistanceSampler sampler = new DistanceSampler(new DistanceGrid(lattice, stored));
        workers.forEachRange(bricks.length, BRICKS_PER_TASK, (from, to, worker) -> {
            if (worker == 0) {
                Progress.checkCancelled(listener);
            }
            SignedDistance distance = new SignedDistance(surface);
            for (int index = from; index < to; index++) {
                sampler.measure(bricks[index], distance);
            }
        });
        // A brick copies shared samples only from later bricks, so go backwards.
        for (int index = bricks.length - 1; index >= 0; index--) {
            sampler.copyShared(bricks[index]);
        }
        sampler.grid.finish();
        return sampler.grid;
    }

    /** A fragment is smaller than a brick, so its box's corners meet all bricks that it does. */
    private static void mark(BrickLattice lattice, Vector3i low, Vector3i high, BitSet bricks) {
        boolean inOne = lattice.brickOf(low.x, low.y, low.z) == lattice.brickOf(high.x, high.y, high.z);
        for (int corner = 0; corner < (inOne ? 1 : 8); corner++) {
            bricks.set(lattice.brickOf(
                    (corner & 1) == 0 ? low.x : high.x,
                    (corner & 2) == 0 ? low.y : high.y,
                    (corner & 4) == 0 ? low.z : high.z));
        }
    }

    private void measure(int brick, SignedDistance distance) {
        int first = grid.entries[brick];
        Vector3f corner =
                new Vector3f(lattice.firstCell(brick, 0), lattice.firstCell(brick, 1), lattice.firstCell(brick, 2));
        Vector3f point = new Vector3f();
        for (int sample = 0; sample < DistanceGrid.BRICK_SAMPLES; sample++) {
            if (twinOf(brick, sample) < 0) {
                int layer = sample / (SIDE * SIDE);
                lattice.toObject(corner.add(sample % SIDE, sample / SIDE % SIDE, layer, point));
                float cells = distance.at(point, FARTHEST / lattice.cellsPerUnit()) * lattice.cellsPerUnit();
                grid.samples[first + sample] = encode(cells);
            }
        }
    }

    private void copyShared(int brick) {
        int first = grid.entries[brick];
        for (int sample = 0; sample < DistanceGrid.BRICK_SAMPLES; sample++) {
            int twin = twinOf(brick, sample);
            if (twin >= 0) {
                grid.samples[first + sample] = grid.samples[twin];
            }
        }
    }

    /** The index of the same lattice point's sample in a later brick that shares a face, or -1. */
    private int twinOf(int brick, int sample) {
        for (int axis = 0, step = 1; axis < 3; axis++, step *= SIDE) {
            int entry = grid.entries[brick + lattice.brickStep(axis)];
            if (sample / step % SIDE == LAST && DistanceGrid.isStored(entry)) {
                return entry + sample - LAST * step;
            }
        }
        return -1;
    }

    /** Quantizes a distance. Never gives 0, which would have no sign. */
    private static byte encode(float cells) {
        if (Float.isNaN(cells)) {
            return DistanceGrid.UNKNOWN;
        }
        int steps = Scalars.clamp(Math.round(Math.abs(cells) / DistanceGrid.UNIT), 1, Byte.MAX_VALUE);
        return (byte) (cells < 0 ? -steps : steps);
    }
}
