package org.niftrace.cuda.internal.layout;

import org.joml.Matrix4x3fc;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.joml.Vector4dc;
import org.niftrace.bvh.internal.BinaryBvh;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.wavefront.internal.scene.WorldTileGrid;

/** A scene's geometry and materials in device memory. */
public final class SceneStructs {
    private SceneStructs() {}

    /** The columns of an affine map. */
    public record Transform(Vector3fc x, Vector3fc y, Vector3fc z, Vector3fc translation) {
        public static Transform of(Matrix4x3fc matrix) {
            return new Transform(
                    matrix.getColumn(0, new Vector3f()),
                    matrix.getColumn(1, new Vector3f()),
                    matrix.getColumn(2, new Vector3f()),
                    matrix.getColumn(3, new Vector3f()));
        }
    }

    /**
     * A texture, as colour or as data.
     *
     * @param mips {@code mipCount} coarser levels, one after the other
     * @param wordsPerTexel 1 for channels of 8 bits, 2 for 16 bits and 4 for floats
     * @param toLinear the linear value of each of a colour channel's 256 or 65,536 codes
     * @param maxColor where floats are cut off
     * @param uRow with {@code vRow}, the matrix rows that take (u, v, 1) to the bitmap's coordinates
     */
    public record Texture(
            @CppType("const unsigned*") DeviceBuffer texels,
            @CppType("const unsigned*") DeviceBuffer mips,
            int mipCount,
            int wordsPerTexel,
            @CppType("const float*") DeviceBuffer toLinear,
            float maxColor,
            int width,
            int height,
            int wrapU,
            int wrapV,
            int coordinateSet,
            boolean smooth,
            Vector3fc uRow,
            Vector3fc vRow) {}

    public record Clearcoat(
            @CppType("const Texture*") DeviceBuffer texture,
            @CppType("const Texture*") DeviceBuffer roughnessTexture,
            @CppType("const Texture*") DeviceBuffer normalTexture,
            float factor,
            float roughness,
            float normalScale) {}

    public record Sheen(
            @CppType("const Texture*") DeviceBuffer colorTexture,
            @CppType("const Texture*") DeviceBuffer roughnessTexture,
            Vector3fc color,
            float roughness) {}

    public record Iridescence(
            @CppType("const Texture*") DeviceBuffer texture,
            @CppType("const Texture*") DeviceBuffer thicknessTexture,
            float factor,
            float ior,
            float thicknessMinimum,
            float thicknessMaximum) {}

    public record Anisotropy(@CppType("const Texture*") DeviceBuffer texture, float strength, float rotation) {}

    public record Volume(Vector3fc attenuationColor, float attenuationDistance, float dispersion) {}

    /** What textures multiply the values of a material's layers by. The CPU's class describes the fields. */
    public record LayerFactors(
            float specular,
            Vector3fc specularColor,
            float clearcoat,
            float clearcoatRoughness,
            Vector3fc sheenColor,
            float sheenRoughness,
            float iridescence,
            float filmThickness,
            float anisotropy) {}

    /** The CPU's class describes the fields. */
    public record TriangleGrid(
            @CppType("const unsigned*") DeviceBuffer words,
            @CppType("const int*") DeviceBuffer triangles,
            Vector3fc origin,
            float cellsPerUnit,
            int columns,
            int rows,
            int layers,
            int span) {}

    /** One that no material needs is null. */
    public record AlbedoTables(
            @CppType("const float*") DeviceBuffer isotropic,
            @CppType("const float*") DeviceBuffer anisotropic,
            @CppType("const float*") DeviceBuffer glass,
            @CppType("const float*") DeviceBuffer sheen) {}

    public record Material(
            @CppType("const Texture*") DeviceBuffer baseColorTexture,
            @CppType("const Texture*") DeviceBuffer metallicRoughnessTexture,
            @CppType("const Texture*") DeviceBuffer normalTexture,
            @CppType("const Texture*") DeviceBuffer emissionTexture,
            @CppType("const Texture*") DeviceBuffer transmissionTexture,
            Vector3fc baseColor,
            Vector3fc emission,
            float metallic,
            float roughness,
            float specular,
            float transmission,
            float ior,
            float normalScale,
            float alpha,
            float alphaCutoff,
            int alphaMode,
            boolean thinWalled,
            boolean isGlass,
            boolean isLayered,
            boolean unlit,
            boolean doubleSided,
            @CppType("const Texture*") DeviceBuffer specularTexture,
            @CppType("const Texture*") DeviceBuffer specularColorTexture,
            Vector3fc specularColor,
            Clearcoat clearcoat,
            Sheen sheen,
            Iridescence iridescence,
            Anisotropy anisotropy,
            Volume volume) {}

    /**
     * The arrays of a mesh that models stand for lie on the host. Its triangles that rays are traced against are then on
     * the device once more, as {@code exactPart}.
     *
     * @param exactWords for each 32 triangles, a bit for each that is in that part, and the number of those before them;
     *     null without such a part
     */
    public record Mesh(
            @CppType("const int*") DeviceBuffer corners,
            @CppType("const int*") DeviceBuffer materialSlots,
            @CppType("const Vec3*") DeviceBuffer positions,
            @CppType("const Vec3*") DeviceBuffer normals,
            @CppType("const float*") DeviceBuffer tangents,
            @CppType("const float*") DeviceBuffer firstCoordinates,
            @CppType("const float*") DeviceBuffer secondCoordinates,
            @CppType("const float*") DeviceBuffer colors,
            @CppType("const Mesh*") DeviceBuffer exactPart,
            @CppType("const unsigned*") DeviceBuffer exactWords) {}

    /** A mesh with a material for each of its slots. */
    public record ShadedMesh(
            Mesh mesh, @CppType("const Material*") DeviceBuffer materials, boolean hasVertexColors, boolean hasAlpha) {}

    public record Box(Vector3fc lower, Vector3fc upper) {}

    /** A node of a {@link BinaryBvh}. */
    public record BvhNode(Box firstBox, Box secondBox, int first, int second) {}

    public record Bvh(
            @CppType("const BvhNode*") DeviceBuffer nodes,
            @CppType("const int*") DeviceBuffer numbers) {}

    /**
     * An instance in render space. The CPU's {@code Placement} describes the fields.
     *
     * @param exactBits a bit for each triangle that no model replaces; null without models, or without such triangles
     */
    public record Placement(
            Transform toRender,
            Transform toObject,
            @CppType("const ShadedMesh*") DeviceBuffer shadedMesh,
            @CppType("const Vec3*") DeviceBuffer meanFactors,
            @CppType("const LayerFactors*") DeviceBuffer meanLayers,
            @CppType("const TriangleGrid*") DeviceBuffer triangleGrid,
            @CppType("const unsigned char*") DeviceBuffer exactBits,
            int shape,
            int exactShape,
            boolean radiant) {}

    /** A top-level BVH for each kind of tile, and a box around them all. {@code byKind} is null if all are empty. */
    public record WorldTileLevels(
            Box box, @CppType("const Bvh*") DeviceBuffer byKind) {}

    /** A {@link WorldTileWindow} with its {@link WorldTileGrid}. Without a tiling, {@code firstId} is above every id. */
    public record Tiles(
            int firstId,
            int numberBits,
            int columnBits,
            int minColumn,
            int maxColumn,
            int minRow,
            int maxRow,
            int middleColumn,
            int middleRow,
            @CppType("unsigned") int seedKey,
            int kinds,
            @CppType("const int*") DeviceBuffer reach,
            Vector3fc middle,
            float sizeX,
            float sizeZ,
            WorldTileLevels exact,
            WorldTileLevels neural) {}

    /** A range of distances from {@link WorldTileGrid#bands}. An end of 0 selects the instances outside the tiling. */
    public record Band(float start, float end) {}

    /** An affine function of a point: its dot product with (x, y, z), plus w. */
    public record Plane(double x, double y, double z, double w) {
        public static Plane of(Vector4dc plane) {
            return new Plane(plane.x(), plane.y(), plane.z(), plane.w());
        }
    }

    /** A triangle too large for floats, as its plane and two barycentric coordinates, in render space. */
    public record HugeTriangle(int placement, int triangle, Plane plane, Plane secondWeight, Plane thirdWeight) {}

    /** The two top-level BVHs hold placement numbers. {@code modelCount} is the number of proxies. {@code catcher} is the id of the shadow catcher, or else a negative number that no ray carries. */
    public record Scene(
            @CppType("const Placement*") DeviceBuffer placements,
            @CppType("const Bvh*") DeviceBuffer bvhs,
            @CppType("const Proxy*") DeviceBuffer proxies,
            int modelCount,
            Bvh exactLevel,
            Bvh neuralLevel,
            Tiles tiles,
            @CppType("const HugeTriangle*") DeviceBuffer hugeTriangles,
            int hugeCount,
            int catcher,
            AlbedoTables albedoTables) {}
}
