package org.niftrace.wavefront.internal.scene;

import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;

/**
 * A triangle in render space that looks the same all over, as most walls, floors and lamps do. Its values lie side by
 * side, so that a point on it costs a fraction of what a {@link Surface} does.
 *
 * @param red with green and blue, its base colour, or its radiance if it emits
 */
public record FlatTriangle(
        float cornerX,
        float cornerY,
        float cornerZ,
        float firstEdgeX,
        float firstEdgeY,
        float firstEdgeZ,
        float secondEdgeX,
        float secondEdgeY,
        float secondEdgeZ,
        float normalX,
        float normalY,
        float normalZ,
        float clearance,
        float red,
        float green,
        float blue,
        Material material) {

    /** For shading its hits. Null if it emits or is unlit, or has smooth normals, layers, textures, vertex colours or a model. */
    static @Nullable FlatTriangle ofReflector(Placement placement, int triangle) {
        ShadedMesh shadedMesh = placement.shadedMesh;
        Material material = shadedMesh.materialOf(triangle);
        boolean textured = Stream.of(
                        material.baseColorTexture(),
                        material.normalTexture(),
                        material.metallicRoughnessTexture(),
                        material.transmissionTexture())
                .anyMatch(Objects::nonNull);
        return textured
                        || material.isEmissive()
                        || material.unlit()
                        || LayerFactors.isLayered(material)
                        || shadedMesh.hasVertexColors()
                        || placement.isModelled(triangle)
                        || !isFlat(shadedMesh.mesh, triangle)
                ? null
                : of(placement, triangle, material.baseColor());
    }

    /** For sampling it as a light. Null if its emission has a texture or a clearcoat, or if alpha lets light through. */
    public static @Nullable FlatTriangle ofEmitter(Placement placement, int triangle) {
        Material material = placement.shadedMesh.materialOf(triangle);
        return material.emissionTexture() != null
                        || material.clearcoat().factor() > 0
                        || material.alphaMode() != Material.AlphaMode.OPAQUE
                ? null
                : of(placement, triangle, material.emission());
    }

    private static FlatTriangle of(Placement placement, int triangle, Rgb color) {
        SurfacePoint point = new SurfacePoint().moveTo(placement.shadedMesh.mesh, triangle, 0, 0);
        RenderTriangle placed = new RenderTriangle().set(placement, triangle, point);
        return new FlatTriangle(
                placed.corner.x,
                placed.corner.y,
                placed.corner.z,
                placed.firstEdge.x,
                placed.firstEdge.y,
                placed.firstEdge.z,
                placed.secondEdge.x,
                placed.secondEdge.y,
                placed.secondEdge.z,
                placed.normal.x,
                placed.normal.y,
                placed.normal.z,
                placed.clearance,
                color.red(),
                color.green(),
                color.blue(),
                placement.shadedMesh.materialOf(triangle));
    }

    private static boolean isFlat(Mesh mesh, int triangle) {
        SurfacePoint point = new SurfacePoint();
        return IntStream.range(0, 3)
                .allMatch(corner -> point.moveTo(mesh, triangle, corner == 1 ? 1 : 0, corner == 2 ? 1 : 0)
                        .normal
                        .equals(point.faceNormal, 1e-6f));
    }
}
