package org.niftrace.core.internal.scene;

import org.joml.Vector3f;
import org.joml.Vector4f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/** A reusable point on a triangle, which reads the material's values and textures there. */
public final class MaterialPoint {
    /** The reflectance of a clearcoat head on. Its index of refraction is 1.5. */
    public static final float CLEARCOAT_F0 = 0.04f;

    /** Gives the texture coordinates from which tangents come if a material has no texture that needs them. */
    private static final Texture PLAIN = Texture.of(Bitmap.of(1, 1, new int[1]));

    private final MipSelector mips = new MipSelector();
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

    /** From now on, textures but those of alpha and emission are filtered; see {@link MipSelector#setFootprint}. */
    public void setFootprint(Vector3f firstEdge, Vector3f secondEdge, float width) {
        mips.setFootprint(firstEdge, secondEdge, width);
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
        float alpha = material.alpha() * finest(shadedMesh.mesh, material.baseColorTexture(), true).w;
        alpha *= shadedMesh.hasVertexColors() ? corners.color(shadedMesh.mesh, 3) : 1;
        return material.alphaMode() == Material.AlphaMode.BLEND ? alpha : alpha >= material.alphaCutoff() ? 1 : 0;
    }

    public Vector3f baseColor(ShadedMesh shadedMesh, Material material, Vector3f destination) {
        Mesh mesh = shadedMesh.mesh;
        Texture texture = material.baseColorTexture();
        // A mip would mix in the colours of texels that alpha cuts away.
        boolean opaque = material.alphaMode() == Material.AlphaMode.OPAQUE;
        tint(material.baseColor(), opaque ? color(mesh, texture) : finest(mesh, texture, true), destination);
        return shadedMesh.hasVertexColors()
                ? destination.mul(corners.color(mesh, 0), corners.color(mesh, 1), corners.color(mesh, 2))
                : destination;
    }

    /** A clearcoat dims it by what the coat reflects head on. An unlit material emits nothing. */
    public Vector3f emission(Mesh mesh, Material material, Vector3f destination) {
        Clearcoat coat = material.clearcoat();
        float reflected = coat.factor() > 0 ? CLEARCOAT_F0 * coat.factor() * finest(mesh, coat.texture(), false).x : 0;
        return tint(material.emission(), emitted(mesh, material.emissionTexture()), destination)
                .mul(material.unlit() ? 0 : 1 - reflected);
    }

    /** The texture factors on transmission, roughness and metallic, as x, y and z. */
    public Vector3f factors(Mesh mesh, Material material, Vector3f destination) {
        float transmission = data(mesh, material.transmissionTexture()).x;
        Vector4f packed = data(mesh, material.metallicRoughnessTexture());
        return destination.set(transmission, packed.y, packed.z);
    }

    public void layerFactors(Mesh mesh, Material material, LayerFactors destination) {
        destination.specular = data(mesh, material.specularTexture()).w;
        color(mesh, material.specularColorTexture());
        destination.specularColor.set(texel.x, texel.y, texel.z);
        destination.clearcoat = data(mesh, material.clearcoat().texture()).x;
        destination.clearcoatRoughness = data(mesh, material.clearcoat().roughnessTexture()).y;
        color(mesh, material.sheen().colorTexture());
        destination.sheenColor.set(texel.x, texel.y, texel.z);
        destination.sheenRoughness = data(mesh, material.sheen().roughnessTexture()).w;
        destination.iridescence = data(mesh, material.iridescence().texture()).x;
        destination.filmThickness = data(mesh, material.iridescence().thicknessTexture()).y;
        destination.anisotropy = data(mesh, material.anisotropy().texture()).z;
    }

    /** The unit shading normal of the surface point that this one moves with, after a normal map if there is one. */
    public Vector3f mappedNormal(
            SurfacePoint point, Mesh mesh, @Nullable Texture texture, float scale, Vector3f destination) {
        if (texture == null || !findTangents(point, mesh, texture)) {
            return destination.set(point.normal);
        }
        Vector4f encoded = data(mesh, texture);
        tangent.mul((2 * encoded.x - 1) * scale);
        tangent.fma((2 * encoded.y - 1) * scale, bitangent).fma(2 * encoded.z - 1, point.normal);
        return destination.set(tangent.dot(point.normal) > 0 && Directions.normalize(tangent) ? tangent : point.normal);
    }

    /** The direction in which highlights are stretched, of any length. */
    public Vector3f anisotropyDirection(SurfacePoint point, Mesh mesh, Material material, Vector3f destination) {
        Texture texture = material.anisotropy().texture();
        Texture frame = material.normalTexture() != null ? material.normalTexture() : texture != null ? texture : PLAIN;
        if (!findTangents(point, mesh, frame)) {
            return anisotropyDirection(point.normal, material, destination);
        }
        Vector4f encoded = data(mesh, texture);
        return turned(2 * encoded.x - 1, texture == null ? 0 : 2 * encoded.y - 1, material, destination);
    }

    /** The same for a point without tangents, which then run in circles about the object's Y axis. */
    public Vector3f anisotropyDirection(Vector3f unitNormal, Material material, Vector3f destination) {
        if (!Directions.normalize(tangent.set(unitNormal.z, 0, -unitNormal.x))) {
            tangent.set(1, 0, 0);
        }
        unitNormal.cross(tangent, bitangent);
        return turned(1, 0, material, destination);
    }

    /** Rotates a direction in tangent space by the material's angle, and takes it to object space. */
    private Vector3f turned(float x, float y, Material material, Vector3f destination) {
        float turns = material.anisotropy().rotation() * (Scalars.INVERSE_PI / 2);
        float cosine = Scalars.cosTurns(turns);
        float sine = Scalars.sinTurns(turns);
        return tangent.mul(cosine * x - sine * y, destination).fma(sine * x + cosine * y, bitangent);
    }

    /** Finds the unit tangent and bitangent, to the bitmap's right and top; false if they are degenerate. */
    private boolean findTangents(SurfacePoint point, Mesh mesh, Texture texture) {
        float handedness = 0;
        tangent.zero();
        if (mesh.hasTangents()) {
            tangent.set(corners.tangent(mesh, 0), corners.tangent(mesh, 1), corners.tangent(mesh, 2));
            handedness = corners.tangent(mesh, 3);
        }
        // A mesh that was joined from several has zeros where a part had no tangents.
        if (tangent.equals(0, 0, 0)) {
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
        return texture == null ? texel.set(1) : read(mesh, texture, mips.select(mesh, corners, texture, true), true);
    }

    private Vector4f data(Mesh mesh, @Nullable Texture texture) {
        return texture == null ? texel.set(1) : read(mesh, texture, mips.select(mesh, corners, texture, false), false);
    }

    private Vector4f finest(Mesh mesh, @Nullable Texture texture, boolean srgb) {
        return texture == null ? texel.set(1) : read(mesh, texture, texture.bitmap(), srgb);
    }

    private Vector4f emitted(Mesh mesh, @Nullable Texture texture) {
        return texture == null
                ? texel.set(1)
                : Textures.emission(
                        texture, corners.coordinate(mesh, texture, 0), corners.coordinate(mesh, texture, 1), texel);
    }

    private Vector4f read(Mesh mesh, Texture texture, Bitmap level, boolean srgb) {
        return Textures.lookUp(
                texture,
                level,
                corners.coordinate(mesh, texture, 0),
                corners.coordinate(mesh, texture, 1),
                srgb,
                texel);
    }

    private static Vector3f tint(Rgb factor, Vector4f texel, Vector3f destination) {
        return destination.set(factor.red() * texel.x, factor.green() * texel.y, factor.blue() * texel.z);
    }
}
