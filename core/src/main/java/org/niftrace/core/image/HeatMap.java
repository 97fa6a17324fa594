package org.niftrace.core.image;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.image.Srgb;

/** Shows values from 0 to 1 as black, purple, red, orange and pale yellow. Larger is always brighter. */
final class HeatMap {
    /** Evenly spaced sRGB colours, between which the ramp is linear in sRGB. */
    private static final float[][] STOPS = {
        {0, 0, 0}, {0.3f, 0.08f, 0.5f}, {0.75f, 0.2f, 0.42f}, {1, 0.55f, 0.3f}, {1, 1, 0.75f}
    };

    private HeatMap() {}

    static Image of(int width, int height, float[] values) {
        float[] pixels = new float[values.length * Image.CHANNELS];
        for (int pixel = 0; pixel < values.length; pixel++) {
            float position = Scalars.clamp(values[pixel], 0, 1) * (STOPS.length - 1);
            int below = Math.min((int) position, STOPS.length - 2);
            for (int channel = 0; channel < Image.CHANNELS; channel++) {
                float encoded = Scalars.lerp(STOPS[below][channel], STOPS[below + 1][channel], position - below);
                pixels[pixel * Image.CHANNELS + channel] = Srgb.decode(encoded);
            }
        }
        return Image.of(width, height, pixels);
    }
}
