package org.niftrace.formats.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.Rgb;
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
    public Picture readPicture(Path file, ProgressListener listener) {
        Image image = readImage(file, listener);
        EncodedImage encoded = EncodedImage.read(file, warning -> {});
        float stops =
                ExrContent.read(encoded).map(ExrContent::automaticExposure).orElse(0f);
        Bitmap bitmap = encoded.toBitmap();
        float[] alpha = new float[image.width() * image.height()];
        float[] colors = image.toArray();
        boolean opaque = true;
        for (int pixel = 0; pixel < alpha.length; pixel++) {
            alpha[pixel] = bitmap.channel(pixel % image.width(), pixel / image.width(), Image.CHANNELS);
            opaque &= alpha[pixel] == 1;
            // Files of floats are premultiplied already.
            for (int channel = 0; bitmap.depth() != Bitmap.Depth.FLOAT32 && channel < Image.CHANNELS; channel++) {
                colors[Image.CHANNELS * pixel + channel] *= alpha[pixel];
            }
        }
        return (opaque ? Picture.of(image) : Picture.of(Image.of(image.width(), image.height(), colors), alpha))
                .withAutomaticExposure(stops);
    }

    @Override
    public void write(Picture picture, Path file) {
        String extension = InputFiles.extension(file);
        if (extension.equals("exr")) {
            ExrContent.of(picture).write(file);
        } else if (picture.hasAlpha() && extension.equals("png")) {
            writePng(picture.toBitmap(), file);
        } else {
            write(picture.hasAlpha() && extension.matches("jpe?g") ? picture.over(Rgb.WHITE) : picture.color(), file);
        }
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
