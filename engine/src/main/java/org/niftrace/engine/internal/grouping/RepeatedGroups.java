package org.niftrace.engine.internal.grouping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.joml.Matrix4x3f;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/**
 * Finds the copies among exact triangles that are worth a shared BVH. Pieces that touch and repeat together, as a chair's
 * seat and legs do, make one copy, so that a ray is transformed once for the chair.
 */
public final class RepeatedGroups {
    /** A smaller copy would save too little memory for the cost of transforming rays into it. */
    public static final int MIN_TRIANGLES = 64;

    /** The largest ratio of the copies' summed box volumes to the volume of the box around them all. */
    private static final double MAX_OVERLAP = 2;

    private static final int MIN_PIECE_TRIANGLES = 4;

    /** Only this many kinds of piece are combined into assemblies; any others are instanced alone. */
    private static final int MAX_KINDS = 1024;

    /** Relative to the assembly's diagonal: its widest gap, and how far a piece may be from where it is expected. */
    private static final double GAP = 0.1;

    private static final double MISPLACEMENT = 1e-3;

    /** Pieces are sorted along this direction, which no row of furniture is likely to be normal to. */
    private static final Vector3fc SORTING_AXIS = new Vector3f(0.53f, 0.29f, 0.71f).normalize();

    private record Piece(int[] triangles, Bounds bounds, Vector3fc firstCorner) {}

    /** Pieces that are copies of each other, also indexed by their first vertex's projection on the sorting axis. */
    private record Kind(List<Piece> pieces, NavigableMap<Float, List<Piece>> sorted) {
        long savedTriangles() {
            return (pieces.size() - 1L) * pieces.get(0).triangles.length;
        }
    }

    private final ShadedMesh shadedMesh;
    private final List<Kind> kinds;

    /** The first triangle of each piece that is in a copy. */
    private final BitSet used = new BitSet();

    private RepeatedGroups(ShadedMesh shadedMesh, List<int[]> pieces) {
        this.shadedMesh = shadedMesh;
        kinds = EqualPieces.of(shadedMesh, pieces).stream()
                .filter(copies -> copies.size() > 1)
                .map(this::kindOf)
                .sorted(Comparator.comparingLong(kind -> -kind.savedTriangles()))
                .toList();
    }

    /** Lists of copies, of which the first is the prototype. No triangle is in two copies. */
    public static List<List<Copy>> among(ShadedMesh shadedMesh, List<int[]> pieces) {
        RepeatedGroups assemblies = new RepeatedGroups(
                shadedMesh,
                pieces.stream()
                        .filter(piece -> piece.length >= MIN_PIECE_TRIANGLES)
                        .toList());
        List<List<Copy>> repeats = new ArrayList<>();
        for (int kind = 0; kind < assemblies.kinds.size(); kind++) {
            assemblies.around(assemblies.kinds.get(kind), kind < MAX_KINDS).ifPresent(repeats::add);
        }
        return repeats;
    }

    /** Whether instancing these copies is worthwhile. If their boxes overlap, as hairs' do, each ray enters many. */
    public static boolean isWorthInstancing(Mesh mesh, List<Copy> copies) {
        if (copies.get(0).triangles().length < MIN_TRIANGLES) {
            return false;
        }
        List<Bounds> boxes = copies.stream()
                .map(copy -> TriangleSets.boundsOf(mesh, copy.triangles()))
                .toList();
        return boxes.stream().mapToDouble(RepeatedGroups::volumeOf).sum()
                <= MAX_OVERLAP * volumeOf(boxes.stream().reduce(Bounds.EMPTY, Bounds::union));
    }

    /** Starts an assembly from each unused piece of a kind. Empty if instancing them is not worthwhile. */
    private Optional<List<Copy>> around(Kind kind, boolean grows) {
        List<List<Piece>> members = kind.pieces.stream()
                .filter(this::isUnused)
                .<List<Piece>>map(seed -> new ArrayList<>(List.of(seed)))
                .toList();
        Optional<List<Copy>> alone = members.size() < 2 ? Optional.empty() : copiesOf(members);
        if (alone.isEmpty()) {
            return alone;
        }
        members.forEach(pieces -> use(pieces, true));
        if (grows) {
            grow(members, alone.get());
        }
        Optional<List<Copy>> whole = copiesOf(members).filter(copies -> isWorthInstancing(shadedMesh.mesh, copies));
        if (whole.isPresent()) {
            return whole;
        }
        Optional<List<Copy>> seeds = alone.filter(copies -> isWorthInstancing(shadedMesh.mesh, copies));
        members.forEach(pieces -> use(pieces.subList(seeds.isPresent() ? 1 : 0, pieces.size()), false));
        return seeds;
    }

    /** Adds each piece near the first assembly that has a copy at the corresponding position in all the others. */
    private void grow(List<List<Piece>> members, List<Copy> seeds) {
        List<Matrix4x3f> toCopies = seeds.stream()
                .map(seed -> seed.toPrototype().invert(new Matrix4x3f()))
                .toList();
        List<Kind> frequent = kinds.stream()
                .limit(MAX_KINDS)
                .filter(kind -> kind.pieces.size() >= seeds.size())
                .toList();
        Bounds box = members.get(0).get(0).bounds;
        for (Bounds before = Bounds.EMPTY; !box.equals(before); ) {
            before = box;
            Bounds near = box.grown(GAP * box.diagonal());
            for (Kind kind : frequent) {
                for (Piece piece : kind.pieces) {
                    if (isUnused(piece) && piece.bounds.meets(near)) {
                        Bounds larger = box.union(piece.bounds);
                        box = add(piece, kind, toCopies, MISPLACEMENT * larger.diagonal(), members) ? larger : box;
                    }
                }
            }
        }
    }

    private boolean add(
            Piece piece, Kind kind, List<Matrix4x3f> toCopies, double tolerance, List<List<Piece>> members) {
        List<Piece> equals = new ArrayList<>();
        for (Matrix4x3f toCopy : toCopies) {
            Optional<Piece> equal = equals.isEmpty() ? Optional.of(piece) : find(piece, kind, toCopy, tolerance);
            if (equal.isEmpty()) {
                use(equals, false);
                return false;
            }
            equals.add(equal.get());
            used.set(equal.get().triangles[0]);
        }
        IntStream.range(0, equals.size()).forEach(copy -> members.get(copy).add(equals.get(copy)));
        return true;
    }

    /** The unused piece of this kind that lies where the transform maps the given piece. */
    private Optional<Piece> find(Piece piece, Kind kind, Matrix4x3f toCopy, double tolerance) {
        Vector3f expected = toCopy.transformPosition(piece.firstCorner, new Vector3f());
        Vector3f expectedLast = toCopy.transformPosition(lastCorner(piece));
        float reach = (float) tolerance * toCopy.getColumn(0, new Vector3f()).length();
        float place = expected.dot(SORTING_AXIS);
        return kind.sorted.subMap(place - reach, true, place + reach, true).values().stream()
                .flatMap(List::stream)
                .filter(other -> isUnused(other)
                        && other.firstCorner.distance(expected) <= reach
                        && lastCorner(other).distance(expectedLast) <= reach)
                .findFirst();
    }

    /** Empty unless every assembly matches the first. */
    private Optional<List<Copy>> copiesOf(List<List<Piece>> members) {
        List<int[]> wholes = members.stream()
                .map(pieces -> pieces.stream()
                        .flatMapToInt(piece -> Arrays.stream(piece.triangles))
                        .toArray())
                .toList();
        Prototype prototype = new Prototype(shadedMesh, wholes.get(0));
        List<Copy> copies = new ArrayList<>(List.of(Copy.prototype(wholes.get(0))));
        wholes.stream().skip(1).forEach(whole -> prototype.match(whole).ifPresent(copies::add));
        return copies.size() == wholes.size() ? Optional.of(copies) : Optional.empty();
    }

    private static double volumeOf(Bounds box) {
        return box.size(0) * box.size(1) * box.size(2);
    }

    private Kind kindOf(List<Copy> copies) {
        Kind kind = new Kind(new ArrayList<>(), new TreeMap<>());
        for (Copy copy : copies) {
            Piece piece = new Piece(
                    copy.triangles(),
                    TriangleSets.boundsOf(shadedMesh.mesh, copy.triangles()),
                    shadedMesh.mesh.position(shadedMesh.mesh.vertex(copy.triangles()[0], 0), new Vector3f()));
            kind.pieces.add(piece);
            kind.sorted
                    .computeIfAbsent(piece.firstCorner.dot(SORTING_AXIS), place -> new ArrayList<>())
                    .add(piece);
        }
        return kind;
    }

    private Vector3f lastCorner(Piece piece) {
        return shadedMesh.mesh.position(
                shadedMesh.mesh.vertex(piece.triangles[piece.triangles.length - 1], 2), new Vector3f());
    }

    private boolean isUnused(Piece piece) {
        return !used.get(piece.triangles[0]);
    }

    private void use(List<Piece> pieces, boolean isUsed) {
        pieces.forEach(piece -> used.set(piece.triangles[0], isUsed));
    }
}
