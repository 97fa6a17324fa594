package org.niftrace.core.internal.scene;

import org.joml.Vector3f;
import org.joml.Vector4f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/** A reusable point on a triangle, with the mesh's attributes there, in the object's space. */
public final class SurfacePoint {
    public final Vector3f position = new Vector3f();

    /** The unit normal of the triangle's front. */
    public final Vector3f faceNormal = new Vector3f();

    /** The unit shading normal, on the same side as {@link #faceNormal}. */
    public final Vector3f normal = new Vector3f();

    /** From the triangle's first corner to its second, and to its third. */
    public final Vector3f firstEdge = new Vector3f();

    public final Vector3f secondEdge = new Vector3f();

    private final Vector4f texel = new Vector4f();
    private int first;
    private int second;
    private int third;
    private float firstWeight;
    private float secondWeight;
    private float thirdWeight;

    /** Moves to the point where the triangle's second corner has the weight {@code u}, and its third {@code v}. */
    public SurfacePoint moveTo(Mesh mesh, int triangle, float u, float v) {
        first = mesh.vertex(triangle, 0);
        second = mesh.vertex(triangle, 1);
        third = mesh.vertex(triangle, 2);
        firstWeight = 1 - u - v;
        secondWeight = u;
        thirdWeight = v;
        mesh.position(first, position);
        mesh.position(second, firstEdge).sub(position);
        mesh.position(third, secondEdge).sub(position);
        position.fma(u, firstEdge).fma(v, secondEdge);
        if (!Directions.normalize(firstEdge.cross(secondEdge, faceNormal))) {
            faceNormal.set(0, 0, 1);
        }
        if (mesh.hasNormals() && Directions.normalize(normal.set(normal(mesh, 0), normal(mesh, 1), normal(mesh, 2)))) {
            normal.mul(Math.copySign(1, normal.dot(faceNormal)));
        } else {
            normal.set(faceNormal);
        }
        return this;
    }

    /** Turns both normals to the side that a ray of this direction comes from. */
    public SurfacePoint face(Vector3f rayDirection) {
        float side = -Math.copySign(1, faceNormal.dot(rayDirection));
        faceNormal.mul(side);
        normal.mul(side);
        return this;
    }

    /** The material's base colour here, times its texture and, if asked, the mesh's vertex colours. */
    public Vector3f baseColor(Mesh mesh, Material material, boolean vertexColors, Vector3f destination) {
        Rgb factor = material.baseColor();
        destination.set(factor.red(), factor.green(), factor.blue());
        Texture texture = material.baseColorTexture();
        if (texture != null) {
            Textures.color(texture, textureCoordinate(mesh, 0), textureCoordinate(mesh, 1), texel);
            destination.mul(texel.x, texel.y, texel.z);
        }
        if (vertexColors && mesh.hasColors()) {
            destination.mul(color(mesh, 0), color(mesh, 1), color(mesh, 2));
        }
        return destination;
    }

    private float normal(Mesh mesh, int axis) {
        return blend(mesh.normal(first, axis), mesh.normal(second, axis), mesh.normal(third, axis));
    }

    private float color(Mesh mesh, int channel) {
        float blended = blend(mesh.color(first, channel), mesh.color(second, channel), mesh.color(third, channel));
        return Scalars.clamp(blended, 0, 1);
    }

    private float textureCoordinate(Mesh mesh, int axis) {
        if (!mesh.hasTextureCoordinates(0)) {
            return 0;
        }
        return blend(
                mesh.textureCoordinate(0, first, axis),
                mesh.textureCoordinate(0, second, axis),
                mesh.textureCoordinate(0, third, axis));
    }

    private float blend(float atFirst, float atSecond, float atThird) {
        return firstWeight * atFirst + secondWeight * atSecond + thirdWeight * atThird;
    }
}
