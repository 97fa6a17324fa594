package org.niftrace.engine.internal.grouping;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;

/** A mesh's connected components. Vertices at the same position are welded, so UV seams do not split a piece. */
public final class ConnectedPieces {
    private final List<int[]> pieces;
    private final int[] pieceOfTriangle;

    public ConnectedPieces(Mesh mesh) {
        DisjointSets sets = new DisjointSets();
        int[] weldedVertex = weld(mesh, sets);
        int[] firstCorners = new int[mesh.triangleCount()];
        for (int triangle = 0; triangle < firstCorners.length; triangle++) {
            firstCorners[triangle] = weldedVertex[mesh.vertex(triangle, 0)];
            sets.join(firstCorners[triangle], weldedVertex[mesh.vertex(triangle, 1)]);
            sets.join(firstCorners[triangle], weldedVertex[mesh.vertex(triangle, 2)]);
        }
        pieces = sets.group(TriangleSets.all(mesh), firstCorners);
        pieceOfTriangle = firstCorners;
        for (int piece = 0; piece < pieces.size(); piece++) {
            for (int triangle : pieces.get(piece)) {
                pieceOfTriangle[triangle] = piece;
            }
        }
    }

    /** The largest comes first. */
    public List<int[]> all() {
        return pieces;
    }

    /** All triangles of the pieces that these belong to. */
    public IntStream around(int[] triangles) {
        BitSet touched = new BitSet();
        Arrays.stream(triangles).forEach(triangle -> touched.set(pieceOfTriangle[triangle]));
        return touched.stream().flatMap(piece -> Arrays.stream(pieces.get(piece)));
    }

    private static int[] weld(Mesh mesh, DisjointSets sets) {
        Long2IntMap welded = new Long2IntOpenHashMap();
        int[] weldedVertex = new int[mesh.vertexCount()];
        for (int vertex = 0; vertex < weldedVertex.length; vertex++) {
            long hash = 0;
            for (int axis = 0; axis < 3; axis++) {
                // Adding zero turns -0 into 0, so that both hash alike.
                hash = HashCommon.mix(hash + Float.floatToRawIntBits(mesh.position(vertex, axis) + 0f));
            }
            weldedVertex[vertex] = welded.computeIfAbsent(hash, (long key) -> sets.add());
        }
        return weldedVertex;
    }
}
