package org.niftrace.formats.internal.image;

import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageInputStreamImpl;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.image.ImageSizes;

/**
 * Decodes WebP through TwelveMonkeys. That is given one frame at a time, since it would apply colour profiles to data, and
 * takes uncompressed alpha for opaque.
 */
final class WebpDecoder {
    private static final int ALPHA_SHIFT = 24;
    private static final int COLOR_BITS = 0xFFFFFF;

    /** The decoder's picture, the texels and the bitmap's copy of them. */
    private static final int HEAP_BYTES_PER_PIXEL = 12;

    /** A lossy block of 256 pixels takes about four bits at the least. This allows for one. */
    private static final int LOSSY_PIXELS_PER_BYTE = 256 * Byte.SIZE;

    // The first byte of an ALPH chunk holds one of each.
    private static final int RAW_ALPHA = 0;
    private static final int LOSSLESS_ALPHA = 1;
    private static final int NO_FILTER = 0;
    private static final int HORIZONTAL_FILTER = 1;
    private static final int VERTICAL_FILTER = 2;

    private WebpDecoder() {}

    static Bitmap decode(EncodedImage file) {
        WebpChunks chunks = WebpChunks.read(file);
        int length = chunks.frame().remaining();
        long maxPixels = chunks.lossless() ? ImageSizes.crediblePixels(length) : (long) length * LOSSY_PIXELS_PER_BYTE;
        ImageSizes.checkHeader(file.source, chunks.width(), chunks.height(), maxPixels);
        file.requireHeap(chunks.width(), chunks.height(), HEAP_BYTES_PER_PIXEL);
        int[] texels = decodeFrame(file, chunks);
        if (chunks.alpha() != null) {
            byte[] alphas = decodeAlpha(file, chunks, chunks.alpha());
            Arrays.setAll(texels, index -> (texels[index] & COLOR_BITS) | (alphas[index] << ALPHA_SHIFT));
        }
        return Bitmap.of(chunks.width(), chunks.height(), texels);
    }

    private static int[] decodeFrame(EncodedImage file, WebpChunks chunks) {
        ImageReader reader = new WebPImageReaderSpi().createReaderInstance(null);
        try (ImageInputStream input = new UnsizedInput(chunks.frameAsFile())) {
            reader.setInput(input);
            return texelsOf(reader.read(0).getRaster());
        } catch (IOException | RuntimeException failure) {
            // The library checks little, so damage often shows as an index out of bounds.
            throw new BadInputException(file.source + ": the WebP picture is corrupt", failure);
        } finally {
            reader.dispose();
        }
    }

    private static int[] texelsOf(Raster raster) {
        int width = raster.getWidth();
        int bands = raster.getNumBands();
        int[] texels = new int[width * raster.getHeight()];
        int[] row = new int[width * bands];
        for (int y = 0; y < raster.getHeight(); y++) {
            raster.getPixels(0, y, width, 1, row);
            for (int x = 0; x < width; x++) {
                int texel = bands == Bitmap.CHANNELS ? 0 : ~COLOR_BITS;
                for (int band = 0; band < bands; band++) {
                    texel |= row[x * bands + band] << (Byte.SIZE * band);
                }
                texels[y * width + x] = texel;
            }
        }
        return texels;
    }

    private static byte[] decodeAlpha(EncodedImage file, WebpChunks chunks, ByteBuffer chunk) {
        byte[] alphas = new byte[chunks.width() * chunks.height()];
        int header = chunk.hasRemaining() ? chunk.get() : RAW_ALPHA;
        if ((header & 3) == LOSSLESS_ALPHA) {
            int[] inGreen = decodeFrame(file, chunks.losslessOfSameSize(chunk));
            for (int index = 0; index < alphas.length; index++) {
                alphas[index] = (byte) (inGreen[index] >> Byte.SIZE);
            }
        } else if ((header & 3) == RAW_ALPHA && chunk.remaining() >= alphas.length) {
            chunk.get(alphas);
        } else {
            throw file.error("the WebP picture's alpha is corrupt");
        }
        int filter = (header >> 2) & 3;
        for (int index = 1; filter != NO_FILTER && index < alphas.length; index++) {
            alphas[index] = (byte) (alphas[index] + predictAlpha(alphas, index, chunks.width(), filter));
        }
        return alphas;
    }

    /** In the first row and column, each filter uses the one neighbour that there is. */
    private static int predictAlpha(byte[] alphas, int index, int width, int filter) {
        if (index < width || (filter == HORIZONTAL_FILTER && index % width > 0)) {
            return alphas[index - 1];
        }
        if (index % width == 0 || filter == VERTICAL_FILTER) {
            return alphas[index - width];
        }
        int gradient = Byte.toUnsignedInt(alphas[index - 1])
                + Byte.toUnsignedInt(alphas[index - width])
                - Byte.toUnsignedInt(alphas[index - width - 1]);
        return Scalars.clamp(gradient, 0, 0xFF);
    }

    /** Hides its length, by which the library would refuse a picture of one colour as too well compressed. */
    private static final class UnsizedInput extends ImageInputStreamImpl {
        private final byte[] bytes;

        UnsizedInput(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public int read() {
            bitOffset = 0;
            return streamPos < bytes.length ? Byte.toUnsignedInt(bytes[(int) streamPos++]) : -1;
        }

        @Override
        public int read(byte[] destination, int offset, int wanted) {
            bitOffset = 0;
            if (streamPos >= bytes.length) {
                return -1;
            }
            int given = (int) Math.min(wanted, bytes.length - streamPos);
            System.arraycopy(bytes, (int) streamPos, destination, offset, given);
            streamPos += given;
            return given;
        }
    }
}
