package org.niftrace.scenes.internal.mesh;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.StoredMesh;
import org.niftrace.core.scene.Mesh;

/** Reads the arrays of a {@link NifmeshFile}, and refuses a wrong value with an IllegalArgumentException. */
final class NifmeshReader {
    private final SectionReader sections;
    private final NifmeshLayout layout;
    private final int[] vertexStarts;
    private final float[] boxes;

    /** The cluster of the vertex position that is being read. */
    private int cluster;

    NifmeshReader(SectionReader sections, NifmeshLayout layout) {
        this.sections = sections;
        this.layout = layout;
        vertexStarts = new int[layout.clusters() + 1];
        boxes = Clusters.emptyBoxes(layout.clusters());
    }

    Mesh read() throws IOException {
        readVertexStarts();
        FloatBuffer positions = sections.floats(3 * layout.vertices(), this::boundPositions);
        FloatBuffer normals = read(VertexAttribute.NORMAL);
        FloatBuffer tangents = read(VertexAttribute.TANGENT);
        List<FloatBuffer> coordinates =
                List.of(read(VertexAttribute.FIRST_COORDINATES), read(VertexAttribute.SECOND_COORDINATES));
        FloatBuffer colors = read(VertexAttribute.COLOR);
        short[] slots = readSlots();
        Clusters clusters =
                new Clusters(sections.bytes(3 * layout.triangles(), this::checkCorners), vertexStarts, boxes);
        return new StoredMesh(clusters, positions, normals, tangents, coordinates, colors, slots).toMesh();
    }

    private void readVertexStarts() throws IOException {
        ByteBuffer counts = sections.copy(layout.clusters() * Integer.BYTES);
        for (int next = 1; next < vertexStarts.length; next++) {
            vertexStarts[next] = vertexStarts[next - 1]
                    + Checks.inRange("a cluster's vertices", counts.getInt(), 1, Clusters.MAX_VERTICES);
        }
        Checks.require(vertexStarts[layout.clusters()] == layout.vertices(), "its clusters do not add up");
    }

    private FloatBuffer read(VertexAttribute attribute) throws IOException {
        return sections.floats(layout.floatsOf(attribute), (piece, start) -> {
            for (int place = 0; place < piece.limit(); place += Float.BYTES) {
                finiteAt(piece, place);
            }
        });
    }

    private short[] readSlots() throws IOException {
        short[] slots = new short[layout.slots()];
        sections.copy(slots.length * Short.BYTES).asShortBuffer().get(slots);
        for (short slot : slots) {
            Checks.inRange("a material slot", slot, 0, Mesh.MAX_MATERIALS - 1);
        }
        return slots;
    }

    private void boundPositions(ByteBuffer piece, int start) {
        for (int place = 0; place < piece.limit(); place += Float.BYTES) {
            int index = (start + place) / Float.BYTES;
            if (index / 3 == vertexStarts[cluster + 1]) {
                cluster++;
            }
            Clusters.include(boxes, cluster, index % 3, finiteAt(piece, place));
        }
    }

    private void checkCorners(ByteBuffer piece, int start) {
        for (int place = 0; place < piece.limit(); place++) {
            int owner = (start + place) / Clusters.MAX_VERTICES;
            Checks.require(
                    Byte.toUnsignedInt(piece.get(place)) < vertexStarts[owner + 1] - vertexStarts[owner],
                    "a corner has no vertex");
        }
    }

    private static float finiteAt(ByteBuffer piece, int place) {
        float value = piece.getFloat(place);
        Checks.require(Float.isFinite(value), "it holds a number that is not finite");
        return value;
    }
}
