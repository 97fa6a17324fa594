package org.niftrace.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.libc.LibCStdlib;
import org.lwjgl.util.ktx.KTX;
import org.lwjgl.util.ktx.ktxBasisParams;
import org.lwjgl.util.ktx.ktxTexture2;
import org.lwjgl.util.ktx.ktxTextureCreateInfo;
import org.niftrace.core.internal.io.NativeLibraries;
import org.niftrace.formats.internal.natives.NativeMemory;

/** Writes KTX2 files through libktx. */
public final class Ktx2File {
    // Vulkan's codes.
    private static final int RG_LINEAR = 16;
    private static final int RGBA_LINEAR = 37;
    private static final int RGBA_SRGB = 43;

    private final int width;
    private final int height;
    private final IntBinaryOperator texels;
    private final Map<String, String> metadata = new HashMap<>();
    private int format = RGBA_SRGB;
    private boolean zstd;

    private Ktx2File(int width, int height, IntBinaryOperator texels) {
        this.width = width;
        this.height = height;
        this.texels = texels;
    }

    public static Ktx2File of(int width, int height, IntBinaryOperator texels) {
        return new Ktx2File(width, height, texels);
    }

    public Ktx2File linear() {
        format = RGBA_LINEAR;
        return this;
    }

    Ktx2File twoChannels() {
        format = RG_LINEAR;
        return this;
    }

    Ktx2File zstd() {
        zstd = true;
        return this;
    }

    Ktx2File with(String key, String value) {
        metadata.put(key, value);
        return this;
    }

    public byte[] encode(boolean uastc) {
        NativeLibraries.prepare();
        try (MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer address = stack.callocPointer(1);
            ktxTextureCreateInfo info = ktxTextureCreateInfo
                    .calloc(stack)
                    .vkFormat(format)
                    .baseWidth(width)
                    .baseHeight(height)
                    .baseDepth(1)
                    .numDimensions(2)
                    .numLevels(1)
                    .numLayers(1)
                    .numFaces(1);
            check(KTX.ktxTexture2_Create(info, KTX.KTX_TEXTURE_CREATE_ALLOC_STORAGE, address));
            ktxTexture2 texture = ktxTexture2.create(address.get(0));
            ByteBuffer data = texture.pData();
            int channels = format == RG_LINEAR ? 2 : 4;
            for (int index = 0; index < width * height; index++) {
                int texel = texels.applyAsInt(index % width, index / width);
                IntStream.range(0, channels).forEach(channel -> data.put((byte) (texel >> (Byte.SIZE * channel))));
            }
            ktxBasisParams settings = ktxBasisParams
                    .calloc(stack)
                    .structSize(ktxBasisParams.SIZEOF)
                    .codec(uastc ? KTX.KTX_BASIS_CODEC_UASTC_LDR_4x4 : KTX.KTX_BASIS_CODEC_ETC1S)
                    .normalMap(format == RG_LINEAR)
                    .threadCount(1)
                    .qualityLevel(255);
            check(KTX.ktxTexture2_CompressBasisEx(texture, settings));
            check(zstd ? KTX.ktxTexture2_DeflateZstd(texture, 3) : KTX.KTX_SUCCESS);
            metadata.forEach((key, value) -> check(
                    KTX.ktxHashList_AddKVPair(texture.address() + ktxTexture2.KVDATAHEAD, key, stack.ASCII(value))));
            PointerBuffer size = stack.callocPointer(1);
            check(KTX.ktxTexture2_WriteToMemory(texture, address, size));
            byte[] bytes = new byte[(int) size.get(0)];
            address.getByteBuffer(0, bytes.length).get(bytes);
            LibCStdlib.nfree(address.get(0));
            KTX.ktxTexture2_Destroy(texture);
            return bytes;
        }
    }

    /** What libktx makes of a file's finest level. */
    static int[] transcode(byte[] file) {
        try (NativeMemory memory = new NativeMemory();
                MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer value = stack.callocPointer(1);
            check(KTX.ktxTexture2_CreateFromMemory(
                    memory.copyOf(file), KTX.KTX_TEXTURE_CREATE_LOAD_IMAGE_DATA_BIT, value));
            ktxTexture2 texture = ktxTexture2.create(value.get(0));
            check(KTX.ktxTexture2_TranscodeBasis(texture, KTX.KTX_TTF_RGBA32, 0));
            check(KTX.ktxTexture2_GetImageOffset(texture, 0, 0, 0, value));
            int[] texels = new int[texture.baseWidth() * texture.baseHeight()];
            texture.pData().position((int) value.get(0)).asIntBuffer().get(texels);
            KTX.ktxTexture2_Destroy(texture);
            return texels;
        }
    }

    private static void check(int status) {
        assertThat(status).isEqualTo(KTX.KTX_SUCCESS);
    }
}
