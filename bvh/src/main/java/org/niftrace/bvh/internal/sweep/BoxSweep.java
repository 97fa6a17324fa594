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
    /** Each box needs a bit of an int, and with more of them a tree is faster. */
    public static final int MOST_BOXES = Math.min(2 * Simd.LANES, Integer.SIZE);

    /** Pushes each exit out past the test's rounding. */
    static final float EXIT_SLACK = 1 + 0x1p-20f;

    static final int ENTRY = END + ROW;
    static final int EXIT = ENTRY + ROW;

    private final SweepKernels kernels;
    private final List<Bounds> boxes;
    private final float[] block = new float[EXIT + ROW];

    public BoxSweep(List<Bounds> boxes) {
        this(boxes, SweepKernels.BEST);
    }

    BoxSweep(List<Bounds> boxes, SweepKernels kernels) {
        Checks.inRange("the number of boxes", boxes.size(), 0, MOST_BOXES);
        this.boxes = boxes;
        this.kernels = kernels;
    }

    /** Gives each ray a mask with the bits of the boxes that it crosses. The masks need a spare vector at their end. */
    public void sweep(RayBatch rays, int[] masks) {
        Arrays.fill(masks, 0, rays.size(), 0);
        for (int first = 0; first < rays.size(); first += ROW) {
            int count = Math.min(ROW, rays.size() - first);
            SweepKernels.load(rays, first, count, block);
            for (int axis = 0; axis < 3; axis++) {
                kernels.invert(block, SweepKernels.DIRECTION + axis * ROW, count);
            }
            for (int number = 0; number < boxes.size(); number++) {
                clipTo(boxes.get(number), count);
                kernels.markCrossings(block, 1 << number, masks, first, count);
            }
        }
    }

    private void clipTo(Bounds box, int count) {
        Arrays.fill(block, ENTRY, ENTRY + count, 0);
        System.arraycopy(block, END, block, EXIT, count);
        for (int axis = 0; axis < 3; axis++) {
            kernels.clipToSlab(
                    block, axis, Math.nextDown((float) box.min(axis)), Math.nextUp((float) box.max(axis)), count);
        }
    }
}
