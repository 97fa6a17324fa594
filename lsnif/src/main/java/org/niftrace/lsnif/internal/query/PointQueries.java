package org.niftrace.lsnif.internal.query;

import java.util.Arrays;
import java.util.List;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.lsnif.internal.distance.BrickLattice;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.GridRays;

/**
 * Builds a surface model's network queries for points on its surface. They reuse the layout of a run of three points: a
 * point's projections onto the lower faces of its brick, the grid's normal in place of the direction, and its offsets
 * from those faces in place of the head start and the two lengths. One thread's scratch memory.
 */
public final class PointQueries {
    public static final int POINTS = 3;

    /** A voxel of the hash grid is a brick of the distance grid. */
    private static final float VOXELS_PER_CELL = 1f / BrickLattice.CELLS;

    private static final int LANES = Queries.LANES;

    public final Queries queries;

    private final List<HashLevel> levels;

    public PointQueries(Architecture architecture) {
        queries = new Queries(architecture, new GridRays());
        levels = HashLevel.of(architecture);
        Arrays.fill(queries.used, 1);
    }

    /** Fills the block, all but its features, from a range of grid-space points and their normals. */
    public void fill(Vector3Array points, Vector3Array normals, int first, int count) {
        Architecture architecture = queries.architecture;
        float[] inputs = queries.inputs.values();
        queries.count = count;
        for (int axis = 0; axis < 3; axis++) {
            System.arraycopy(normals.along(axis), first, inputs, (architecture.directionInput() + axis) * LANES, count);
            float[] along = points.along(axis);
            float[] across = points.along(axis == 0 ? 1 : 0);
            float[] up = points.along(axis == 2 ? 1 : 2);
            int offsetRow = (architecture.headStartInput() + axis) * LANES;
            for (int lane = 0; lane < count; lane++) {
                float voxels = along[first + lane] * VOXELS_PER_CELL;
                int plane = (int) voxels;
                inputs[offsetRow + lane] = voxels - plane;
                queries.planes[axis * LANES + lane] = (plane << Queries.AXIS_BITS) + axis;
                queries.across[axis * LANES + lane] = across[first + lane] * VOXELS_PER_CELL;
                queries.up[axis * LANES + lane] = up[first + lane] * VOXELS_PER_CELL;
            }
        }
        queries.locate(levels);
    }
}
