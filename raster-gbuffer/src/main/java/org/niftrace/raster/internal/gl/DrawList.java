package org.niftrace.raster.internal.gl;

import static org.lwjgl.opengl.GL33C.GL_ARRAY_BUFFER;
import static org.lwjgl.opengl.GL33C.GL_FLOAT;
import static org.lwjgl.opengl.GL33C.GL_INT;
import static org.lwjgl.opengl.GL33C.GL_STREAM_DRAW;
import static org.lwjgl.opengl.GL33C.GL_TRIANGLES;
import static org.lwjgl.opengl.GL33C.GL_UNSIGNED_INT;
import static org.lwjgl.opengl.GL33C.glBindBuffer;
import static org.lwjgl.opengl.GL33C.glBindVertexArray;
import static org.lwjgl.opengl.GL33C.glBufferData;
import static org.lwjgl.opengl.GL33C.glDrawElementsInstanced;
import static org.lwjgl.opengl.GL33C.glEnableVertexAttribArray;
import static org.lwjgl.opengl.GL33C.glGenBuffers;
import static org.lwjgl.opengl.GL33C.glGenVertexArrays;
import static org.lwjgl.opengl.GL33C.glUniform1i;
import static org.lwjgl.opengl.GL33C.glVertexAttribDivisor;
import static org.lwjgl.opengl.GL33C.glVertexAttribIPointer;
import static org.lwjgl.opengl.GL33C.glVertexAttribPointer;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.joml.Matrix4d;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.raster.internal.DrawnInstance;
import org.niftrace.raster.internal.RasterScene;

/** Collects ranges of clusters, and draws each with one instanced call. */
final class DrawList {

    /** An instance's attributes are the four rows of its projection, then four ints. */
    private static final int ROWS = 4;

    private static final int ATTRIBUTE_BYTES = 4 * Integer.BYTES;

    private record Part(ClusteredMesh mesh, int from, int to) {}

    private final Map<ClusteredMesh, GlMesh> meshes = new HashMap<>();
    private final AlphaTables alphas;
    private final int firstTriangleUniform;
    private final int vertexArray = glGenVertexArrays();
    private final int emptyVertexArray = glGenVertexArrays();
    private final Map<Part, IntArrayList> parts = new LinkedHashMap<>();

    DrawList(RasterScene scene, GlProgram program) {
        firstTriangleUniform = program.location("firstTriangle");
        alphas = new AlphaTables(scene.shadedMeshes());
        setInUse(true);
        scene.shadedMeshes().stream()
                .filter(shaded -> shaded.mesh.triangleCount() > 0)
                .collect(Collectors.toMap(
                        shaded -> scene.clustersOf(shaded.mesh), shaded -> shaded.hasAlpha, Boolean::logicalOr))
                .forEach((mesh, hasAlpha) -> meshes.put(mesh, new GlMesh(mesh, hasAlpha)));
        glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers());
        int stride = (ROWS + 1) * ATTRIBUTE_BYTES;
        for (int attribute = 0; attribute <= ROWS; attribute++) {
            glEnableVertexAttribArray(attribute);
            glVertexAttribDivisor(attribute, 1);
            if (attribute < ROWS) {
                glVertexAttribPointer(attribute, 4, GL_FLOAT, false, stride, (long) attribute * ATTRIBUTE_BYTES);
            } else {
                glVertexAttribIPointer(attribute, 4, GL_INT, stride, (long) attribute * ATTRIBUTE_BYTES);
            }
        }
    }

    /** Binds the vertex array with the instance attributes, or else an empty one, as queries need. */
    void setInUse(boolean inUse) {
        glBindVertexArray(inUse ? vertexArray : emptyVertexArray);
    }

    void add(DrawnInstance instance, int from, int to, Region tile) {
        parts.computeIfAbsent(new Part(instance.mesh(), from, to), part -> new IntArrayList())
                .addAll(attributesOf(instance, tile));
    }

    boolean isEmpty() {
        return parts.isEmpty();
    }

    void flush() {
        parts.forEach(this::draw);
        parts.clear();
    }

    private void draw(Part part, IntArrayList attributes) {
        int first = part.from * Clusters.TRIANGLES;
        Objects.requireNonNull(meshes.get(part.mesh)).bind();
        glUniform1i(firstTriangleUniform, first);
        glBufferData(GL_ARRAY_BUFFER, attributes.toIntArray(), GL_STREAM_DRAW);
        int indices = 3 * (part.mesh.clusters.endOf(part.to - 1) - first);
        int instances = attributes.size() / (4 * (ROWS + 1));
        glDrawElementsInstanced(GL_TRIANGLES, indices, GL_UNSIGNED_INT, 3L * first * Integer.BYTES, instances);
    }

    /** The projection to the tile is composed in doubles, so that it stays precise far from the origin. */
    private IntArrayList attributesOf(DrawnInstance instance, Region tile) {
        Matrix4d toTile = new Matrix4d()
                .scaling(2.0 / tile.width(), 2.0 / tile.height(), 1)
                .translate(0.5 - tile.left() - tile.width() / 2.0, 0.5 - tile.top() - tile.height() / 2.0, 0)
                .mul(instance.projection(), new Matrix4d());
        IntArrayList attributes = new IntArrayList();
        for (int place = 0; place < 4 * ROWS; place++) {
            attributes.add(Float.floatToRawIntBits((float) toTile.getRowColumn(place / 4, place % 4)));
        }
        attributes.addAll(
                IntArrayList.of(instance.id(), alphas.firstMaterial(instance.shadedMesh()), instance.key(), 0));
        return attributes;
    }
}
