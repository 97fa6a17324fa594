package org.niftrace.formats.internal.geometry;

import java.util.Optional;
import java.util.stream.IntStream;
import org.niftrace.core.scene.Texture;

/** How a texture that is not rotated lies along u or v: its bitmap spans 0 to 1 of {@code scale * coordinate + offset}. */
record TextureAxis(double scale, double offset, Texture.Wrap wrap, int texels) {
    /** The texels that {@link #covering} may add to a range, for filtering at its two ends. */
    static final int MAX_MARGIN = 4;

    private static final int MAX_REPEATS = 64;
    private static final double PERIOD_TOLERANCE = 1e-5;

    static TextureAxis alongU(Texture texture) {
        return new TextureAxis(
                texture.transform().uFromU(),
                texture.transform().uOffset(),
                texture.wrapU(),
                texture.bitmap().width());
    }

    static TextureAxis alongV(Texture texture) {
        return new TextureAxis(
                texture.transform().vFromV(),
                texture.transform().vOffset(),
                texture.wrapV(),
                texture.bitmap().height());
    }

    /** The axis of a bitmap that holds both textures at full detail, if they are placed alike or one is constant. */
    Optional<TextureAxis> sharedWith(TextureAxis other) {
        boolean alike = scale == other.scale && offset == other.offset && wrap == other.wrap;
        if (isConstant() || other.isConstant()) {
            return Optional.of(other.isConstant() ? this : other);
        }
        return alike ? Optional.of(texels >= other.texels ? this : other) : Optional.empty();
    }

    /**
     * The axis of a bitmap that holds both textures wherever the coordinate is from {@code min} to {@code max}. It has
     * the texels of the finer one, over their common period or else over that range.
     */
    TextureAxis covering(TextureAxis other, double min, double max) {
        if (Math.abs(other.scale) * other.texels > Math.abs(scale) * texels) {
            return other.covering(this, min, max);
        }
        if (min > max) {
            return this;
        }
        double first = Math.floor(texels * (Math.min(scale * min, scale * max) + offset)) - 1;
        double count = Math.ceil(texels * (Math.max(scale * min, scale * max) + offset)) + 1 - first;
        boolean periodic = wrap != Texture.Wrap.CLAMP && other.wrap != Texture.Wrap.CLAMP;
        for (int repeats = period();
                periodic && repeats <= Math.min(MAX_REPEATS, count / texels);
                repeats += period()) {
            double periods = Math.abs(repeats * other.scale / scale) / other.period();
            if (Math.abs(periods - Math.rint(periods)) < PERIOD_TOLERANCE * periods) {
                return new TextureAxis(scale / repeats, offset / repeats, Texture.Wrap.REPEAT, repeats * texels);
            }
        }
        return new TextureAxis(
                scale * texels / count, (offset * texels - first) / count, Texture.Wrap.CLAMP, (int) count);
    }

    TextureAxis withAtMost(int limit) {
        return new TextureAxis(scale, offset, wrap, Math.min(texels, limit));
    }

    /** Where the centre of each of {@code target}'s texels lies on this axis. The centres of this one's are whole numbers. */
    double[] positionsOf(TextureAxis target) {
        return IntStream.range(0, target.texels)
                .mapToDouble(
                        texel -> target.scale == 0 ? 0 : ((texel + 0.5) / target.texels - target.offset) / target.scale)
                .map(coordinate -> (scale * coordinate + offset) * texels - 0.5)
                .toArray();
    }

    int wrapped(long texel) {
        int inPeriod = Math.floorMod(texel, period() * texels);
        return switch (wrap) {
            case CLAMP -> (int) Math.max(0, Math.min(texel, texels - 1));
            case REPEAT -> inPeriod;
            case MIRROR -> Math.min(inPeriod, 2 * texels - 1 - inPeriod);
        };
    }

    private boolean isConstant() {
        return texels == 1 || scale == 0;
    }

    private int period() {
        return wrap == Texture.Wrap.MIRROR ? 2 : 1;
    }
}
