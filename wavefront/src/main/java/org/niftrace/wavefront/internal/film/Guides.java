package org.niftrace.wavefront.internal.film;

import java.util.stream.Stream;
import org.niftrace.core.internal.Scalars;

/** The denoiser's guides: albedo, normal and depth. They have almost no noise, and tell which pixels show similar surfaces. */
final class Guides {
    /** The values that {@link #compare} writes. */
    static final int DIFFERENCES = 7;

    /** The differences at which a neighbour's weight has fallen to 1/e. */
    private static final float NORMAL_BANDWIDTH = 0.8f;

    private static final float ALBEDO_BANDWIDTH = 0.6f;

    /** In the units of {@link #DEPTH_SCALE}. */
    private static final float DEPTH_BANDWIDTH = 3;
    /** Makes a depth that differs by a tenth as large a term of the fit as a normal that differs by 1. */
    private static final float DEPTH_SCALE = 10;

    /** A pixel with less mean weight has only paths that glass reflected, or that ended in it. */
    private static final float MIN_WEIGHT = 0.02f;

    final int width;
    final int height;
    final float[][] albedo;

    private final float[][] normal;
    private final float[] depth;

    Guides(ResolvedFilm resolved) {
        width = resolved.width();
        height = resolved.height();
        int[] sources = sourcesOf(resolved);
        albedo = gather(resolved.planes(FilmChannel.GUIDE_ALBEDO), sources);

        normal = gather(resolved.planes(FilmChannel.GUIDE_NORMAL), sources);
        depth = gather(resolved.plane(FilmChannel.GUIDE_DEPTH), sources);
    }

    /** False where all of the light is emitted. */
    boolean isSurface(int pixel) {
        return normal[0][pixel] != 0 || normal[1][pixel] != 0 || normal[2][pixel] != 0;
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
        return dissimilarity
                + differences[start + 3] * differences[start + 3] * (1 / (DEPTH_BANDWIDTH * DEPTH_BANDWIDTH));
    }

    /** For each pixel, the one whose guides it takes: itself, or a neighbour if its own are a matter of chance. */
    private int[] sourcesOf(ResolvedFilm resolved) {
        float[] weights = resolved.plane(FilmChannel.GUIDE_WEIGHT);
        float[] depths = resolved.plane(FilmChannel.GUIDE_DEPTH);
        int[] sources = new int[weights.length];
        for (int pixel = 0; pixel < sources.length; pixel++) {
            sources[pixel] = pixel;
            for (int index = 0; index < 9 && weights[sources[pixel]] < MIN_WEIGHT; index++) {
                int other = nearest(pixel % width + index % 3 - 1, pixel / width + index / 3 - 1);
                sources[pixel] = weights[other] >= MIN_WEIGHT && depths[other] > 0 ? other : pixel;
            }
        }
        return sources;
    }

    private static float[][] gather(float[][] planes, int[] sources) {
        return Stream.of(planes).map(plane -> gather(plane, sources)).toArray(float[][]::new);
    }

    private static float[] gather(float[] plane, int[] sources) {
        float[] gathered = new float[plane.length];
        for (int pixel = 0; pixel < gathered.length; pixel++) {
            gathered[pixel] = plane[sources[pixel]];
        }
        return gathered;
    }
}
