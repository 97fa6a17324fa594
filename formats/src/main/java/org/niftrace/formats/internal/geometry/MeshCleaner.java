package org.niftrace.formats.internal.geometry;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.joml.Vector3d;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.scene.Mesh;

/**
 * Turns every reader's output into a mesh: triangulates, drops what cannot be rendered, and says so in one warning.
 *
 * <p>No test has a tolerance, so a mesh is treated alike at every size, and slivers still close their gaps.
 */
public final class MeshCleaner {
    public static final String TANGLED = "self-crossing or overly intricate faces";

    private static final int TRIANGLES_PER_SLIGHT_LOSS = 1000;

    private final Path file;
    private final ProgressListener listener;
    private final Map<String, Long> drops = new LinkedHashMap<>();
    private final Map<String, Long> repairs = new LinkedHashMap<>();

    /** Whether a dropped triangle might have shown. One without area, or just like another, would not. */
    private boolean hasLoss;

    /** Whether a rare duplicate looked different from the triangle that stays. No renderer could tell which of the two is meant. */
    private boolean hasSlightLoss;

    /** For a file of several meshes, which share one warning. */
    public MeshCleaner(Path file, ProgressListener listener) {
        this.file = file;
        this.listener = listener;
    }

    /** Cleans a file's only mesh, and overwrites the raw one's arrays. */
    public static Mesh clean(Path file, RawMesh raw, ProgressListener listener) {
        MeshCleaner cleaner = new MeshCleaner(file, listener);
        Mesh mesh = cleaner.clean(raw, new BitSet()).orElseThrow(cleaner::nothingUsable);
        cleaner.report();
        return mesh;
    }

    /**
     * Overwrites the raw mesh's arrays. The result is empty if no triangle is left.
     *
     * @param sidedSlots the material slots whose faces may lie back to back with others
     */
    public Optional<Mesh> clean(RawMesh raw, BitSet sidedSlots) {
        Triangles triangles = triangulate(raw);
        dropBroken(raw, triangles);
        Progress.checkCancelled(listener);
        dropDuplicates(raw, triangles, sidedSlots);
        return triangles.count() == 0 ? Optional.empty() : Optional.of(build(raw, triangles));
    }

    public BadInputException nothingUsable() {
        String reason = drops.isEmpty() ? "" : ", only " + listed(drops);
        return new BadInputException(file, "the file has no usable triangle" + reason);
    }

    /** Warns of all that was dropped or repaired, if any of it may change the picture. */
    public void report() {
        List<String> parts = new ArrayList<>();
        if (!drops.isEmpty()) {
            parts.add("dropped triangles: " + listed(drops));
        }
        if (!repairs.isEmpty()) {
            parts.add("repaired: " + listed(repairs));
        }
        if (hasLoss || !repairs.isEmpty()) {
            listener.warning(file + ": " + String.join("; ", parts));
        } else if (hasSlightLoss) {
            listener.note(file + ": " + String.join("; ", parts));
        }
    }

    /** Counts the broken ones that were dropped from some triangles. */
    public void noteBroken(long nonFinite, long degenerate, long triangles) {
        // Where most triangles have no area, the file's numbers have too few digits.
        hasLoss |= nonFinite > 0 || nonFinite + degenerate > triangles / 2;
        note(drops, nonFinite, "non-finite");
        note(drops, degenerate, "degenerate");
    }

    /** Counts the duplicates that were dropped from some triangles, of which some looked different from the one that stays. */
    public void noteDuplicates(long duplicates, long different, long triangles) {
        hasLoss |= different > triangles / TRIANGLES_PER_SLIGHT_LOSS;
        hasSlightLoss |= different > 0;
        note(drops, duplicates, "duplicate");
    }

    public void noteRepaired(long count, String kind) {
        note(repairs, count, kind);
    }

    private Triangles triangulate(RawMesh raw) {
        Polygons polygons = raw.polygons();
        if (polygons.hasOnlyTriangles()) {
            return new Triangles(polygons.corners(), raw.faceSlots(), polygons.count());
        }
        long count = 0;
        for (int face = 0; face < polygons.count(); face++) {
            count += Math.max(1, polygons.end(face) - polygons.start(face) - 2);
        }
        if (count > Mesh.MAX_TRIANGLES) {
            throw Polygons.tooLarge(file);
        }
        int[] slots = new int[raw.faceSlots().length == 0 ? 0 : (int) count];
        Triangles triangles = new Triangles(new int[3 * (int) count], slots, 0);
        Triangulator triangulator = new Triangulator(polygons, raw.positions(), triangles);
        for (int face = 0; face < polygons.count(); face++) {
            int first = triangles.count();
            triangulator.triangulate(face);
            if (slots.length > 0) {
                Arrays.fill(slots, first, triangles.count(), raw.faceSlots()[face]);
            }
        }
        noteRepaired(triangulator.tangledFaces(), TANGLED);
        return triangles;
    }

    private void dropBroken(RawMesh raw, Triangles triangles) {
        BitSet broken = new BitSet();
        int nonFinite = 0;
        Vector3d normal = new Vector3d();
        for (int triangle = 0; triangle < triangles.count(); triangle++) {
            double size = areaMeasure(raw, triangles, triangle, normal);
            if (size == 0 || !Double.isFinite(size)) {
                broken.set(triangle);
                nonFinite += size == 0 ? 0 : 1;
            }
        }
        noteBroken(nonFinite, broken.cardinality() - nonFinite, triangles.count());
        triangles.remove(broken);
    }

    /** The 1-norm of the edges' cross product: zero if degenerate, and not finite if any coordinate is not. */
    private static double areaMeasure(RawMesh raw, Triangles triangles, int triangle, Vector3d normal) {
        Triangles.addAreaNormal(
                raw.positions(),
                triangles.vertex(triangle, 0),
                triangles.vertex(triangle, 1),
                triangles.vertex(triangle, 2),
                normal.zero());
        return Math.abs(normal.x) + Math.abs(normal.y) + Math.abs(normal.z);
    }

    private void dropDuplicates(RawMesh raw, Triangles triangles, BitSet sidedSlots) {
        DuplicateTriangles.Found found = DuplicateTriangles.find(triangles, raw, sidedSlots);
        noteDuplicates(found.duplicates().cardinality(), found.different(), triangles.count());
        triangles.remove(found.duplicates());
    }

    private Mesh build(RawMesh raw, Triangles triangles) {
        // No triangle that is left uses these positions, but a mesh takes finite ones only.
        replaceNonFinite(raw.positions(), 3, 0);
        note(repairs, replaceNonFinite(raw.normals(), 3, 0), "non-finite normals");
        note(repairs, replaceNonFinite(raw.textureCoordinates(), 2, 0), "non-finite texture coordinates");
        note(repairs, replaceNonFinite(raw.secondCoordinates(), 2, 0), "non-finite texture coordinates");
        note(repairs, replaceNonFinite(raw.tangents(), 4, 0), "non-finite tangents");
        note(repairs, replaceNonFinite(raw.colors(), 4, 1), "non-finite colours");

        Mesh.Builder mesh = Mesh.builder(raw.positions(), triangles.corners());
        if (!isAllZero(raw.normals())) {
            mesh.normals(raw.normals());
        } else if (raw.smooth()) {
            mesh.smoothNormals();
        }
        if (raw.textureCoordinates().length > 0) {
            mesh.textureCoordinates(0, raw.textureCoordinates());
        }
        if (raw.secondCoordinates().length > 0) {
            mesh.textureCoordinates(1, raw.secondCoordinates());
        }
        if (!isAllZero(raw.tangents())) {
            mesh.tangents(raw.tangents());
        }
        if (raw.colors().length > 0) {
            mesh.colors(raw.colors());
        }
        if (raw.faceSlots().length > 0) {
            mesh.materialSlots(triangles.slots());
        }
        return mesh.build();
    }

    /** Overwrites all values of each vertex that has a non-finite one, and returns the number of such vertices. */
    private static int replaceNonFinite(float[] values, int width, float replacement) {
        int replaced = 0;
        for (int index = 0; index < values.length; index++) {
            if (!Float.isFinite(values[index])) {
                int start = index - index % width;
                Arrays.fill(values, start, start + width, replacement);
                replaced++;
            }
        }
        return replaced;
    }

    /** Some exporters write zeros where they have no normals. */
    public static boolean isAllZero(float[] values) {
        for (float value : values) {
            if (value != 0) {
                return false;
            }
        }
        return true;
    }

    private static void note(Map<String, Long> counts, long count, String kind) {
        if (count > 0) {
            counts.merge(kind, count, Long::sum);
        }
    }

    private static String listed(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .map(kind -> kind.getValue() + " " + kind.getKey())
                .collect(Collectors.joining(", "));
    }
}
