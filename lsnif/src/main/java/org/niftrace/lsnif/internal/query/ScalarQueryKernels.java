package org.niftrace.lsnif.internal.query;

import org.niftrace.core.internal.Scalars;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.GridRays;

/** The plain version of each kernel: the fallback, and the truth that the vector ones are tested against. */
final class ScalarQueryKernels implements QueryKernels {
    private static final int LANES = Queries.LANES;

    @Override
    public void findFace(Queries queries, float side, int point) {
        float[] rays = queries.rays.values;
        for (int lane = 0; lane < queries.count; lane++) {
            float shortest = Float.POSITIVE_INFINITY;
            int faceAxis = 0;
            for (int axis = 0; axis < 3; axis++) {
                float direction = rays[GridRays.DIRECTION + axis * GridRays.ROW + lane];
                float here = coordinate(rays, axis, lane, rays[GridRays.POSITION + lane]);
                float plane = (float) Math.rint(here + Math.copySign(1, direction) * (GridRays.NUDGE + side / 2));
                float length = Math.abs((plane - here) / direction);
                if (length < shortest) {
                    shortest = length;
                    faceAxis = axis;
                }
            }
            float crossing = rays[GridRays.POSITION + lane] + side * shortest;
            int plane = (int) Math.rint(coordinate(rays, faceAxis, lane, crossing));
            queries.lengths[lane] = shortest;
            queries.planes[point * LANES + lane] = (plane << Queries.AXIS_BITS) + faceAxis;
            queries.across[point * LANES + lane] = coordinate(rays, faceAxis == 0 ? 1 : 0, lane, crossing);
            queries.up[point * LANES + lane] = coordinate(rays, faceAxis == 2 ? 1 : 2, lane, crossing);
        }
    }

    private static float coordinate(float[] rays, int axis, int lane, float position) {
        return rays[GridRays.DIRECTION + axis * GridRays.ROW + lane] * position
                + rays[GridRays.ORIGIN + axis * GridRays.ROW + lane];
    }

    @Override
    public void locate(Queries queries, int point, HashLevel level, int lookup) {
        for (int lane = 0; lane < queries.count; lane++) {
            int source = point * LANES + lane;
            float across = queries.across[source] * level.cellsPerVoxel();
            float up = queries.up[source] * level.cellsPerVoxel();
            float column = (float) Math.rint(across - 0.5f);
            float row = (float) Math.rint(up - 0.5f);
            int entry = level.entry(queries.planes[source], (int) column, (int) row);
            queries.entries[lookup * LANES + lane] = queries.used[source] > 0 ? entry : 0;
            queries.columnWeights[lookup * LANES + lane] = across - column;
            queries.rowWeights[lookup * LANES + lane] = up - row;
        }
    }

    @Override
    public void interpolate(Queries queries, int point, int lookup, int[] taps, int firstTap, float scale) {
        int features = queries.architecture.features();
        for (int feature = 0; feature < features; feature++) {
            int shift = feature * Byte.SIZE;
            for (int lane = 0; lane < queries.count; lane++) {
                int tap = firstTap + lane;
                float across = queries.columnWeights[lookup * LANES + lane];
                float lower = Scalars.lerp((byte) (taps[tap] >> shift), (byte) (taps[tap + LANES] >> shift), across);
                float upper = Scalars.lerp(
                        (byte) (taps[tap + 2 * LANES] >> shift), (byte) (taps[tap + 3 * LANES] >> shift), across);
                float value = Scalars.lerp(lower, upper, queries.rowWeights[lookup * LANES + lane]);
                queries.inputs.set(
                        lookup * features + feature, lane, value * scale * queries.used[point * LANES + lane]);
            }
        }
    }
}
