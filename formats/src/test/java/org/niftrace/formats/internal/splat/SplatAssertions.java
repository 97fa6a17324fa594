package org.niftrace.formats.internal.splat;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Splats;

/** Compares splats that were quantized with those that they stand for. */
final class SplatAssertions {
    private SplatAssertions() {}

    static float[] recordOf(Splats splats, int splat) {
        float[] record = new float[SplatRecord.sizeOf(splats.degree())];
        IntStream.range(0, record.length).forEach(at -> record[at] = SplatRecord.valueOf(splats, splat, at));
        return record;
    }

    /** The same splats in the same order: each position within a distance, and each other value within {@code error}. */
    static void assertClose(Splats expected, Splats found, double distance, double error) {
        assertThat(found.count()).isEqualTo(expected.count());
        assertThat(found.degree()).isEqualTo(expected.degree());
        double[] worst = new double[SplatRecord.sizeOf(expected.degree())];
        for (int splat = 0; splat < expected.count(); splat++) {
            float[] want = comparable(recordOf(expected, splat));
            float[] have = comparable(recordOf(found, splat));
            double alignment = IntStream.range(SplatRecord.ROTATION, SplatRecord.OPACITY_LOGIT)
                    .mapToDouble(at -> want[at] * have[at])
                    .sum();
            for (int at = 0; at < worst.length; at++) {
                boolean negated = alignment < 0 && at >= SplatRecord.ROTATION && at < SplatRecord.OPACITY_LOGIT;
                worst[at] = Math.max(worst[at], Math.abs(want[at] - (negated ? -have[at] : have[at])));
            }
        }
        for (int at = 0; at < worst.length; at++) {
            assertThat(worst[at]).as("value %d", at).isLessThanOrEqualTo(at < SplatRecord.LOG_SCALE ? distance : error);
        }
    }

    /** With a unit quaternion, and the opacity in place of its logit. */
    private static float[] comparable(float[] record) {
        double length = Math.sqrt(IntStream.range(SplatRecord.ROTATION, SplatRecord.OPACITY_LOGIT)
                .mapToDouble(at -> record[at] * record[at])
                .sum());
        IntStream.range(SplatRecord.ROTATION, SplatRecord.OPACITY_LOGIT).forEach(at -> record[at] /= (float) length);
        record[SplatRecord.OPACITY_LOGIT] = (float) (1 / (1 + Math.exp(-record[SplatRecord.OPACITY_LOGIT])));
        return record;
    }
}
