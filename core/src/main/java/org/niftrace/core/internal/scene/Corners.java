package org.niftrace.core.internal.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/** A triangle's vertices and a barycentric point, for interpolating the mesh's attributes. Reusable. */
final class Corners {
    /** In the {@link #holderIn holder}. */
    final int[] vertices = new int[3];

    /** The triangle's page if its mesh is paged, which saves looking that up for each value. */
    private @Nullable Mesh page;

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
        int own = mesh.isPaged() || page != null ? selectPage(mesh, triangle) : triangle;
        Mesh holder = holderIn(mesh);
        vertices[0] = holder.vertex(own, 0);
        vertices[1] = holder.vertex(own, 1);
        vertices[2] = holder.vertex(own, 2);
        secondWeight = u;
        thirdWeight = v;
        precise = false;
        loadedSet = -1;
    }

    /** The mesh that has the selected triangle's vertices. */
    Mesh holderIn(Mesh mesh) {
        return page != null ? page : mesh;
    }

    /** Returns the triangle's number in its holder. */
    private int selectPage(Mesh mesh, int triangle) {
        PageTable pages = MeshInternals.get().pagesOf(mesh);
        int own = pages == null ? triangle : pages.placeInPage(triangle);
        Mesh found = pages == null ? null : pages.pageOf(triangle);
        // The triangles that fill a page's last cluster are not in it.
        page = found != null && own < found.triangleCount() ? found : null;
        return page != null ? own : triangle;
    }

    void selectPrecisely(Mesh mesh, int triangle, double u, double v) {
        select(mesh, triangle, (float) u, (float) v);
        precise = true;
        preciseU = u;
        preciseV = v;
    }

    float normal(Mesh mesh, int axis) {
        return blend(
                holderIn(mesh).normal(vertices[0], axis),
                holderIn(mesh).normal(vertices[1], axis),
                holderIn(mesh).normal(vertices[2], axis));
    }

    float tangent(Mesh mesh, int component) {
        return blend(
                holderIn(mesh).tangent(vertices[0], component),
                holderIn(mesh).tangent(vertices[1], component),
                holderIn(mesh).tangent(vertices[2], component));
    }

    float color(Mesh mesh, int channel) {
        float blended = blend(
                holderIn(mesh).color(vertices[0], channel),
                holderIn(mesh).color(vertices[1], channel),
                holderIn(mesh).color(vertices[2], channel));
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
            coordinates[2 * corner] = present ? holderIn(mesh).textureCoordinate(set, vertices[corner], 0) : 0;
            coordinates[2 * corner + 1] = present ? holderIn(mesh).textureCoordinate(set, vertices[corner], 1) : 0;
        }
        loadedSet = set;
    }

    /** Written in differences, so that three equal values give exactly that value. */
    private float blend(float first, float second, float third) {
        return first + secondWeight * (second - first) + thirdWeight * (third - first);
    }
}
