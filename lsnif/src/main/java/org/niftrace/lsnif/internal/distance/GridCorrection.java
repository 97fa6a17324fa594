package org.niftrace.lsnif.internal.distance;

import java.util.Arrays;
import org.joml.Vector3f;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/**
 * Moves a grid's surface nearer to its triangles. True distances, interpolated, cut ridges off and fill creases, so a few
 * steps of least squares (SIRT, Gilbert 1972) take the distance at points of the triangles towards 0. No sample changes
 * its sign, so what the grid seals stays sealed.
 */
public final class GridCorrection implements TriangleFragments.Visitor {
    private static final int STEPS = 4;
    private static final float OVERRELAXATION = 1.8f;

    /** Damps the update of samples with little surface around them. An area, in squared cells. */
    private static final float DAMPING = 0.05f;

    /** A point farther than this from the grid's surface, in cells, is on a smoothed-over detail and is ignored. */
    private static final float FARTHEST = 0.4f;

    private static final int SIDE = DistanceGrid.SIDE;

    private final DistanceGrid grid;

    /** For each sample, the canonical sample of its lattice point, which up to eight bricks duplicate. */
    private final int[] owners;

    /** For each canonical sample, the weighted surface area around it and the area-weighted sum of the errors. */
    private final float[] areas;

    private final float[] errors;
    private final Vector3f center = new Vector3f();
    private final Vector3f point = new Vector3f();

    private GridCorrection(DistanceGrid grid) {
        this.grid = grid;
        owners = new int[grid.firstFiller()];
        areas = new float[owners.length];
        errors = new float[owners.length];
        grid.stored().stream().forEach(this::findOwners);
    }

    /** Modifies the grid in place, so it must not be shared yet. */
    public static void apply(DistanceGrid grid, Mesh mesh, int[] triangles, ProgressListener listener) {
        GridCorrection correction = new GridCorrection(grid);
        TriangleFragments fragments = new TriangleFragments(mesh, grid.lattice);
        for (int step = 0; step < STEPS; step++) {
            Progress.checkCancelled(listener);
            for (int triangle : triangles) {
                fragments.forEach(triangle, correction);
            }
            correction.moveSamples();
        }
    }

    @Override
    public void visit(Vector3f first, Vector3f second, Vector3f third) {
        float area = second.sub(first, point).cross(third.sub(first, center)).length() / 2;
        first.add(second, center).add(third).div(3);
        // These three points integrate any quadratic over a triangle.
        measure(center.lerp(first, 0.5f, point), area / 3);
        measure(center.lerp(second, 0.5f, point), area / 3);
        measure(center.lerp(third, 0.5f, point), area / 3);
    }

    private void measure(Vector3f at, float area) {
        float error = grid.distanceAt(at.x, at.y, at.z);
        if (!(Math.abs(error) < FARTHEST)) {
            return;
        }
        int first = grid.firstSampleAt(at.x, at.y, at.z);
        for (int corner = 0; corner < 8; corner++) {
            float weight =
                    area * weightOf(at.x, corner & 1) * weightOf(at.y, (corner >> 1) & 1) * weightOf(at.z, corner >> 2);
            int owner = owners[first + ((corner >> 2) * SIDE + ((corner >> 1) & 1)) * SIDE + (corner & 1)];
            areas[owner] += weight;
            errors[owner] += weight * error;
        }
    }

    private static float weightOf(float coordinate, int upper) {
        return Math.abs(1 - upper - (coordinate - (int) coordinate));
    }

    private void moveSamples() {
        for (int sample = 0; sample < owners.length; sample++) {
            int owner = owners[sample];
            int before = grid.samples[sample];
            if (before != DistanceGrid.UNKNOWN) {
                int after = before
                        - Math.round(OVERRELAXATION / DistanceGrid.UNIT * errors[owner] / (areas[owner] + DAMPING));
                int sign = Integer.signum(before);
                grid.samples[sample] = (byte) (sign * Scalars.clamp(sign * after, 1, Byte.MAX_VALUE));
            }
        }
        Arrays.fill(areas, 0);
        Arrays.fill(errors, 0);
    }

    private void findOwners(int brick) {
        for (int sample = 0; sample < DistanceGrid.BRICK_SAMPLES; sample++) {
            int index = grid.entries[brick] + sample;
            owners[index] = index;
            grid.forEachSampleAt(
                    LatticePoints.of(grid.lattice, brick, sample),
                    (holder, equal) -> owners[index] = Math.min(owners[index], equal));
        }
    }
}
