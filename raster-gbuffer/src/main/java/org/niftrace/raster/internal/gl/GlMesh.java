package org.niftrace.raster.internal.gl;

import static org.lwjgl.opengl.GL33C.GL_ELEMENT_ARRAY_BUFFER;
import static org.lwjgl.opengl.GL33C.glBindBuffer;

import java.util.List;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.scene.Mesh;

/** A mesh's buffer textures, with its triangles in cluster order. */
final class GlMesh {
    private final GlTable corners;
    private final List<GlTable> tables;

    /** Texture coordinates are uploaded only if the mesh has holes, since only the alpha test reads them. */
    GlMesh(ClusteredMesh clustered, boolean hasAlpha) {
        Mesh mesh = clustered.mesh;
        corners = GlTable.of(
                GlTable.Unit.CORNERS,
                3L * mesh.triangleCount(),
                word -> mesh.vertex(clustered.triangleAt(word / 3), word % 3));
        tables = List.of(
                corners,
                GlTable.of(
                        GlTable.Unit.TRIANGLES,
                        mesh.triangleCount(),
                        word -> numberOrSlot(mesh, clustered.triangleAt(word / 2), word % 2)),
                GlTable.of(
                        GlTable.Unit.POSITIONS, mesh.vertexCount(), word -> positionOrAlpha(mesh, word / 4, word % 4)),
                GlTable.of(
                        GlTable.Unit.COORDINATES,
                        hasAlpha ? mesh.vertexCount() : 0,
                        word -> coordinate(mesh, word / 4, word / 2 % 2, word % 2)));
    }

    void bind() {
        tables.forEach(GlTable::bind);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, corners.buffer());
    }

    private static int numberOrSlot(Mesh mesh, int triangle, int component) {
        return component == 0 ? triangle : mesh.materialSlot(triangle);
    }

    private static int positionOrAlpha(Mesh mesh, int vertex, int component) {
        return Float.floatToRawIntBits(
                component < 3 ? mesh.position(vertex, component) : mesh.hasColors() ? mesh.color(vertex, 3) : 1);
    }

    private static int coordinate(Mesh mesh, int vertex, int set, int axis) {
        return mesh.hasTextureCoordinates(set) ? Float.floatToRawIntBits(mesh.textureCoordinate(set, vertex, axis)) : 0;
    }
}
