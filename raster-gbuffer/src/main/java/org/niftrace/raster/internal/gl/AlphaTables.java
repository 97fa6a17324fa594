package org.niftrace.raster.internal.gl;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;

/**
 * Uploads the materials and alpha texels of the meshes with masked or blended materials. The shader filters the texels
 * itself, so that any number of materials takes one draw call, and cutouts match those that rays see.
 */
final class AlphaTables {
    /** The material index of a mesh that needs no alpha test. */
    private static final int OPAQUE = -1;

    private static final int MATERIAL_WORDS = 16;
    private static final Texture WHITE = Texture.of(Bitmap.of(1, 1, new int[] {-1}));

    private final Map<ShadedMesh, Integer> firstMaterials = new HashMap<>();

    AlphaTables(List<ShadedMesh> meshes) {
        IntArrayList materials = new IntArrayList();
        ByteArrayOutputStream alphas = new ByteArrayOutputStream();
        Map<Bitmap, Integer> firstAlphas = new HashMap<>();
        for (ShadedMesh shadedMesh :
                meshes.stream().filter(mesh -> mesh.hasAlpha).distinct().toList()) {
            firstMaterials.put(shadedMesh, materials.size() / MATERIAL_WORDS);
            for (int slot = 0; slot < shadedMesh.mesh.materialCount(); slot++) {
                Material material = shadedMesh.inSlot(slot);
                Texture texture = material.alphaMode() == Material.AlphaMode.OPAQUE
                        ? WHITE
                        : Objects.requireNonNullElse(material.baseColorTexture(), WHITE);
                int firstAlpha = firstAlphas.computeIfAbsent(texture.bitmap(), bitmap -> append(bitmap, alphas));
                describe(material, shadedMesh.hasVertexColors(), texture, firstAlpha, materials);
            }
        }
        alphas.writeBytes(new byte[Integer.BYTES - 1]);
        IntBuffer packed = ByteBuffer.wrap(alphas.toByteArray())
                .order(ByteOrder.LITTLE_ENDIAN)
                .asIntBuffer();
        GlTable.of(GlTable.Unit.MATERIALS, materials.size() / 4, materials::getInt);
        GlTable.of(GlTable.Unit.ALPHAS, packed.capacity(), packed::get);
    }

    int firstMaterial(ShadedMesh shadedMesh) {
        return firstMaterials.getOrDefault(shadedMesh, OPAQUE);
    }

    private static int append(Bitmap bitmap, ByteArrayOutputStream alphas) {
        int first = alphas.size();
        for (int y = 0; y < bitmap.height(); y++) {
            for (int x = 0; x < bitmap.width(); x++) {
                alphas.write(bitmap.get(x, y) >>> 24);
            }
        }
        return first;
    }

    /** Appends a material's words, in the order in which {@code opacity} in gbuffer.frag reads them. */
    @SuppressWarnings("EnumOrdinal") // The tests compare every mode with the Java rasterizer.
    private static void describe(
            Material material, boolean vertexAlpha, Texture texture, int firstAlpha, IntArrayList words) {
        Texture.Transform transform = texture.transform();
        words.addAll(IntArrayList.of(
                material.alphaMode().ordinal(), vertexAlpha ? 1 : 0, texture.coordinateSet(), firstAlpha));
        Bitmap bitmap = texture.bitmap();
        int wraps = texture.wrapU().ordinal() | (texture.wrapV().ordinal() << 2);
        words.addAll(IntArrayList.of(bitmap.width(), bitmap.height(), wraps, texture.smooth() ? 1 : 0));
        float[] numbers = {
            transform.uFromU(), transform.uFromV(), transform.uOffset(), material.alpha(),
            transform.vFromU(), transform.vFromV(), transform.vOffset(), material.alphaCutoff()
        };
        for (float number : numbers) {
            words.add(Float.floatToRawIntBits(number));
        }
    }
}
