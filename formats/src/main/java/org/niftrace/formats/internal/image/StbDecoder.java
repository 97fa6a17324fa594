package org.niftrace.formats.internal.image;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lwjgl.stb.STBIIOCallbacks;
import org.lwjgl.stb.STBImage;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Heap;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.internal.image.ImageSizes;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.formats.internal.natives.NativeMemory;

/** Decodes PNG, JPEG, TGA, BMP, GIF, PSD and binary PNM through stb_image. */
public final class StbDecoder {
    /** Deflate shrinks data 1,032 times at best, and a pixel may be a single bit. GIF stays below that too. */
    private static final int PNG_PIXELS_PER_BYTE = 1032 * Byte.SIZE;

    /** A JPEG block of 64 pixels takes at least a bit. The run lengths of the other formats stay below that. */
    private static final int JPEG_PIXELS_PER_BYTE = 64 * Byte.SIZE;

    private static final float MAX_UINT16 = 0xFFFF;

    private final String source;
    private final byte[] bytes;
    private final int width;
    private final int height;

    private final boolean sixteenBits;

    private StbDecoder(String source, byte[] bytes) {
        this.source = source;
        this.bytes = bytes;
        boolean png = PngChunks.recognizes(bytes);
        if (png) {
            PngChunks.verify(source, bytes);
            PngChunks.checkSize(source, bytes);
        }
        try (NativeMemory memory = new NativeMemory()) {
            ByteBuffer file = memory.copyOf(bytes);
            int[] columns = new int[1];
            int[] rows = new int[1];
            if (!STBImage.stbi_info_from_memory(file, columns, rows, new int[1])) {
                throw new BadInputException(
                        source + ": not an image in a known format, or its header is cut off or corrupt");
            }
            width = columns[0];
            // A BMP file whose rows run from the top has a negative height.
            height = Math.abs(rows[0]);

            sixteenBits = STBImage.stbi_is_16_bit_from_memory(file)
                    || PnmLevels.of(bytes).isPresent();
        }
        long pixelsPerByte = png || bytes[0] == 'G' ? PNG_PIXELS_PER_BYTE : JPEG_PIXELS_PER_BYTE;
        ImageSizes.checkHeader(source, width, height, bytes.length * pixelsPerByte);
    }

    /**
     * Decodes a file that is already in memory, such as a texture inside another file.
     *
     * @param source what messages call it
     */
    public static Bitmap bitmap(String source, byte[] bytes) {
        return new StbDecoder(source, bytes).toBitmap();
    }

    static Image image(String source, byte[] bytes) {
        return new StbDecoder(source, bytes).toImage();
    }

    private Bitmap toBitmap() {
        // Texels of 16 bits are copied once.
        Heap.require(
                (sixteenBits ? 2L : 1L) * Integer.BYTES * width * height,
                source + ", of " + width + "x" + height + " pixels,");
        if (sixteenBits) {
            return decodeShorts(STBImage.STBI_rgb_alpha, this::bitmapOf);
        }
        return decode(STBImage::stbi_load_from_callbacks, STBImage.STBI_rgb_alpha, (ByteBuffer values) -> {
            int[] texels = new int[width * height];
            values.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(texels);
            return BitmapInternals.get().wrap(width, height, texels);
        });
    }

    /** Editors often save 8-bit pictures with 16 bits, by repeating each byte. Those need only half the memory. */
    private Bitmap bitmapOf(ShortBuffer values) {
        if (IntStream.range(0, values.limit())
                .map(values::get)
                .allMatch(level -> (byte) level == (byte) (level >> Byte.SIZE))) {
            int[] texels = new int[width * height];
            for (int index = 0; index < values.limit(); index++) {
                texels[index / Bitmap.CHANNELS] |=
                        (values.get(index) & 0xFF) << (Byte.SIZE * (index % Bitmap.CHANNELS));
            }
            return Bitmap.of(width, height, texels);
        }
        short[] levels = new short[values.limit()];
        values.get(0, levels);
        return Bitmap.ofShorts(width, height, levels);
    }

    private Image toImage() {

        if (sixteenBits) {
            return decodeShorts(
                    Image.CHANNELS,
                    values -> imageOf(index -> Srgb.decode(Short.toUnsignedInt(values.get(index)) / MAX_UINT16)));
        }
        return decode(
                STBImage::stbi_load_from_callbacks,
                Image.CHANNELS,
                (ByteBuffer values) -> imageOf(index -> Srgb.decodeByte(values.get(index))));
    }

    private Image imageOf(IntToDoubleFunction valueAt) {
        float[] pixels = new float[width * height * Image.CHANNELS];
        for (int index = 0; index < pixels.length; index++) {
            pixels[index] = (float) valueAt.applyAsDouble(index);
        }
        return Image.of(width, height, pixels);
    }

    private <T> T decodeShorts(int channels, Function<ShortBuffer, T> copy) {
        return decode(STBImage::stbi_load_16_from_callbacks, channels, (ShortBuffer values) -> {
            PnmLevels.of(bytes).ifPresent(levels -> levels.correct(values));
            return copy.apply(values);
        });
    }

    private <B extends Buffer, T> T decode(Loader<B> loader, int channels, Function<B, T> copy) {
        try (StbInput input = new StbInput(bytes);
                MemoryStack stack = MemoryStack.stackPush()) {
            B values = loader.load(
                    input.callbacks,
                    MemoryUtil.NULL,
                    stack.mallocInt(1),
                    stack.mallocInt(1),
                    stack.mallocInt(1),
                    channels);
            try {
                if (input.ranOut()) {
                    throw new BadInputException(source + ": the file is cut off after " + bytes.length + " bytes");
                }
                if (values == null) {
                    // stb's own reason is often left over from its test for another format.
                    throw new BadInputException(source + ": the image is corrupt, or of an unsupported kind");
                }
                if (values.remaining() != width * height * channels) {
                    throw new BadInputException(source + ": the file is corrupt: it gives two different sizes");
                }
                return copy.apply(values);
            } finally {
                if (values != null) {
                    STBImage.nstbi_image_free(MemoryUtil.memAddress0(values));
                }
            }
        }
    }

    /** The shape of stb's functions for 8-bit and 16-bit pixels. */
    @FunctionalInterface
    private interface Loader<B extends Buffer> {
        @Nullable
        B load(
                STBIIOCallbacks input,
                long user,
                IntBuffer width,
                IntBuffer height,
                IntBuffer fileChannels,
                int channels);
    }
}
