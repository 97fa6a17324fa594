package org.niftrace.formats.internal.obj;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.formats.internal.geometry.TextureFiles;

/** Loads the bitmaps of MTL maps, tells normal maps from height maps, and merges opacity masks into colours. */
final class MtlBitmaps {
    private static final int FULL = 0xFF;
    private static final int ALPHA_SHIFT = 24;
    private static final int COLOR_BITS = 0xFFFFFF;
    private static final Bitmap WHITE = Bitmap.of(1, 1, new int[] {-1});

    /** Blue exceeds red and green by 127 levels in a flat normal map, and by 0 in a gray height map. */
    private static final int MIN_BLUE_EXCESS = 32;

    private final TextureFiles files;
    private final Map<List<Bitmap>, Bitmap> cutOuts = new HashMap<>();

    MtlBitmaps(ProgressListener listener) {
        files = new TextureFiles(listener);
    }

    Optional<Bitmap> load(Path library, MtlMap map) {
        return files.load(library, map.name());
    }

    /** The colours, or else white, with the mask as their alpha. Materials with the same two share the result. */
    Bitmap cutOut(Optional<Bitmap> colors, Bitmap mask) {
        return cutOuts.computeIfAbsent(List.of(colors.orElse(WHITE), mask), pair -> mergeMask(pair.get(0), mask));
    }

    static boolean isNormalMap(Bitmap bitmap) {
        double excess = texels(bitmap)
                .map(texel -> 2 * ((texel >>> 16) & FULL) - ((texel >>> 8) & FULL) - (texel & FULL))
                .average()
                .orElse(0);
        return excess / 2 > MIN_BLUE_EXCESS;
    }

    /** Coverage is the mask's alpha channel unless that is fully opaque, and then its gray level. */
    private static Bitmap mergeMask(Bitmap colors, Bitmap mask) {
        boolean hasAlpha = texels(mask).anyMatch(texel -> texel >>> ALPHA_SHIFT != FULL);
        Bitmap larger = colors.width() * colors.height() >= mask.width() * mask.height() ? colors : mask;
        int[] texels = new int[larger.width() * larger.height()];
        Arrays.setAll(texels, index -> {
            double u = (index % larger.width() + 0.5) / larger.width();
            double v = (Math.floorDiv(index, larger.width()) + 0.5) / larger.height();
            int coverage = nearest(mask, u, v);
            return (nearest(colors, u, v) & COLOR_BITS) | (hasAlpha ? coverage & ~COLOR_BITS : coverage << ALPHA_SHIFT);
        });
        return Bitmap.of(larger.width(), larger.height(), texels);
    }

    private static int nearest(Bitmap bitmap, double u, double v) {
        return bitmap.get((int) (u * bitmap.width()), (int) (v * bitmap.height()));
    }

    private static IntStream texels(Bitmap bitmap) {
        return IntStream.range(0, bitmap.width() * bitmap.height())
                .map(index -> bitmap.get(index % bitmap.width(), index / bitmap.width()));
    }
}
