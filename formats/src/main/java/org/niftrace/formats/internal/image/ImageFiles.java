package org.niftrace.formats.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.image.ImageCodecs;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.NativeLibraries;
import org.niftrace.core.internal.io.OutputFiles;

/** Reads image files through {@link EncodedImage}, and writes the format that an extension names. */
public final class ImageFiles implements ImageCodecs {
    @Override
    public Image readImage(Path file, ProgressListener listener) {
        return EncodedImage.read(file, listener::warning).toImage();
    }

    @Override
    public Bitmap readBitmap(Path file, ProgressListener listener) {
        return EncodedImage.read(file, listener::warning).toBitmap();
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
        OutputFiles.write(
                file,
                bitmap.depth() == Bitmap.Depth.UINT16
                        ? stream -> DeepPngEncoder.encode(bitmap, stream)
                        : stream -> StbEncoder.png(bitmap, stream));
    }

    @Override
    public void writeExr(Bitmap bitmap, Path file) {
        ExrContent.of(bitmap).write(file);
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
