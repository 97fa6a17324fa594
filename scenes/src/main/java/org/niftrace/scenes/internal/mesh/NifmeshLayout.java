package org.niftrace.scenes.internal.mesh;

import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.scene.Mesh;
import org.niftrace.scenes.internal.paged.PagedMeshFile;

/**
 * What the header of a {@link NifmeshFile} says.
 *
 * @param contents a bit for each optional array
 */
record NifmeshLayout(int vertices, int triangles, int contents) {
    static final byte[] MAGIC = PagedMeshFile.SIGNATURE.getBytes(StandardCharsets.US_ASCII);
    static final int VERSION = 1;

    /** The limit at which an attribute of four floats a vertex still fits one mapped buffer. */
    static final int MAX_VERTICES = Integer.MAX_VALUE / (4 * Float.BYTES);

    private static final int HEADER_BYTES = MAGIC.length + 4 * Integer.BYTES;

    /** The bit for the material slots, which follows those of the vertex attributes. */
    private static final int SLOTS_BIT = 1 << VertexAttribute.values().length;

    static NifmeshLayout of(ClusteredMesh clustered) {
        Mesh mesh = clustered.mesh;
        int attributes = Stream.of(VertexAttribute.values())
                .filter(attribute -> attribute.isIn(mesh))
                .mapToInt(NifmeshLayout::bit)
                .sum();
        return new NifmeshLayout(
                clustered.clusters.firstVertex(clustered.clusters.count()),
                mesh.triangleCount(),
                attributes | (mesh.materialCount() > 1 ? SLOTS_BIT : 0));
    }

    int clusters() {
        return Clusters.countFor(triangles);
    }

    /** The number of floats in an attribute's array; 0 if the mesh lacks it. */
    int floatsOf(VertexAttribute attribute) {
        return (contents & bit(attribute)) == 0 ? 0 : attribute.width * vertices;
    }

    int slots() {
        return (contents & SLOTS_BIT) == 0 ? 0 : triangles;
    }

    boolean isPossible() {
        return vertices > 0
                && vertices <= MAX_VERTICES
                && triangles > 0
                && triangles <= Mesh.MAX_TRIANGLES
                && contents >= 0
                && contents < 2 * SLOTS_BIT;
    }

    long fileBytes() {
        long floats = 3L * vertices
                + Stream.of(VertexAttribute.values()).mapToLong(this::floatsOf).sum();
        return HEADER_BYTES
                + (long) clusters() * Integer.BYTES
                + floats * Float.BYTES
                + (long) slots() * Short.BYTES
                + 3L * triangles
                + Integer.BYTES;
    }

    @SuppressWarnings("EnumOrdinal") // The attributes are declared in the format's order.
    private static int bit(VertexAttribute attribute) {
        return 1 << attribute.ordinal();
    }
}
