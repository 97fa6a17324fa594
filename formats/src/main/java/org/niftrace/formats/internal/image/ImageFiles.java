package org.niftrace.formats.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.image.ImageCodecs;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.NativeLibraries;
import org.niftrace.core.internal.io.OutputFiles;

/** Picks an image's format: by content for reading, and by extension for writing. */
public final class ImageFiles implements ImageCodecs {
    @Override
    public Image readImage(Path file) {
        byte[] bytes = InputFiles.readAll(file);
        if (ExrDecoder.recognizes(bytes)) {
            return ExrDecoder.decode(file, bytes);
        }
        return Pfm.recognizes(bytes) ? Pfm.decode(file, bytes) : StbDecoder.image(file.toString(), bytes);
    }

    @Override
    public Bitmap readBitmap(Path file) {
        return StbDecoder.bitmap(file.toString(), InputFiles.readAll(file));
    }

    @Override
    public void requireWritable(Path file) {
        encoderFor(file);
        OutputFiles.requireWritable(file);
        if (!InputFiles.extension(file).equals("pfm")) {
            NativeLibraries.prepare();
        }
    }

    @Override
    public void write(Image image, Path file) {
        Encoder encoder = encoderFor(file);
        OutputFiles.write(file, stream -> encoder.encode(image, stream));
    }

    @Override
    public void writePng(Bitmap bitmap, Path file) {
        OutputFiles.write(file, stream -> StbEncoder.png(bitmap, stream));
    }

    private static Encoder encoderFor(Path file) {
        return switch (InputFiles.extension(file)) {
            case "png" -> StbEncoder::png;
            case "jpg", "jpeg" -> StbEncoder::jpeg;
            case "hdr" -> StbEncoder::hdr;
            case "exr" -> (image, stream) -> ExrEncoder.encode(ExrContent.of(image), stream);
            case "pfm" -> Pfm::encode;
            default ->
                throw new BadInputException(
                        file, "unknown image format; end the name in .png, .jpg, .jpeg, .exr, .hdr or .pfm");
        };
    }

    @FunctionalInterface
    private interface Encoder {
        void encode(Image image, OutputStream stream) throws IOException;
    }
}
