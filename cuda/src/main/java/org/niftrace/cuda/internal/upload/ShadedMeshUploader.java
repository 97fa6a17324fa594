package org.niftrace.cuda.internal.upload;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.Textures;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.SceneStructs;

/** Uploads shaded meshes. A mesh or a texture is uploaded once, however many of them share it. */
@SuppressWarnings("EnumOrdinal") // The kernels' constants are generated from the same ordinals.
public final class ShadedMeshUploader {
    private record TextureUse(Texture texture, boolean srgb) {}

    private final Memory memory;
    private final Map<Mesh, SceneStructs.Mesh> meshes = new HashMap<>();
    private final Map<TextureUse, DeviceBuffer> textures = new HashMap<>();
    private final Map<Bitmap, DeviceBuffer> bitmaps = new HashMap<>();
    private final Map<Boolean, DeviceBuffer> levels = new HashMap<>();

    public ShadedMeshUploader(Memory memory) {
        this.memory = memory;
    }

    /** Returns a pointer to a {@link SceneStructs.ShadedMesh}. */
    public DeviceBuffer upload(ShadedMesh shadedMesh) {
        return upload(shadedMesh, meshes.computeIfAbsent(shadedMesh.mesh, this::upload));
    }

    /** Leaves out the triangles, for an object that rays only ever hit through its models. */
    DeviceBuffer uploadMaterials(ShadedMesh shadedMesh) {
        return upload(shadedMesh, upload(Mesh.withoutTriangles(shadedMesh.mesh.bounds(), 1, false)));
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

    private SceneStructs.Mesh upload(Mesh mesh) {
        return new SceneStructs.Mesh(
                memory.uploadInts(3 * mesh.triangleCount(), index -> mesh.vertex(index / 3, index % 3)),
                memory.uploadInts(mesh.materialCount() > 1 ? mesh.triangleCount() : 0, mesh::materialSlot),
                attribute(mesh, true, 3, mesh::position),
                attribute(mesh, mesh.hasNormals(), 3, mesh::normal),
                attribute(mesh, mesh.hasTangents(), 4, mesh::tangent),
                textureCoordinates(mesh, 0),
                textureCoordinates(mesh, 1),
                attribute(mesh, mesh.hasColors(), 4, mesh::color));
    }

    private DeviceBuffer textureCoordinates(Mesh mesh, int set) {
        Attribute values = (vertex, axis) -> mesh.textureCoordinate(set, vertex, axis);
        return attribute(mesh, mesh.hasTextureCoordinates(set), 2, values);
    }

    private interface Attribute {
        float at(int vertex, int component);
    }

    private DeviceBuffer attribute(Mesh mesh, boolean present, int width, Attribute values) {
        return memory.uploadFloats(
                present ? width * mesh.vertexCount() : 0, index -> values.at(index / width, index % width));
    }

    private SceneStructs.Material describe(Material material) {
        return new SceneStructs.Material(
                upload(material.baseColorTexture(), true),
                upload(material.metallicRoughnessTexture(), false),
                upload(material.normalTexture(), false),
                upload(material.emissionTexture(), true),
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
                material.thinWalled());
    }

    private DeviceBuffer upload(@Nullable Texture texture, boolean srgb) {
        return texture == null
                ? DeviceBuffer.NULL
                : textures.computeIfAbsent(new TextureUse(texture, srgb), this::upload);
    }

    private DeviceBuffer upload(TextureUse use) {
        Texture texture = use.texture;
        Texture.Transform transform = texture.transform();
        int width = texture.bitmap().width();
        int height = texture.bitmap().height();
        return memory.upload(new SceneStructs.Texture(
                bitmaps.computeIfAbsent(
                        texture.bitmap(),
                        bitmap -> memory.uploadInts(width * height, index -> bitmap.get(index % width, index / width))),
                levels.computeIfAbsent(use.srgb, srgb -> memory.upload(Textures.levels(srgb))),
                width,
                height,
                texture.wrapU().ordinal(),
                texture.wrapV().ordinal(),
                texture.coordinateSet(),
                texture.smooth(),
                new Vector3f(transform.uFromU(), transform.uFromV(), transform.uOffset()),
                new Vector3f(transform.vFromU(), transform.vFromV(), transform.vOffset())));
    }
}
