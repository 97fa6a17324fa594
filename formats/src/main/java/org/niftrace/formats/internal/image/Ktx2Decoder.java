package org.niftrace.formats.internal.image;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.util.ktx.KTX;
import org.lwjgl.util.ktx.ktxTexture2;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.formats.internal.image.etc1s.Etc1sDecoder;
import org.niftrace.formats.internal.natives.NativeMemory;
import org.niftrace.formats.internal.text.Quotes;

/** Decodes the finest level of a Basis Universal KTX2 file. UASTC goes through libktx. */
final class Ktx2Decoder {
    private static final int OPAQUE = 0xFF000000;
    private static final String IDENTITY_SWIZZLE = "rgba";

    /** The texels and the bitmap's copy of them. */
    private static final int HEAP_BYTES_PER_PIXEL = 8;

    private static volatile boolean hasTranscoded;

    private Ktx2Decoder() {}

    static Bitmap decode(EncodedImage file) {
        Ktx2Container container = Ktx2Container.read(file);
        file.requireHeap(container.width(), container.height(), HEAP_BYTES_PER_PIXEL);
        int[] texels = container.etc1s() ? decodeEtc1s(file, container) : decodeUastc(file, container);
        String swizzle = container.metadata().getOrDefault("KTXswizzle", IDENTITY_SWIZZLE);
        if (!swizzle.matches("[rgba01]{4}")) {
            throw file.error("the file is corrupt: its swizzle is " + Quotes.quote(swizzle));
        }
        Arrays.setAll(texels, index -> swizzled(unpacked(texels[index], container), swizzle));
        String orientation = container.metadata().getOrDefault("KTXorientation", "rd");
        return Bitmap.of(container.width(), container.height(), upright(texels, container.width(), orientation));
    }

    /** Two channels are a normal's X and Y in practice. Any other use does not read blue. */
    private static int unpacked(int texel, Ktx2Container container) {
        if (container.hasTwoChannels()) {
            return TwoChannelNormals.texel(texel & 0xFF, (texel >>> (container.hasGreenInAlpha() ? 24 : 8)) & 0xFF);
        }
        return container.hasAlpha() ? texel : texel | OPAQUE;
    }

    private static int swizzled(int texel, String swizzle) {
        if (swizzle.equals(IDENTITY_SWIZZLE)) {
            return texel;
        }
        long sources = Integer.toUnsignedLong(texel) | (0xFFL << Integer.SIZE);
        int result = 0;
        for (int channel = 0; channel < Bitmap.CHANNELS; channel++) {
            int source = "rgba10".indexOf(swizzle.charAt(channel));
            result |= (int) ((sources >>> (Byte.SIZE * source)) & 0xFF) << (Byte.SIZE * channel);
        }
        return result;
    }

    /** The orientation's letters tell whether the file runs right or left, and down or up. */
    private static int[] upright(int[] texels, int width, String orientation) {
        boolean leftwards = orientation.startsWith("l");
        boolean upwards = orientation.startsWith("u", 1);
        if (!leftwards && !upwards) {
            return texels;
        }
        int height = texels.length / width;
        return IntStream.range(0, texels.length)
                .map(index -> texels[
                        (upwards ? height - 1 - index / width : index / width) * width
                                + (leftwards ? width - 1 - index % width : index % width)])
                .toArray();
    }

    private static int[] decodeEtc1s(EncodedImage file, Ktx2Container container) {
        try {
            return new Etc1sDecoder(container.globalData(), container.levels(), container.level())
                    .decode(
                            container.width(),
                            container.height(),
                            container.channels().size() == 2);
        } catch (IllegalArgumentException damage) {
            throw new BadInputException(file.source + ": the file is corrupt: " + damage.getMessage(), damage);
        }
    }

    private static int[] decodeUastc(EncodedImage file, Ktx2Container container) {
        try (NativeMemory memory = new NativeMemory();
                MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer address = stack.callocPointer(1);
            check(
                    file,
                    KTX.ktxTexture2_CreateFromMemory(
                            memory.copyOf(container.finestUastcLevel()),
                            KTX.KTX_TEXTURE_CREATE_LOAD_IMAGE_DATA_BIT,
                            address));
            ktxTexture2 texture = ktxTexture2.create(address.get(0));
            try {
                check(file, transcodeToRgba(texture));
                int[] texels = new int[container.width() * container.height()];
                texture.pData().order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(texels);
                return texels;
            } finally {
                KTX.ktxTexture2_Destroy(texture);
            }
        }
    }

    /** The library fills its tables in its first call, without a lock. */
    private static int transcodeToRgba(ktxTexture2 texture) {
        if (hasTranscoded) {
            return KTX.ktxTexture2_TranscodeBasis(texture, KTX.KTX_TTF_RGBA32, 0);
        }
        synchronized (Ktx2Decoder.class) {
            int status = KTX.ktxTexture2_TranscodeBasis(texture, KTX.KTX_TTF_RGBA32, 0);
            hasTranscoded = status == KTX.KTX_SUCCESS;
            return status;
        }
    }

    private static void check(EncodedImage file, int status) {
        if (status != KTX.KTX_SUCCESS) {
            throw file.error("the file is cut off or corrupt (" + KTX.ktxErrorString(status) + ")");
        }
    }
}
