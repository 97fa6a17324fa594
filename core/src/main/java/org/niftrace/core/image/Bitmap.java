package org.niftrace.core.image;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.internal.image.ImageCodecs;
import org.niftrace.core.internal.image.ImageSizes;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.image.TiledLevel;

/**
 * An immutable picture of red, green, blue and alpha, as texture files hold them. Row 0 is the top, and alpha is not
 * premultiplied. Whether whole numbers are sRGB or linear is decided by the material that uses them. Floats are linear.
 */
public final class Bitmap {
    public static final int CHANNELS = 4;

    private static final int ALPHA = 3;
    private static final int MAX_BYTE = 0xFF;
    private static final int MAX_SHORT = 0xFFFF;

    /** How a channel is stored. */
    public enum Depth {
        UINT8(Byte.SIZE),
        UINT16(Short.SIZE),
        FLOAT32(Float.SIZE);

        private final int bits;

        Depth(int bits) {
            this.bits = bits;
        }

        public int wordsPerTexel() {
            return CHANNELS * bits / Integer.SIZE;
        }
    }

    static {
        BitmapInternals.grant(new BitmapInternals() {
            @Override
            public Bitmap wrap(TiledLevel level) {
                return new Bitmap(level.width, level.height, Depth.UINT8, new int[0], level);
            }

            @Override
            public Bitmap wrap(int width, int height, int[] texels) {
                return new Bitmap(width, height, Depth.UINT8, texels);
            }

            @Override
            public Optional<TiledLevel> tilesOf(Bitmap bitmap) {
                return Optional.ofNullable(bitmap.tiles);
            }
        });
    }

    private final int width;
    private final int height;
    private final Depth depth;
    private final int[] words;

    /** Unless it is null, the texels are in there. */
    private final @Nullable TiledLevel tiles;

    private Bitmap(int width, int height, Depth depth, int[] words) {
        this(width, height, depth, words, null);
    }

    private Bitmap(int width, int height, Depth depth, int[] words, @Nullable TiledLevel tiles) {
        this.tiles = tiles;
        this.width = width;
        this.height = height;
        this.depth = depth;
        this.words = words;
    }

    /** Copies texels given row by row from the top, each with red in its lowest byte and alpha in its highest. */
    public static Bitmap of(int width, int height, int[] texels) {
        ImageSizes.check(width, height);
        Checks.require(texels.length == width * height, "a bitmap needs one value for each texel");
        return new Bitmap(width, height, Depth.UINT8, texels.clone());
    }

    /** Copies unsigned 16-bit red, green, blue and alpha, row by row from the top. A texel takes 8 bytes. */
    public static Bitmap ofShorts(int width, int height, short[] channels) {
        checkSize(width, height, channels.length);
        int[] words = new int[channels.length / 2];
        Arrays.setAll(words, word -> Short.toUnsignedInt(channels[2 * word]) | (channels[2 * word + 1] << Short.SIZE));
        return new Bitmap(width, height, Depth.UINT16, words);
    }

    /**
     * Copies linear red, green, blue and alpha, row by row from the top. A texel takes 16 bytes. Values must be finite and
     * not negative. One above 1 counts as 1, except in the colour of an emission texture.
     */
    public static Bitmap ofFloats(int width, int height, float[] channels) {
        checkSize(width, height, channels.length);
        int[] words = new int[channels.length];
        for (int index = 0; index < words.length; index++) {
            float value = channels[index];
            Checks.require(value >= 0 && Float.isFinite(value), "a bitmap's values must be finite and not negative");
            words[index] = Float.floatToRawIntBits(Math.abs(index % CHANNELS == ALPHA ? Math.min(value, 1) : value));
        }
        return new Bitmap(width, height, Depth.FLOAT32, words);
    }

    /**
     * Reads a PNG, JPEG, WebP, KTX2, TGA, BMP, GIF, PSD, binary PNM, EXR, HDR or PFM file. A picture without alpha is
     * opaque.
     *
     * @throws BadInputException if the file is missing, cut off, corrupt or in another format
     */
    public static Bitmap load(Path file) {
        return load(file, ProgressListener.NONE);
    }

    /** As {@link #load(Path)}, and warns of what it assumes or repairs. */
    public static Bitmap load(Path file, ProgressListener listener) {
        return ImageCodecs.find().readBitmap(file, listener);
    }

    /**
     * Writes a PNG file that keeps every bit, unless the bitmap holds floats: those are written as {@link #get} gives them. A
     * failure leaves an earlier file of that name as it was.
     */
    public void savePng(Path file) {
        ImageCodecs.find().writePng(this, file);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public Depth depth() {
        return depth;
    }

    /** One texel, packed as {@link #of} takes it. Deeper ones are rounded; floats are clamped, and their colour made sRGB. */
    public int get(int x, int y) {
        if (tiles != null) {
            return tiles.get(Objects.checkIndex(x, width), Objects.checkIndex(y, height));
        }
        return depth == Depth.UINT8 ? words[texelAt(x, y)] : rounded(x, y);
    }

    /** Red, green, blue or alpha as it is stored, with whole numbers scaled to 0 to 1. */
    public float channel(int x, int y, int channel) {
        int index = CHANNELS * texelAt(x, y) + Objects.checkIndex(channel, CHANNELS);
        return switch (depth) {
            case UINT8 -> ((get(x, y) >>> (Byte.SIZE * channel)) & MAX_BYTE) / (float) MAX_BYTE;
            case UINT16 -> ((words[index / 2] >>> (Short.SIZE * (channel % 2))) & MAX_SHORT) / (float) MAX_SHORT;
            case FLOAT32 -> Float.intBitsToFloat(words[index]);
        };
    }

    /** The number of 32-bit words that hold the texels. */
    public int wordCount() {
        return tiles != null ? width * height : words.length;
    }

    /** One of those words, for digests and uploads. Channels fill them in order, from the lowest bits up. */
    public int word(int index) {
        return tiles != null ? get(index % width, index / width) : words[index];
    }

    private int texelAt(int x, int y) {
        return y * width + Objects.checkIndex(x, width);
    }

    private int rounded(int x, int y) {
        int texel = 0;
        for (int channel = 0; channel < CHANNELS; channel++) {
            float value = Math.min(channel(x, y, channel), 1);
            float encoded = depth == Depth.FLOAT32 && channel != ALPHA ? Srgb.encode(value) : value;
            texel |= Math.round(MAX_BYTE * encoded) << (Byte.SIZE * channel);
        }
        return texel;
    }

    private static void checkSize(int width, int height, int values) {
        ImageSizes.check(width, height);
        Checks.require(values == width * height * CHANNELS, "a bitmap needs four values for each texel");
    }
}
