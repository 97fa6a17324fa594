package org.niftrace.core.internal.scene;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/**
 * A capture without its floaters.
 *
 * @param bounds in object space
 * @param floaters how many splats are left out for lying far away
 */
public record SplatBulk(Bounds bounds, long floaters) {
    private static final int CENTER_SAMPLES = 4096;

    public static SplatBulk of(Splats splats) {
        int samples = Math.min(splats.count(), CENTER_SAMPLES);
        Vector3d center = RadialHistogram.medianOf(IntStream.range(0, samples)
                .mapToObj(sample -> (int) ((long) sample * splats.count() / samples))
                .map(splat ->
                        new Vector3d(splats.position(splat, 0), splats.position(splat, 1), splats.position(splat, 2)))
                .toList());
        IntToDoubleFunction distance = splat ->
                center.distance(splats.position(splat, 0), splats.position(splat, 1), splats.position(splat, 2));
        RadialHistogram histogram = new RadialHistogram();
        for (int splat = 0; splat < splats.count(); splat++) {
            double near = distance.applyAsDouble(splat);
            double size = StrictMath.exp(
                    (splats.logScale(splat, 0) + splats.logScale(splat, 1) + splats.logScale(splat, 2)) / 3);
            // Floaters are often the largest splats, so their area does not count for them.
            histogram.add(near, near + size, 1, 0);
        }
        RadialHistogram.Floaters floaters = histogram.floaters();
        Bounds bounds = floaters.count() == 0
                ? SplatBounds.of(splats)
                : SplatBounds.of(splats, splat -> distance.applyAsDouble(splat) < floaters.distance());
        return new SplatBulk(bounds, floaters.count());
    }
}
