package org.niftrace.cuda.internal.upload;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.scene.DeepTexels;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.internal.scene.Mips;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.Textures;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.scene.Volume;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.SceneStructs;

/** Uploads shaded meshes. A mesh or a texture is uploaded once, however many of them share it. */
@SuppressWarnings("EnumOrdinal") // The kernels' constants are generated from the same ordinals.
public final class ShadedMeshUploader {
    private record TextureUse(Texture texture, boolean srgb, boolean filtered, float maxColor) {}

    private record Encoding(Bitmap.Depth depth, boolean srgb) {}

    private record BitmapUse(Bitmap bitmap, boolean srgb) {}

    private final Memory memory;
    private final MeshUploader meshes;
    private final Map<TextureUse, DeviceBuffer> textures = new HashMap<>();
    private final Map<Bitmap, DeviceBuffer> bitmaps = new HashMap<>();
    private final Map<BitmapUse, DeviceBuffer> mips = new HashMap<>();
    private final Map<Encoding, DeviceBuffer> levels = new HashMap<>();

    public ShadedMeshUploader(Memory memory) {
        this(memory, Map.of());
    }

    /** See {@link MeshUploader} for the meshes that models stand for. */
    ShadedMeshUploader(Memory memory, Map<Mesh, BitSet> modelled) {
        this.memory = memory;
        meshes = new MeshUploader(memory, modelled);
    }

    /** Returns a pointer to a {@link SceneStructs.ShadedMesh}. */
    public DeviceBuffer upload(ShadedMesh shadedMesh) {
        return upload(shadedMesh, meshes.upload(shadedMesh.mesh));
    }

    /** Leaves out the triangles, for an object that rays only ever hit through its models. */
    DeviceBuffer uploadMaterials(ShadedMesh shadedMesh) {
        return upload(shadedMesh, meshes.upload(Mesh.withoutTriangles(shadedMesh.mesh.bounds(), 1, false)));
    }

    private DeviceBuffer upload(ShadedMesh shadedMesh, SceneStructs.Mesh mesh) {
        List<SceneStructs.Material> materials = IntStream.range(0, shadedMesh.mesh.materialCount())
                .mapToObj(slot -> describe(shadedMesh.inSlot(slot)))
                .toList();
        return memory.upload(new SceneStructs.ShadedMesh(
                mesh,
                memory.upload(SceneStructs.Material.class, materials),
                shadedMesh.hasVertexColors(),
                shadedMesh.hasAlpha));
    }

    static Vector3f vector(Rgb color) {
        return new Vector3f(color.red(), color.green(), color.blue());
    }

    private SceneStructs.Material describe(Material material) {
        Clearcoat coat = material.clearcoat();
        Sheen sheen = material.sheen();
        Iridescence film = material.iridescence();
        Anisotropy anisotropy = material.anisotropy();
        Volume volume = material.volume();
        return new SceneStructs.Material(
                upload(material.baseColorTexture(), true, material.alphaMode() == Material.AlphaMode.OPAQUE, 1),
                upload(material.metallicRoughnessTexture(), false),
                upload(material.normalTexture(), false),
                upload(material.emissionTexture(), true, false, Float.MAX_VALUE),
                upload(material.transmissionTexture(), false),
                vector(material.baseColor()),
                vector(material.emission()),
                material.metallic(),
                material.roughness(),
                material.specular(),
                material.transmission(),
                material.ior(),
                material.normalScale(),
                material.alpha(),
                material.alphaCutoff(),
                material.alphaMode().ordinal(),
                material.thinWalled(),
                material.isGlass(),
                LayerFactors.isLayered(material),
                material.unlit(),
                material.doubleSided(),
                upload(material.specularTexture(), false),
                upload(material.specularColorTexture(), true),
                vector(material.specularColor()),
                new SceneStructs.Clearcoat(
                        upload(coat.texture(), false),
                        upload(coat.roughnessTexture(), false),
                        upload(coat.normalTexture(), false),
                        coat.factor(),
                        coat.roughness(),
                        coat.normalScale()),
                new SceneStructs.Sheen(
                        upload(sheen.colorTexture(), true),
                        upload(sheen.roughnessTexture(), false),
                        vector(sheen.color()),
                        sheen.roughness()),
                new SceneStructs.Iridescence(
                        upload(film.texture(), false),
                        upload(film.thicknessTexture(), false),
                        film.factor(),
                        film.ior(),
                        film.thicknessMinimum(),
                        film.thicknessMaximum()),
                new SceneStructs.Anisotropy(
                        upload(anisotropy.texture(), false), anisotropy.strength(), anisotropy.rotation()),
                new SceneStructs.Volume(
                        vector(volume.attenuationColor()), volume.attenuationDistance(), volume.dispersion()));
    }

    private DeviceBuffer upload(@Nullable Texture texture, boolean srgb) {
        return upload(texture, srgb, true, 1);
    }

    /** A texture that is not filtered has no mips. */
    private DeviceBuffer upload(@Nullable Texture texture, boolean srgb, boolean filtered, float maxColor) {
        return texture == null
                ? DeviceBuffer.NULL
                : textures.computeIfAbsent(new TextureUse(texture, srgb, filtered, maxColor), this::upload);
    }

    private DeviceBuffer upload(TextureUse use) {
        Texture texture = use.texture;
        Texture.Transform transform = texture.transform();
        int width = texture.bitmap().width();
        int height = texture.bitmap().height();
        List<Bitmap> coarser = use.filtered ? Mips.of(texture.bitmap(), use.srgb) : List.of();
        return memory.upload(new SceneStructs.Texture(
                bitmaps.computeIfAbsent(
                        texture.bitmap(), bitmap -> memory.uploadInts(bitmap.wordCount(), bitmap::word)),
                coarser.isEmpty()
                        ? DeviceBuffer.NULL
                        : mips.computeIfAbsent(new BitmapUse(texture.bitmap(), use.srgb), key -> uploadTexels(coarser)),
                coarser.size(),
                texture.bitmap().depth().wordsPerTexel(),
                levels.computeIfAbsent(new Encoding(texture.bitmap().depth(), use.srgb), this::uploadLevels),
                use.maxColor,
                width,
                height,
                texture.wrapU().ordinal(),
                texture.wrapV().ordinal(),
                texture.coordinateSet(),
                texture.smooth(),
                new Vector3f(transform.uFromU(), transform.uFromV(), transform.uOffset()),
                new Vector3f(transform.vFromU(), transform.vFromV(), transform.vOffset())));
    }

    private DeviceBuffer uploadLevels(Encoding encoding) {
        return switch (encoding.depth) {
            case UINT8 -> memory.upload(Textures.levels(encoding.srgb));
            case UINT16 -> memory.upload(DeepTexels.levels(encoding.srgb));
            case FLOAT32 -> DeviceBuffer.NULL;
        };
    }

    private DeviceBuffer uploadTexels(List<Bitmap> mipLevels) {
        return memory.upload(mipLevels.stream()
                .flatMapToInt(level -> IntStream.range(0, level.wordCount()).map(level::word))
                .toArray());
    }
}
