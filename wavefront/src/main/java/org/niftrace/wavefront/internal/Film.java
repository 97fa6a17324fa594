package org.niftrace.wavefront.internal;

import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.ray.Vector3Array;

/** Sums each pixel's samples: a box filter, one pixel wide. Threads may add to different pixels at the same time. */
final class Film {
    private final int width;
    private final int height;
    private final int samplesPerPixel;
    private final float[] means;

    Film(FrameSpec frame) {
        width = frame.view().width();
        height = frame.view().height();
        samplesPerPixel = frame.samples();
        means = new float[width * height * Image.CHANNELS];
    }

    /** Adds {@code count} samples to each pixel of a tile. They are given pixel by pixel. */
    void add(Region pixels, int count, Vector3Array radiance) {
        Vector3f sample = new Vector3f();
        Vector3d sum = new Vector3d();
        int next = 0;
        for (int y = pixels.top(); y < pixels.bottom(); y++) {
            for (int x = pixels.left(); x < pixels.right(); x++) {
                sum.zero();
                for (int end = next + count; next < end; next++) {
                    sum.add(radiance.get(next, sample));
                }
                for (int channel = 0; channel < Image.CHANNELS; channel++) {
                    int index = (y * width + x) * Image.CHANNELS + channel;
                    means[index] = (float) Math.min(means[index] + sum.get(channel) / samplesPerPixel, Float.MAX_VALUE);
                }
            }
        }
    }

    Image develop() {
        return Image.of(width, height, means);
    }
}
