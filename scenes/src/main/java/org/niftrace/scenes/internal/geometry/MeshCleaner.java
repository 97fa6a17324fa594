package org.niftrace.scenes.internal.geometry;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.joml.Vector3d;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.scene.Mesh;

/**
 * The one way from a reader to a mesh: triangulates, drops what cannot be rendered, and says so in one warning.
 *
 * <p>No test has a tolerance, so a mesh is treated alike at every size, and slivers still close their gaps.
 */
public final class MeshCleaner {
    private final Path file;
    private final RawMesh raw;
    private final List<String> drops = new ArrayList<>();
    private final List<String> repairs = new ArrayList<>();

    private MeshCleaner(Path file, RawMesh raw) {
        this.file = file;
        this.raw = raw;
    }

    /** Overwrites the raw mesh's arrays. */
    public static Mesh clean(Path file, RawMesh raw, ProgressListener listener) {
        MeshCleaner cleaner = new MeshCleaner(file, raw);
        Triangles triangles = cleaner.triangulate();
        cleaner.dropBroken(triangles);
        Progress.checkCancelled(listener);
        cleaner.dropDuplicates(triangles);
        if (triangles.count() == 0) {
            String reason = cleaner.drops.isEmpty() ? "" : ", only " + String.join(", ", cleaner.drops);
            throw new BadInputException(file, "the file has no usable triangle" + reason);
        }
        Mesh mesh = cleaner.build(triangles);
        cleaner.report(listener);
        return mesh;
    }

    private Triangles triangulate() {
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
            triangulator.cut(face);
            if (slots.length > 0) {
                Arrays.fill(slots, first, triangles.count(), raw.faceSlots()[face]);
            }
        }
        note(repairs, triangulator.tangledFaces(), "self-crossing or overly intricate faces");
        return triangles;
    }

    private void dropBroken(Triangles triangles) {
        BitSet broken = new BitSet();
        int nonFinite = 0;
        Vector3d normal = new Vector3d();
        for (int triangle = 0; triangle < triangles.count(); triangle++) {
            double size = sizeOf(triangles, triangle, normal);
            if (size == 0 || !Double.isFinite(size)) {
                broken.set(triangle);
                nonFinite += size == 0 ? 0 : 1;
            }
        }
        triangles.remove(broken);
        note(drops, nonFinite, "non-finite");
        note(drops, broken.cardinality() - nonFinite, "degenerate");
    }

    /** Zero without area, and not finite if any coordinate is not. */
    private double sizeOf(Triangles triangles, int triangle, Vector3d normal) {
        Triangles.addAreaNormal(
                raw.positions(),
                triangles.vertex(triangle, 0),
                triangles.vertex(triangle, 1),
                triangles.vertex(triangle, 2),
                normal.zero());
        return Math.abs(normal.x) + Math.abs(normal.y) + Math.abs(normal.z);
    }

    private void dropDuplicates(Triangles triangles) {
        BitSet duplicates = DuplicateTriangles.find(triangles, raw.positions());
        triangles.remove(duplicates);
        note(drops, duplicates.cardinality(), "duplicate");
    }

    private Mesh build(Triangles triangles) {
        // No triangle that is left uses these positions, but a mesh takes finite ones only.
        replaceNonFinite(raw.positions(), 3, 0);
        note(repairs, replaceNonFinite(raw.normals(), 3, 0), "non-finite normals");
        note(repairs, replaceNonFinite(raw.textureCoordinates(), 2, 0), "non-finite texture coordinates");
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
    private static boolean isAllZero(float[] values) {
        for (float value : values) {
            if (value != 0) {
                return false;
            }
        }
        return true;
    }

    private static void note(List<String> notes, int count, String kind) {
        if (count > 0) {
            notes.add(count + " " + kind);
        }
    }

    private void report(ProgressListener listener) {
        List<String> parts = new ArrayList<>();
        if (!drops.isEmpty()) {
            parts.add("dropped triangles: " + String.join(", ", drops));
        }
        if (!repairs.isEmpty()) {
            parts.add("repaired: " + String.join(", ", repairs));
        }
        if (!parts.isEmpty()) {
            listener.warning(file + ": " + String.join("; ", parts));
        }
    }
}
