package org.niftrace.scenes.internal.mesh;

import org.niftrace.core.scene.Mesh;

/** What a vertex may have besides its position, in the order of a mesh file. */
public enum VertexAttribute {
    NORMAL(3),
    TANGENT(4),
    FIRST_COORDINATES(2),
    SECOND_COORDINATES(2),
    COLOR(4);

    /** The floats of one vertex. */
    public final int width;

    VertexAttribute(int width) {
        this.width = width;
    }

    public boolean isIn(Mesh mesh) {
        return switch (this) {
            case NORMAL -> mesh.hasNormals();
            case TANGENT -> mesh.hasTangents();
            case FIRST_COORDINATES -> mesh.hasTextureCoordinates(0);
            case SECOND_COORDINATES -> mesh.hasTextureCoordinates(1);
            case COLOR -> mesh.hasColors();
        };
    }

    public float get(Mesh mesh, int vertex, int component) {
        return switch (this) {
            case NORMAL -> mesh.normal(vertex, component);
            case TANGENT -> mesh.tangent(vertex, component);
            case FIRST_COORDINATES -> mesh.textureCoordinate(0, vertex, component);
            case SECOND_COORDINATES -> mesh.textureCoordinate(1, vertex, component);
            case COLOR -> mesh.color(vertex, component);
        };
    }

    public Mesh.Builder set(Mesh.Builder mesh, float[] values) {
        return switch (this) {
            case NORMAL -> mesh.normals(values);
            case TANGENT -> mesh.tangents(values);
            case FIRST_COORDINATES -> mesh.textureCoordinates(0, values);
            case SECOND_COORDINATES -> mesh.textureCoordinates(1, values);
            case COLOR -> mesh.colors(values);
        };
    }
}
