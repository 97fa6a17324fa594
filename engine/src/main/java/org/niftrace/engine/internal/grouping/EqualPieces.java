package org.niftrace.engine.internal.grouping;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.joml.Vector3f;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;

/** Sorts pieces of a mesh into lists of copies. */
public final class EqualPieces {
    /** Pieces are compared only if their spreads differ by less than this fraction, and with few prototypes each. */
    private static final double SPREAD_TOLERANCE = 1e-2;

    private static final int MAX_COMPARISONS = 32;

    private record Piece(int[] triangles, double spread) {}

    private record Kind(Prototype prototype, double spread, List<Copy> copies) {}

    private EqualPieces() {}

    /** Each piece is in one list, of which the first is the prototype. The largest pieces come first. */
    public static List<List<Copy>> of(ShadedMesh shadedMesh, List<int[]> pieces) {
        NavigableMap<Integer, List<int[]>> bySize = new TreeMap<>();
        pieces.forEach(piece ->
                bySize.computeIfAbsent(piece.length, size -> new ArrayList<>()).add(piece));
        return bySize.descendingMap().values().stream()
                .flatMap(alike -> sortOut(shadedMesh, alike).stream())
                .toList();
    }

    private static List<List<Copy>> sortOut(ShadedMesh shadedMesh, List<int[]> pieces) {
        if (pieces.size() == 1) {
            return List.of(List.of(Copy.prototype(pieces.get(0))));
        }
        List<Kind> kinds = new ArrayList<>();
        pieces.stream()
                .map(piece -> new Piece(piece, spreadOf(shadedMesh.mesh, piece)))
                .sorted(Comparator.comparingDouble(Piece::spread))
                .forEachOrdered(piece -> {
                    if (!joins(piece, kinds)) {
                        kinds.add(new Kind(
                                new Prototype(shadedMesh, piece.triangles),
                                piece.spread,
                                new ArrayList<>(List.of(Copy.prototype(piece.triangles)))));
                    }
                });
        return kinds.stream().map(Kind::copies).toList();
    }

    private static boolean joins(Piece piece, List<Kind> kinds) {
        for (int back = 1; back <= Math.min(MAX_COMPARISONS, kinds.size()); back++) {
            Kind kind = kinds.get(kinds.size() - back);
            if (piece.spread > (1 + SPREAD_TOLERANCE) * kind.spread) {
                break;
            }
            Optional<Copy> copy = kind.prototype.match(piece.triangles);
            if (copy.isPresent()) {
                return kind.copies.add(copy.get());
            }
        }
        return false;
    }

    /** A signature that no similarity transform changes: distances from the first vertex over edge lengths. */
    private static double spreadOf(Mesh mesh, int[] piece) {
        Vector3f start = mesh.position(mesh.vertex(piece[0], 0), new Vector3f());
        SurfacePoint point = new SurfacePoint();
        double distances = 0;
        double edges = 0;
        for (int triangle : piece) {
            distances += point.moveTo(mesh, triangle, 1, 0).position.distance(start);
            edges += point.firstEdge.length() + point.secondEdge.length();
        }
        return distances / edges;
    }
}
