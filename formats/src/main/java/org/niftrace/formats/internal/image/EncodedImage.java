package org.niftrace.formats.internal.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Heap;
import org.niftrace.core.internal.io.InputFiles;

/** An image file in memory. Its content decides which decoder reads it. */
public final class EncodedImage {
    final String source;
    final byte[] bytes;
    private final Consumer<String> warnings;

    /** Messages call the file {@code source}. */
    public EncodedImage(String source, byte[] bytes, Consumer<String> warnings) {
        this.source = source;
        this.bytes = bytes;
        this.warnings = warnings;
    }

    public static EncodedImage read(Path file, Consumer<String> warnings) {
        return new EncodedImage(file.toString(), InputFiles.readAll(file), warnings);
    }

    public Bitmap toBitmap() {
        if (ExrDecoder.recognizes(bytes)) {
            return ExrDecoder.bitmap(this);
        }
        if (RadianceDecoder.recognizes(this)) {
            return RadianceDecoder.decode(this).toBitmap(this);
        }
        if (WebpChunks.recognizes(this)) {
            return WebpDecoder.decode(this);
        }
        if (Ktx2Container.recognizes(this)) {
            return Ktx2Decoder.decode(this);
        }
        return Pfm.recognizes(bytes) ? Pfm.decode(this).toBitmap(this) : StbDecoder.bitmap(source, bytes);
    }

    Image toImage() {
        if (ExrDecoder.recognizes(bytes)) {
            return ExrDecoder.image(this);
        }
        if (RadianceDecoder.recognizes(this)) {
            return RadianceDecoder.decode(this).toImage();
        }
        if (WebpChunks.recognizes(this) || Ktx2Container.recognizes(this)) {
            return LinearPixels.of(toBitmap(), !isMarkedLinear()).toImage();
        }
        return Pfm.recognizes(bytes) ? Pfm.decode(this).toImage() : StbDecoder.image(source, bytes);
    }

    /** Whether the file holds whole numbers, and says that they are not sRGB. */
    public boolean isMarkedLinear() {
        return Ktx2Container.recognizes(this) && !Ktx2Container.read(this).srgb();
    }

    /** The bytes, in little-endian order. */
    ByteBuffer buffer() {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Whether the characters, each taken as one byte, stand at an offset. */
    boolean hasAt(int offset, String text) {
        return bytes.length >= offset + text.length()
                && new String(bytes, offset, text.length(), StandardCharsets.ISO_8859_1).equals(text);
    }

    /** Checks that the heap has room for a picture before it is decoded. */
    void requireHeap(int width, int height, int bytesPerPixel) {
        Heap.require((long) bytesPerPixel * width * height, source + ", of " + width + "x" + height + " pixels,");
    }

    BadInputException error(String problem) {
        return new BadInputException(source + ": " + problem);
    }

    BadInputException cutOff() {
        return error("the file is cut off after " + bytes.length + " bytes");
    }

    void warn(String problem) {
        warnings.accept(source + ": " + problem);
    }
}
