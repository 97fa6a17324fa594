package org.niftrace.core.testing;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Splats;

/** Small captures whose answers are known. */
public final class TestSplats {
    private TestSplats() {}

    /** The record of a round splat in one sRGB colour. */
    public static float[] ball(double x, double y, double z, double deviation, double opacity, double... color) {
        float log = (float) Math.log(deviation);
        float[] splat = {
            (float) x, (float) y, (float) z, log, log, log, 1, 0, 0, 0, (float) -Math.log(1 / opacity - 1), 0, 0, 0
        };
        for (int channel = 0; channel < 3; channel++) {
            splat[SplatRecord.HARMONICS + channel] = (float) (color[channel] - 0.5) / SplatRecord.SH_C0;
        }
        return splat;
    }

    public static Splats of(float[]... records) {
        Splats.Builder splats = Splats.builder(0);
        Stream.of(records).forEach(splats::add);
        return splats.build();
    }

    /** Of all shapes, opacities and colours, in the cube from -1 to 1. */
    public static Splats cloud(int count, int degree, double size) {
        SplittableRandom random = new SplittableRandom(count);
        Splats.Builder splats = Splats.builder(degree);
        float[] splat = new float[SplatRecord.sizeOf(degree)];
        for (int added = 0; added < count; added++) {
            for (int at = 0; at < splat.length; at++) {
                boolean isScale = at >= SplatRecord.LOG_SCALE && at < SplatRecord.ROTATION;
                splat[at] = random.nextFloat(-1, 1) * (at == SplatRecord.OPACITY_LOGIT ? 6 : 1)
                        + (isScale ? (float) Math.log(size) : 0);
            }
            splats.add(splat);
        }
        return splats.build();
    }

    /** An opaque unit sphere that is red above and blue below, with as many green splats hidden inside it. */
    public static Splats sphere(int count) {
        Splats.Builder splats = Splats.builder(0);
        for (int splat = 0; splat < count; splat++) {
            double height = 1 - (2 * splat + 1.0) / count;
            Vector3d at = new Vector3d(Math.sqrt(1 - height * height), height, 0).rotateY(2.399963 * splat);
            double deviation = 3 / Math.sqrt(count);
            splats.add(ball(at.x, at.y, at.z, deviation, 0.95, height > 0 ? 0.9 : 0.1, 0.1, height > 0 ? 0.1 : 0.9));
            splats.add(ball(at.x / 2, at.y / 2, at.z / 2, deviation, 0.95, 0, 1, 0));
        }
        return splats.build();
    }
}
