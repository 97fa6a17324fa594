package org.niftrace.benchmarks.internal.harness;

import java.util.stream.DoubleStream;
import org.joml.Vector3f;
import org.niftrace.api.Intersector;

/** The share of rays whose hit or miss is wrong, and the median errors of those that rightly hit. */
record HitErrors(double wrongShare, double distance, double normalDegrees) {
    /** Both arrays are as {@link Intersector#trace} returns them. */
    static HitErrors of(float[] truth, float[] hits) {
        int wrong = 0;
        DoubleStream.Builder distances = DoubleStream.builder();
        DoubleStream.Builder angles = DoubleStream.builder();
        for (int hit = 0; hit < truth.length; hit += Intersector.HIT_SIZE) {
            if (Float.isFinite(truth[hit]) != Float.isFinite(hits[hit])) {
                wrong++;
            } else if (Float.isFinite(truth[hit])) {
                distances.add(Math.abs(truth[hit] - hits[hit]));
                angles.add(Math.toDegrees(vectorAt(truth, hit + 1).angle(vectorAt(hits, hit + 1))));
            }
        }
        double share = (double) wrong * Intersector.HIT_SIZE / truth.length;
        return new HitErrors(
                share,
                Report.median(distances.build().toArray()),
                Report.median(angles.build().toArray()));
    }

    static Vector3f vectorAt(float[] values, int start) {
        return new Vector3f(values[start], values[start + 1], values[start + 2]);
    }
}
