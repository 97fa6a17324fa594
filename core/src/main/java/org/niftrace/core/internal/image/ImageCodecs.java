package org.niftrace.core.internal.image;

import java.nio.file.Path;
import java.util.ServiceLoader;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;

/** The image file formats, which the formats module supplies. The public image classes document the methods. */
public interface ImageCodecs {
    static ImageCodecs find() {
        return ServiceLoader.load(ImageCodecs.class, ImageCodecs.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("image files need niftrace-formats on the class path"));
    }

    Image readImage(Path file, ProgressListener listener);

    Bitmap readBitmap(Path file, ProgressListener listener);

    Picture readPicture(Path file, ProgressListener listener);

    void requireWritable(Path file);

    void write(Image image, Path file);

    void write(Picture picture, Path file);

    void writePng(Bitmap bitmap, Path file);

    /** Writes a bitmap of floats so that {@link #readBitmap} gives the same bits. */
    void writeExr(Bitmap bitmap, Path file);
}
