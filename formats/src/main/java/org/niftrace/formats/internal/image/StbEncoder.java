package org.niftrace.formats.internal.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.function.BiPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.lwjgl.stb.STBIWriteCallback;
import org.lwjgl.stb.STBImageWrite;
import org.lwjgl.system.MemoryUtil;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.formats.internal.natives.NativeMemory;

/** Encodes PNG, JPEG and Radiance HDR through stb_image_write. */
public final class StbEncoder {
    /** Above 90, stb keeps the colour at full resolution. */
    private static final int JPEG_QUALITY = 95;

    private static final int HDR_MANTISSA_BITS = 8;
    private static final float HDR_MAX = 0x1.fep126f;

    private StbEncoder() {}

    static void png(Image image, OutputStream stream) throws IOException {
        encode(
                stream,
                (sink, memory) -> STBImageWrite.stbi_write_png_to_func(
                        sink,
                        MemoryUtil.NULL,
                        image.width(),
                        image.height(),
                        Image.CHANNELS,
                        srgbBytes(image, memory),
                        0));
    }

    /** Omits the alpha channel if every texel is opaque. */
    public static void png(Bitmap bitmap, OutputStream stream) throws IOException {
        int width = bitmap.width();
        int count = width * bitmap.height();
        IntUnaryOperator texel = index -> bitmap.get(index % width, index / width);
        int channels = IntStream.range(0, count).map(texel).allMatch(packed -> packed >>> 24 == 0xff) ? 3 : 4;
        encode(stream, (sink, memory) -> {
            ByteBuffer levels = memory.bytes(count * channels);
            for (int index = 0; index < count; index++) {
                int packed = texel.applyAsInt(index);
                for (int channel = 0; channel < channels; channel++) {
                    levels.put((byte) (packed >> (Byte.SIZE * channel)));
                }
            }
            return STBImageWrite.stbi_write_png_to_func(
                    sink, MemoryUtil.NULL, width, bitmap.height(), channels, levels.flip(), 0);
        });
    }

    static void jpeg(Image image, OutputStream stream) throws IOException {
        encode(
                stream,
                (sink, memory) -> STBImageWrite.stbi_write_jpg_to_func(
                                sink,
                                MemoryUtil.NULL,
                                image.width(),
                                image.height(),
                                Image.CHANNELS,
                                srgbBytes(image, memory),
                                JPEG_QUALITY)
                        != 0);
    }

    static void hdr(Image image, OutputStream stream) throws IOException {
        encode(
                stream,
                (sink, memory) -> STBImageWrite.stbi_write_hdr_to_func(
                        sink,
                        MemoryUtil.NULL,
                        image.width(),
                        image.height(),
                        Image.CHANNELS,
                        hdrValues(image, memory)));
    }

    /** Collects the bytes first, because an exception from the stream could not pass through native code. */
    private static void encode(OutputStream stream, BiPredicate<STBIWriteCallback, NativeMemory> writer)
            throws IOException {
        ByteArrayOutputStream encoded = new ByteArrayOutputStream();
        try (NativeMemory memory = new NativeMemory();
                STBIWriteCallback sink = STBIWriteCallback.create((context, address, size) -> {
                    byte[] piece = new byte[size];
                    MemoryUtil.memByteBuffer(address, size).get(piece);
                    encoded.writeBytes(piece);
                })) {
            if (!writer.test(sink, memory)) {
                throw new IOException("the encoder ran out of memory");
            }
        }
        encoded.writeTo(stream);
    }

    private static ByteBuffer srgbBytes(Image image, NativeMemory memory) {
        float[] pixels = image.toArray();
        ByteBuffer levels = memory.bytes(pixels.length);
        for (float value : pixels) {
            levels.put((byte) Math.round(255 * Srgb.encode(limit(value, 1))));
        }
        return levels.flip();
    }

    /** stb rounds mantissas down, which would darken the picture, so each value gains half a step first. */
    private static FloatBuffer hdrValues(Image image, NativeMemory memory) {
        float[] pixels = image.toArray();
        FloatBuffer values = memory.floats(pixels.length);
        for (int start = 0; start < pixels.length; start += Image.CHANNELS) {
            float red = limit(pixels[start], HDR_MAX);
            float green = limit(pixels[start + 1], HDR_MAX);
            float blue = limit(pixels[start + 2], HDR_MAX);
            int exponent = Math.getExponent(Math.max(red, Math.max(green, blue)));
            float halfStep = Math.scalb(1f, exponent - HDR_MANTISSA_BITS);
            values.put(red + halfStep).put(green + halfStep).put(blue + halfStep);
        }
        return values.flip();
    }

    /** Clamps to 0 to {@code max}, and turns NaN into 0. */
    private static float limit(float value, float max) {
        return value > 0 ? Math.min(value, max) : 0;
    }
}
