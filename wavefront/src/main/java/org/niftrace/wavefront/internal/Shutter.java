package org.niftrace.wavefront.internal;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** A frame's scene and view while its shutter is open. Each pass sees them at one time. */
@FunctionalInterface
public interface Shutter {
    /** The scene keeps the frame's render space. */
    record Moment(TracedScene scene, View view) {}

    /** The time goes from 0, as the shutter opens, to 1, as it closes. */
    Moment at(double time);

    /**
     * The time of each pass. They divide the interval by their samples, in the order of the radical inverse in base 3: so the first
     * few cover it too, and none goes with a point of the lens, which follows base 2.
     */
    static double[] timesOf(List<SamplePass> passes) {
        int[] order = IntStream.range(0, passes.size()).toArray();
        IntArrays.mergeSort(
                order, (first, second) -> Double.compare(radicalInverse(first + 1), radicalInverse(second + 1)));
        double[] times = new double[order.length];
        double total = passes.get(passes.size() - 1).endSample();
        int before = 0;
        for (int pass : order) {
            times[pass] = (before + passes.get(pass).samples() / 2.0) / total;
            before += passes.get(pass).samples();
        }
        return times;
    }

    private static double radicalInverse(int number) {
        return number == 0 ? 0 : (number % 3 + radicalInverse(number / 3)) / 3;
    }
}
