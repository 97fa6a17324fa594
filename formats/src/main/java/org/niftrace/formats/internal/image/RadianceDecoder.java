package org.niftrace.formats.internal.image;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.joml.Vector3dc;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.image.ImageSizes;

/** Decodes Radiance RGBE files. Each scan line is flat, has the old runs of whole pixels, or has runs in each channel. */
final class RadianceDecoder {
    private static final int PIXEL_BYTES = 4;
    private static final int EXPONENT = 3;

    /** The exponent's bias, and the eight bits of the mantissas. */
    private static final int EXPONENT_OFFSET = 128 + 8;

    /** Only scan lines of these lengths can have runs in each channel. */
    private static final int MIN_CHANNEL_RUN_LINE = 8;

    private static final int MAX_CHANNEL_RUN_LINE = 0x7FFF;
    private static final int CHANNEL_RUN_MARK = 0x0202;

    /** A count above this repeats one byte, and any other is followed by that many bytes. */
    private static final int MAX_LITERALS = 128;

    /** Mantissas of 1, 1 and 1 repeat the last pixel as often as the exponent says. */
    private static final int PIXEL_RUN_MARK = 0x010101;

    /** A pixel and two such runs fill the longest scan line. */
    private static final int MAX_PIXELS_PER_BYTE = Image.MAX_SIDE / (2 * PIXEL_BYTES);

    private final EncodedImage file;
    private final ByteBuffer input;

    /** The pixels of one scan line, each with red in its highest byte and the exponent in its lowest. */
    private final int[] line;

    private RadianceDecoder(EncodedImage file, RadianceHeader header) {
        this.file = file;
        input = ByteBuffer.wrap(file.bytes).position(header.end());
        line = new int[header.along().length()];
    }

    static boolean recognizes(EncodedImage file) {
        return file.hasAt(0, "#?");
    }

    static LinearPixels decode(EncodedImage file) {
        RadianceHeader header = RadianceHeader.read(file);
        int width = header.width();
        int height = header.height();
        ImageSizes.checkHeader(file.source, width, height, (long) file.bytes.length * MAX_PIXELS_PER_BYTE);
        // A small file can claim a large picture, so every line is checked before allocating.
        RadianceDecoder check = new RadianceDecoder(file, header);
        for (int index = 0; index < header.across().length(); index++) {
            check.readLine();
        }
        file.requireHeap(width, height, Image.CHANNELS * Float.BYTES);
        float[] pixels = new float[width * height * Image.CHANNELS];
        RadianceDecoder decoder = new RadianceDecoder(file, header);
        for (int index = 0; index < header.across().length(); index++) {
            decoder.readLine();
            for (int position = 0; position < decoder.line.length; position++) {
                int pixel =
                        header.across().offset(index, width) + header.along().offset(position, width);
                store(decoder.line[position], header.gain(), pixels, pixel * Image.CHANNELS);
            }
        }
        return new LinearPixels(width, height, Image.CHANNELS, pixels);
    }

    private static void store(int packed, Vector3dc gain, float[] pixels, int start) {
        int exponent = packed & 0xFF;
        double scale = exponent == 0 ? 0 : Math.scalb(1.0, exponent - EXPONENT_OFFSET);
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            pixels[start + channel] = (float) (((packed >>> shiftOf(channel)) & 0xFF) * scale / gain.get(channel));
        }
    }

    private static int shiftOf(int channel) {
        return Byte.SIZE * (EXPONENT - channel);
    }

    private void readLine() {
        try {
            int start = input.mark().getInt();
            if (line.length < MIN_CHANNEL_RUN_LINE
                    || line.length > MAX_CHANNEL_RUN_LINE
                    || start >>> Short.SIZE != CHANNEL_RUN_MARK
                    || (short) start < 0) {
                input.reset();
                readPixels();
                return;
            }
            require((short) start == line.length);
            Arrays.fill(line, 0);
            for (int channel = 0; channel < PIXEL_BYTES; channel++) {
                readChannel(shiftOf(channel));
            }
        } catch (BufferUnderflowException end) {
            throw file.cutOff();
        }
    }

    private void readPixels() {
        // Each run that directly follows another gives the next higher byte of the count.
        int countShift = 0;
        for (int position = 0; position < line.length; ) {
            int pixel = input.getInt();
            if (pixel >>> Byte.SIZE != PIXEL_RUN_MARK) {
                line[position++] = pixel;
                countShift = 0;
                continue;
            }
            int count = (pixel & 0xFF) << countShift;
            require(countShift <= Byte.SIZE && count <= line.length - position);
            // At the start of a line, the last pixel is that of the line before.
            Arrays.fill(line, position, position + count, line[Math.floorMod(position - 1, line.length)]);
            position += count;
            countShift += Byte.SIZE;
        }
    }

    private void readChannel(int shift) {
        for (int position = 0; position < line.length; ) {
            int code = Byte.toUnsignedInt(input.get());
            boolean repeats = code > MAX_LITERALS;
            int end = position + (repeats ? code - MAX_LITERALS : code);
            require(code > 0 && end <= line.length);
            byte repeated = repeats ? input.get() : 0;
            for (; position < end; position++) {
                line[position] |= Byte.toUnsignedInt(repeats ? repeated : input.get()) << shift;
            }
        }
    }

    private void require(boolean fits) {
        if (!fits) {
            throw file.error("the file is corrupt: the run before byte " + input.position() + " does not fit its line");
        }
    }
}
