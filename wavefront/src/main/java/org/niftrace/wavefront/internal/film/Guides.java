package org.niftrace.wavefront.internal.film;

import org.niftrace.core.internal.Scalars;

/** The denoiser's guides: albedo, normal and depth. They have almost no noise, and tell which pixels show similar surfaces. */
final class Guides {
    /** The values that {@link #compare} writes. */
    static final int DIFFERENCES = 7;

    /** The differences at which a neighbour's weight has fallen to 1/e. */
    private static final float NORMAL_BANDWIDTH = 0.4f;

    private static final float ALBEDO_BANDWIDTH = 0.3f;
    /** Makes a depth that differs by a tenth as large a term of the fit as a normal that differs by 1. */
    private static final float DEPTH_SCALE = 10;

    final int width;
    final int height;
    final float[][] albedo;
    final float[] alpha;
    private final float[][] normal;
    private final float[] depth;

    Guides(ResolvedFilm resolved) {
        width = resolved.width();
        height = resolved.height();
        albedo = resolved.planes(FilmChannel.ALBEDO);
        alpha = resolved.plane(FilmChannel.ALPHA);
        normal = resolved.planes(FilmChannel.NORMAL);
        depth = resolved.plane(FilmChannel.DEPTH);
    }

    boolean isSurface(int pixel) {
        return alpha[pixel] > 0;
    }

    /** The pixel at a place that may lie outside the picture. */
    int nearest(int x, int y) {
        return Scalars.clamp(y, 0, height - 1) * width + Scalars.clamp(x, 0, width - 1);
    }

    /** Writes how another surface differs from a pixel's, and returns their dissimilarity, from 0 up. */
    float compare(int pixel, int other, float[] differences, int start) {
        float dissimilarity = 0;
        for (int axis = 0; axis < 3; axis++) {
            float turned = normal[axis][other] - normal[axis][pixel];
            float tinted = albedo[axis][other] - albedo[axis][pixel];
            differences[start + axis] = turned;
            differences[start + 4 + axis] = tinted / ALBEDO_BANDWIDTH;
            dissimilarity += turned * turned * (1 / (NORMAL_BANDWIDTH * NORMAL_BANDWIDTH))
                    + tinted * tinted * (1 / (ALBEDO_BANDWIDTH * ALBEDO_BANDWIDTH));
        }
        differences[start + 3] =
                2 * DEPTH_SCALE * (depth[other] - depth[pixel]) / (depth[other] + depth[pixel] + Float.MIN_NORMAL);
        return dissimilarity;
    }
}
