package org.niftrace.core.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.IntBuffer;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.libc.LibCStdlib;
import org.lwjgl.util.tinyexr.EXRChannelInfo;
import org.lwjgl.util.tinyexr.EXRHeader;
import org.lwjgl.util.tinyexr.EXRImage;
import org.lwjgl.util.tinyexr.TinyEXR;
import org.niftrace.core.image.Image;

/** Encodes OpenEXR through tinyexr, as 32-bit floats with lossless ZIP compression. */
final class ExrEncoder {
    /** The format wants its channels in alphabetical order. */
    private static final String CHANNEL_NAMES = "BGR";

    private ExrEncoder() {}

    static void encode(Image image, OutputStream stream) throws IOException {
        try (NativeMemory memory = new NativeMemory();
                MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer planes = stack.mallocPointer(Image.CHANNELS);
            for (int channel = Image.CHANNELS - 1; channel >= 0; channel--) {
                planes.put(memory.floats(image.width() * image.height())
                        .put(0, Plane.of(image, channel).values()));
            }
            EXRImage content = EXRImage.calloc(stack)
                    .images(planes.flip())
                    .num_channels(Image.CHANNELS)
                    .width(image.width())
                    .height(image.height());
            PointerBuffer encoded = stack.callocPointer(1);
            PointerBuffer message = stack.callocPointer(1);
            long size = TinyEXR.SaveEXRImageToMemory(content, header(stack), encoded, message);
            if (size <= 0) {
                throw new IOException(ExrDecoder.takeMessage(message));
            }
            try {
                copy(encoded.get(0), size, stream);
            } finally {
                LibCStdlib.nfree(encoded.get(0));
            }
        }
    }

    private static EXRHeader header(MemoryStack stack) {
        EXRChannelInfo.Buffer channels = EXRChannelInfo.calloc(Image.CHANNELS, stack);
        IntBuffer types = stack.mallocInt(Image.CHANNELS);
        for (int index = 0; index < Image.CHANNELS; index++) {
            channels.get(index).name(stack.ASCII(CHANNEL_NAMES.substring(index, index + 1)));
            types.put(index, TinyEXR.TINYEXR_PIXELTYPE_FLOAT);
        }
        return EXRHeader.calloc(stack)
                .channels(channels)
                .num_channels(Image.CHANNELS)
                .pixel_types(types)
                .requested_pixel_types(types)
                .compression_type(TinyEXR.TINYEXR_COMPRESSIONTYPE_ZIP);
    }

    /** Goes piece by piece, as the largest files do not fit in an array. */
    private static void copy(long address, long size, OutputStream stream) throws IOException {
        byte[] piece = new byte[1 << 16];
        for (long done = 0; done < size; done += piece.length) {
            int length = (int) Math.min(piece.length, size - done);
            MemoryUtil.memByteBuffer(address + done, length).get(piece, 0, length);
            stream.write(piece, 0, length);
        }
    }
}
