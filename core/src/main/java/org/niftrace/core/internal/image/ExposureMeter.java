package org.niftrace.core.internal.image;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.List;
import org.joml.Vector3d;
import org.niftrace.core.image.Image;

/** Finds the exposure for pictures that come out mostly white, as those lit in candela and lux do. */
public final class ExposureMeter {
    /** Pictures are averaged down to about this many blocks, which removes most of their noise. */
    private static final int BLOCKS = 4096;

    /** A display shows less than this as nearly black. */
    private static final float DARK = 0.03f;

    /** If less of what is lit is white, that is a lamp or a window, which is meant to be. */
    private static final double MIN_WHITE_SHARE = 0.15;

    private static final double SMALL_SUBJECT_SHARE = 0.1;

    /** What is this many times darker than the bright parts is background, and is not metered. */
    private static final float METERED_RANGE = 256;

    /** The level for the highlights, as far as that keeps the median within its own range. */
    private static final double HIGHLIGHT = 0.85;

    private static final double MIN_MEDIAN = 0.05;
    private static final double MAX_MEDIAN = 0.45;

    /** The brightest channel of each block that is not black. */
    private final FloatArrayList levels = new FloatArrayList();

    private int blocks;
    private int white;
    private int midtones;

    private ExposureMeter() {}

    /** One exposure for all of the pictures, in whole tenths of a stop. It is 0 unless white outweighs their midtones. */
    public static float stopsFor(List<Image> pictures) {
        ExposureMeter meter = new ExposureMeter();
        pictures.forEach(meter::add);
        return meter.stops();
    }

    private void add(Image picture) {
        int side = (int) Math.ceil(Math.sqrt((double) picture.width() * picture.height() / BLOCKS));
        for (int top = 0; top < picture.height(); top += side) {
            for (int left = 0; left < picture.width(); left += side) {
                Vector3d sum = new Vector3d();
                int right = Math.min(left + side, picture.width());
                int bottom = Math.min(top + side, picture.height());
                for (int y = top; y < bottom; y++) {
                    for (int x = left; x < right; x++) {
                        sum.add(picture.get(x, y, 0), picture.get(x, y, 1), picture.get(x, y, 2));
                    }
                }
                add(sum.div((double) (right - left) * (bottom - top)));
            }
        }
    }

    private void add(Vector3d color) {
        blocks++;
        float level = (float) color.get(color.maxComponent());
        if (level > 0 && Float.isFinite(level)) {
            levels.add(level);
            double luminance = color.dot(0.2126, 0.7152, 0.0722);
            // The margin is for an emitter of exactly 1, which is shown as it is meant.
            if (luminance > 1.01) {
                white++;
            } else if (level > DARK) {
                midtones++;
            }
        }
    }

    private float stops() {
        // A small subject on black has few midtones to lose, so half as much white is too much.
        double tolerated = midtones < SMALL_SUBJECT_SHARE * blocks ? midtones / 2.0 : midtones;
        if (white <= tolerated || white < MIN_WHITE_SHARE * levels.size()) {
            return 0;
        }
        levels.sort(null);
        float background = quantile(levels, 0.9) / METERED_RANGE;
        levels.removeIf((float level) -> level < background);
        double median = quantile(levels, 0.5);
        double gain = Math.max(MIN_MEDIAN / median, Math.min(MAX_MEDIAN / median, HIGHLIGHT / quantile(levels, 0.97)));
        return Math.min(0, Math.round(10 * StrictMath.log(gain) / StrictMath.log(2))) / 10f;
    }

    private static float quantile(FloatArrayList sorted, double share) {
        return sorted.getFloat((int) (share * sorted.size()));
    }
}
