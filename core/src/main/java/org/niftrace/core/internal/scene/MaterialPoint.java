package org.niftrace.core.internal.scene;

import org.joml.Vector3f;
import org.joml.Vector4f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/** A reusable point on a triangle, which reads the material's values and textures there. */
public final class MaterialPoint {
    private final Vector4f texel = new Vector4f();
    private final Vector3f tangent = new Vector3f();
    private final Vector3f bitangent = new Vector3f();
    private final Corners corners;

    /** A standalone point, for {@link #stops}. */
    public MaterialPoint() {
        this(new SurfacePoint());
    }

    /** Shares a surface point's location, and so moves with it. */
    public MaterialPoint(SurfacePoint point) {
        corners = point.corners;
    }

    /** Moves without working out a position or normals. */
    public void moveTo(Mesh mesh, int triangle, float u, float v) {
        corners.select(mesh, triangle, u, v);
    }

    /** As {@link #moveTo}, for a triangle so large that its texture coordinates need double precision. */
    public void movePreciselyTo(Mesh mesh, int triangle, double u, double v) {
        corners.selectPrecisely(mesh, triangle, u, v);
    }

    /** Moves to a hit and alpha-tests it. For a blended material, the random number {@code uniform} decides. */
    public boolean stops(ShadedMesh shadedMesh, int triangle, float u, float v, float uniform) {
        moveTo(shadedMesh.mesh, triangle, u, v);
        return uniform < opacity(shadedMesh, shadedMesh.materialOf(triangle));
    }

    /** The probability that the surface stops a ray. */
    public float opacity(ShadedMesh shadedMesh, Material material) {
        if (material.alphaMode() == Material.AlphaMode.OPAQUE) {
            return 1;
        }
        float alpha = material.alpha() * color(shadedMesh.mesh, material.baseColorTexture()).w;
        alpha *= shadedMesh.hasVertexColors() ? corners.color(shadedMesh.mesh, 3) : 1;
        return material.alphaMode() == Material.AlphaMode.BLEND ? alpha : alpha >= material.alphaCutoff() ? 1 : 0;
    }

    public Vector3f baseColor(ShadedMesh shadedMesh, Material material, Vector3f destination) {
        Mesh mesh = shadedMesh.mesh;
        tint(material.baseColor(), color(mesh, material.baseColorTexture()), destination);
        return shadedMesh.hasVertexColors()
                ? destination.mul(corners.color(mesh, 0), corners.color(mesh, 1), corners.color(mesh, 2))
                : destination;
    }

    public Vector3f emission(Mesh mesh, Material material, Vector3f destination) {
        return tint(material.emission(), color(mesh, material.emissionTexture()), destination);
    }

    /** The texture factors on transmission, roughness and metallic, as x, y and z. */
    public Vector3f factors(Mesh mesh, Material material, Vector3f destination) {
        float transmission = data(mesh, material.transmissionTexture()).x;
        Vector4f packed = data(mesh, material.metallicRoughnessTexture());
        return destination.set(transmission, packed.y, packed.z);
    }

    /** Applies the material's normal map to the shading normal of the surface point that this one moves with. */
    public void applyNormalMap(SurfacePoint point, Mesh mesh, Material material) {
        Texture texture = material.normalTexture();
        if (texture == null || !findTangents(point, mesh, texture)) {
            return;
        }
        Vector4f encoded = data(mesh, texture);
        tangent.mul((2 * encoded.x - 1) * material.normalScale());
        tangent.fma((2 * encoded.y - 1) * material.normalScale(), bitangent).fma(2 * encoded.z - 1, point.normal);
        if (tangent.dot(point.normal) > 0 && Directions.normalize(tangent)) {
            point.normal.set(tangent);
        }
    }

    /** Finds the unit tangent and bitangent, to the bitmap's right and top; false if they are degenerate. */
    private boolean findTangents(SurfacePoint point, Mesh mesh, Texture texture) {
        float handedness;
        if (mesh.hasTangents()) {
            tangent.set(corners.tangent(mesh, 0), corners.tangent(mesh, 1), corners.tangent(mesh, 2));
            handedness = corners.tangent(mesh, 3);
        } else {
            double firstDeltaU = corners.transformedU(mesh, texture, 1) - corners.transformedU(mesh, texture, 0);
            double secondDeltaU = corners.transformedU(mesh, texture, 2) - corners.transformedU(mesh, texture, 0);
            double firstDeltaV = corners.transformedV(mesh, texture, 1) - corners.transformedV(mesh, texture, 0);
            double secondDeltaV = corners.transformedV(mesh, texture, 2) - corners.transformedV(mesh, texture, 0);
            float winding = (float) Math.signum(firstDeltaU * secondDeltaV - secondDeltaU * firstDeltaV);
            point.firstEdge
                    .mul(winding * (float) secondDeltaV, tangent)
                    .fma(-winding * (float) firstDeltaV, point.secondEdge);
            // Rows run down the bitmap, so an unmirrored triangle has the opposite winding there.
            handedness = -winding;
        }
        boolean found = Directions.normalize(tangent.fma(-tangent.dot(point.normal), point.normal));
        point.normal.cross(tangent, bitangent).mul(Math.copySign(1, handedness));
        return found;
    }

    private Vector4f color(Mesh mesh, @Nullable Texture texture) {
        return texture == null
                ? texel.set(1)
                : Textures.color(
                        texture, corners.coordinate(mesh, texture, 0), corners.coordinate(mesh, texture, 1), texel);
    }

    private Vector4f data(Mesh mesh, @Nullable Texture texture) {
        return texture == null
                ? texel.set(1)
                : Textures.data(
                        texture, corners.coordinate(mesh, texture, 0), corners.coordinate(mesh, texture, 1), texel);
    }

    private static Vector3f tint(Rgb factor, Vector4f texel, Vector3f destination) {
        return destination.set(factor.red() * texel.x, factor.green() * texel.y, factor.blue() * texel.z);
    }
}
