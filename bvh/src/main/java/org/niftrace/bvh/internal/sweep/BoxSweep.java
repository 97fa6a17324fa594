package org.niftrace.bvh.internal.sweep;

import static org.niftrace.bvh.internal.sweep.SweepKernels.END;
import static org.niftrace.bvh.internal.sweep.SweepKernels.ROW;

import java.util.Arrays;
import java.util.List;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Bounds;

/** Finds which of a few boxes each ray of a batch crosses. One thread's scratch memory. */
public final class BoxSweep {
    /** Each box needs a bit of an int mask, and with more boxes a BVH is faster. */
    public static final int MAX_BOXES = Math.min(4 * Simd.LANES, Integer.SIZE);

    /** Scales exit distances past the slab test's rounding error. */
    static final float EXIT_SLACK = 1 + 0x1p-20f;

    private static final int BOX_SIZE = 6;

    private final SweepKernels kernels;
    private final float[] boxes;
    private final float[] block = new float[END + ROW];

    public BoxSweep(List<Bounds> boxes) {
        this(boxes, SweepKernels.BEST);
    }

    BoxSweep(List<Bounds> boxes, SweepKernels kernels) {
        Checks.inRange("the number of boxes", boxes.size(), 0, MAX_BOXES);
        this.boxes = new float[BOX_SIZE * boxes.size()];
        for (int number = 0; number < boxes.size(); number++) {
            for (int axis = 0; axis < 3; axis++) {
                this.boxes[BOX_SIZE * number + axis] =
                        Math.nextDown((float) boxes.get(number).min(axis));
                this.boxes[BOX_SIZE * number + 3 + axis] =
                        Math.nextUp((float) boxes.get(number).max(axis));
            }
        }
        this.kernels = kernels;
    }

    /** Gives each ray a mask with the bits of the boxes that it crosses. The array needs one vector of padding. */
    public void sweep(RayBatch rays, int[] masks) {
        Arrays.fill(masks, 0, rays.size(), 0);
        for (int first = 0; first < rays.size(); first += ROW) {
            int count = Math.min(ROW, rays.size() - first);
            SweepKernels.load(rays, first, count, block);
            for (int axis = 0; axis < 3; axis++) {
                kernels.invert(block, SweepKernels.DIRECTION + axis * ROW, count);
            }
            for (int number = 0; number < boxes.length / BOX_SIZE; number++) {
                kernels.markCrossings(block, boxes, BOX_SIZE * number, 1 << number, masks, first, count);
            }
        }
    }
}
