package org.niftrace.core.internal.scene;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/** A triangle's vertices and a barycentric point, for interpolating the mesh's attributes. Reusable. */
final class Corners {
    final int[] vertices = new int[3];
    private float secondWeight;
    private float thirdWeight;

    /** Whether texture coordinates are interpolated in doubles, by the two weights below. */
    private boolean precise;

    private double preciseU;
    private double preciseV;

    /** The u and v of each corner in one set of texture coordinates, which most of a material's textures share. */
    private final float[] coordinates = new float[6];

    private int loadedSet = -1;

    void select(Mesh mesh, int triangle, float u, float v) {
        vertices[0] = mesh.vertex(triangle, 0);
        vertices[1] = mesh.vertex(triangle, 1);
        vertices[2] = mesh.vertex(triangle, 2);
        secondWeight = u;
        thirdWeight = v;
        precise = false;
        loadedSet = -1;
    }

    void selectPrecisely(Mesh mesh, int triangle, double u, double v) {
        select(mesh, triangle, (float) u, (float) v);
        precise = true;
        preciseU = u;
        preciseV = v;
    }

    float normal(Mesh mesh, int axis) {
        return blend(mesh.normal(vertices[0], axis), mesh.normal(vertices[1], axis), mesh.normal(vertices[2], axis));
    }

    float tangent(Mesh mesh, int component) {
        return blend(
                mesh.tangent(vertices[0], component),
                mesh.tangent(vertices[1], component),
                mesh.tangent(vertices[2], component));
    }

    float color(Mesh mesh, int channel) {
        float blended = blend(
                mesh.color(vertices[0], channel), mesh.color(vertices[1], channel), mesh.color(vertices[2], channel));
        return Scalars.clamp(blended, 0, 1);
    }

    /** The u or v that a texture uses. */
    double coordinate(Mesh mesh, Texture texture, int axis) {
        float first = coordinateAt(mesh, texture, 0, axis);
        float second = coordinateAt(mesh, texture, 1, axis);
        float third = coordinateAt(mesh, texture, 2, axis);
        return precise
                ? first + preciseU * ((double) second - first) + preciseV * ((double) third - first)
                : blend(first, second, third);
    }

    /** A corner's u after the texture's transform. */
    double transformedU(Mesh mesh, Texture texture, int corner) {
        return Textures.transformedU(
                texture, coordinateAt(mesh, texture, corner, 0), coordinateAt(mesh, texture, corner, 1));
    }

    /** A corner's v after the texture's transform. */
    double transformedV(Mesh mesh, Texture texture, int corner) {
        return Textures.transformedV(
                texture, coordinateAt(mesh, texture, corner, 0), coordinateAt(mesh, texture, corner, 1));
    }

    /** A corner's u or v before the texture's transform. */
    float coordinateAt(Mesh mesh, Texture texture, int corner, int axis) {
        int set = texture.coordinateSet();
        if (set != loadedSet) {
            load(mesh, set);
        }
        return coordinates[2 * corner + axis];
    }

    private void load(Mesh mesh, int set) {
        boolean present = mesh.hasTextureCoordinates(set);
        for (int corner = 0; corner < 3; corner++) {
            coordinates[2 * corner] = present ? mesh.textureCoordinate(set, vertices[corner], 0) : 0;
            coordinates[2 * corner + 1] = present ? mesh.textureCoordinate(set, vertices[corner], 1) : 0;
        }
        loadedSet = set;
    }

    /** Written in differences, so that three equal values give exactly that value. */
    private float blend(float first, float second, float third) {
        return first + secondWeight * (second - first) + thirdWeight * (third - first);
    }
}
