package org.niftrace.formats.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.TreeMap;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.libc.LibCStdlib;
import org.lwjgl.util.tinyexr.EXRAttribute;
import org.lwjgl.util.tinyexr.EXRChannelInfo;
import org.lwjgl.util.tinyexr.EXRHeader;
import org.lwjgl.util.tinyexr.EXRImage;
import org.lwjgl.util.tinyexr.TinyEXR;
import org.niftrace.formats.internal.natives.NativeMemory;

/** Encodes OpenEXR through tinyexr, as 32-bit floats with lossless ZIP compression. */
final class ExrEncoder {

    private ExrEncoder() {}

    static void encode(ExrContent image, OutputStream stream) throws IOException {
        try (NativeMemory memory = new NativeMemory();
                MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer planes = stack.mallocPointer(image.channels().size());
            image.channels()
                    .values()
                    .forEach(plane -> planes.put(memory.floats(plane.length).put(0, plane)));
            EXRImage content = EXRImage.calloc(stack)
                    .images(planes.flip())
                    .num_channels(image.channels().size())
                    .width(image.width())
                    .height(image.height());
            PointerBuffer encoded = stack.callocPointer(1);
            PointerBuffer message = stack.callocPointer(1);
            long size = TinyEXR.SaveEXRImageToMemory(content, header(image, stack, memory), encoded, message);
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

    private static EXRHeader header(ExrContent image, MemoryStack stack, NativeMemory memory) {
        // The format wants its channels in alphabetical order, which they are in.
        List<String> names = List.copyOf(image.channels().keySet());
        EXRChannelInfo.Buffer channels = EXRChannelInfo.calloc(names.size(), stack);
        IntBuffer types = stack.mallocInt(names.size());
        for (int index = 0; index < names.size(); index++) {
            channels.get(index).name(stack.ASCII(names.get(index)));
            types.put(index, TinyEXR.TINYEXR_PIXELTYPE_FLOAT);
        }
        EXRAttribute.Buffer attributes = EXRAttribute.calloc(image.attributes().size(), stack);
        new TreeMap<>(image.attributes())
                .forEach((name, text) -> attributes
                        .get()
                        .name(stack.ASCII(name))
                        .type(stack.ASCII("string"))
                        .value(memory.copyOf(text.getBytes(StandardCharsets.UTF_8))));
        return EXRHeader.calloc(stack)
                .custom_attributes(attributes.flip())
                .channels(channels)
                .num_channels(names.size())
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
