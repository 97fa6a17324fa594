package org.niftrace.formats.internal.spill;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.file.Path;
import java.util.Arrays;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.geometry.Recentring;
import org.niftrace.formats.internal.geometry.Triangles;
import org.niftrace.formats.internal.geometry.Triangulator;

/**
 * Visits the triangles of a {@link SpilledMesh}, as often as is needed. Like a {@link MeshCleaner}, it triangulates, drops what
 * cannot be rendered and makes smooth normals, and a mesh far from the origin is moved there. For one thread.
 */
public final class SpilledTriangles {
    private static final int ORIGIN_SAMPLES = 4096;
    private static final int FACES_PER_REPORT = 1 << 16;

    /** The mappings are dropped after this many faces, so that few of their pages are resident at a time. */
    private static final int FACES_PER_MAPPING = 1 << 23;

    // A corner's indices, in the order of the file.
    private static final int POSITION = 0;
    private static final int COORDINATE = 1;
    private static final int NORMAL = 2;
    private static final int COLOR = 3;

    /** Where the mesh's own origin lies in its file's space. */
    public final Vector3dc origin;

    /** Of the current triangle: x, y and z of each corner, and its normal, as long as twice its area. */
    public final float[] positions = new float[9];

    public final Vector3d areaNormal = new Vector3d();
    public int slot;

    private final SpilledMesh mesh;
    private final Path file;
    private final MeshCleaner cleaner;
    private final boolean isMoved;
    private final SpilledFloats normalSums;
    private final boolean hasOwnNormals;
    private final boolean sumsNormals;

    /** The indices of the face's corners, and where those of the triangle's corners start in them. */
    private final LongArrayList face = new LongArrayList();

    private final int[] corners = new int[3];
    private boolean smooth;
    private boolean isFirstVisit = true;
    private long nonFinite;
    private long degenerate;
    private long tangled;
    private long repaired;

    /** Ends the writing of the mesh. The cleaner is told what is dropped or repaired. */
    public SpilledTriangles(SpilledMesh mesh, Path file, MeshCleaner cleaner) {
        this.mesh = mesh;
        this.file = file;
        this.cleaner = cleaner;
        mesh.finish();
        origin = originOf(mesh);
        isMoved = origin.lengthSquared() > 0;
        hasOwnNormals = mesh.usesNormals && mesh.hasNonZeroNormals;
        sumsNormals = mesh.hasSmoothFaces && (mesh.hasCornersWithoutNormals || !hasOwnNormals);
        normalSums = new SpilledFloats(mesh.folder.resolve("normal-sums"));
        normalSums.padTo(sumsNormals ? mesh.positions.size() : 0);
        normalSums.remap();
    }

    /** Includes those that will be dropped. */
    public long count() {
        return mesh.triangleCount;
    }

    public PageTree.Attributes attributes() {
        return new PageTree.Attributes(
                hasOwnNormals || sumsNormals,
                mesh.usesCoordinates,
                mesh.usesColors && mesh.colorCount() > 0,
                mesh.highestSlot + 1);
    }

    /** Moves to each triangle in turn, and advances the progress by {@link #count}. Normals are known from the second visit on. */
    public void forEach(Runnable visitor, Progress progress) {
        long unreported = 0;
        try (DeltaReader faces = new DeltaReader(mesh.faceFile, SpilledMesh.FIRST_INDEX + SpilledMesh.INDICES)) {
            for (long number = 1; number <= mesh.faceCount; number++) {
                unreported += visitFace(faces, visitor);
                if (number % FACES_PER_REPORT == 0 || number == mesh.faceCount) {
                    progress.advance(unreported);
                    unreported = 0;
                }
                if (number % FACES_PER_MAPPING == 0) {
                    unmap();
                }
            }
        }
        if (isFirstVisit) {
            cleaner.noteBroken(nonFinite, degenerate, count());
            cleaner.noteRepaired(tangled, MeshCleaner.TANGLED);
        }
        cleaner.noteRepaired(repaired, "corners with non-finite values");
        isFirstVisit = false;
    }

    /** Java gives a mapping back only when it collects it. */
    public void unmap() {
        mesh.remap();
        normalSums.remap();
        System.gc();
    }

    /** A corner's normal, of any length. It is zero where the face's applies. */
    public float[] normal(int corner, float[] xyz) {
        long own = indexOf(corner, NORMAL);
        if (own != SpilledMesh.NONE && hasOwnNormals) {
            return read(mesh.normals, own, xyz, 0);
        }
        return read(normalSums, smooth ? indexOf(corner, POSITION) : SpilledMesh.NONE, xyz, 0);
    }

    public float[] coordinates(int corner, float[] uv) {
        return read(mesh.coordinates, indexOf(corner, COORDINATE), uv, 0);
    }

    /** A corner's linear colour. */
    public float[] color(int corner, float[] rgba) {
        long index = indexOf(corner, COLOR);
        if (index == SpilledMesh.NONE || index >= mesh.colorCount()) {
            Arrays.fill(rgba, 1);
        } else {
            mesh.colorDecoder.accept(read(mesh.colors, index, rgba, Float.NaN));
        }
        for (float value : rgba) {
            if (Float.isNaN(value)) {
                Arrays.fill(rgba, 1);
            }
        }
        return rgba;
    }

    /** Returns the number of its triangles. */
    private int visitFace(DeltaReader faces, Runnable visitor) {
        int count = (int) faces.get(SpilledMesh.CORNERS);
        slot = (int) faces.get(SpilledMesh.SLOT);
        smooth = faces.get(SpilledMesh.SMOOTH) == 1;
        face.clear();
        for (int index = 0; index < count * SpilledMesh.INDICES; index++) {
            face.add(faces.get(SpilledMesh.FIRST_INDEX + index % SpilledMesh.INDICES));
        }
        if (count == 3) {
            visit(0, 1, 2, visitor);
            return 1;
        }
        float[] outline = new float[3 * count];
        for (int corner = 0; corner < count; corner++) {
            readPosition(face.getLong(corner * SpilledMesh.INDICES), outline, 3 * corner);
        }
        Triangulator.Result cut = Triangulator.ofOutline(file, outline);
        tangled += cut.tangled() ? 1 : 0;
        int[] order = cut.corners();
        for (int first = 0; first < order.length; first += 3) {
            visit(order[first], order[first + 1], order[first + 2], visitor);
        }
        return count - 2;
    }

    private void visit(int first, int second, int third, Runnable visitor) {
        corners[0] = first * SpilledMesh.INDICES;
        corners[1] = second * SpilledMesh.INDICES;
        corners[2] = third * SpilledMesh.INDICES;
        for (int corner = 0; corner < 3; corner++) {
            readPosition(indexOf(corner, POSITION), positions, 3 * corner);
        }
        Triangles.addAreaNormal(positions, 0, 1, 2, areaNormal.zero());
        if (!areaNormal.isFinite()) {
            nonFinite++;
        } else if (areaNormal.equals(0, 0, 0)) {
            degenerate++;
        } else {
            for (int index = 0; isFirstVisit && sumsNormals && smooth && index < positions.length; index++) {
                normalSums.increase(3 * indexOf(index / 3, POSITION) + index % 3, (float) areaNormal.get(index % 3));
            }
            visitor.run();
        }
    }

    private long indexOf(int corner, int list) {
        return face.getLong(corners[corner] + list);
    }

    private void readPosition(long vertex, float[] target, int first) {
        for (int axis = 0; axis < 3; axis++) {
            target[first + axis] = isMoved
                    ? (float) (preciseOf(mesh, 3 * vertex + axis) - origin.get(axis))
                    : mesh.positions.get(3 * vertex + axis);
        }
    }

    /** An entry of a list, which is all {@code fallback} if it is absent or not finite. */
    private float[] read(SpilledFloats list, long index, float[] values, float fallback) {
        boolean usable = index != SpilledMesh.NONE;
        for (int component = 0; usable && component < values.length; component++) {
            values[component] = list.get(index * values.length + component);
            usable = Float.isFinite(values[component]);
            repaired += usable ? 0 : 1;
        }
        if (!usable) {
            Arrays.fill(values, fallback);
        }
        return values;
    }

    private static double preciseOf(SpilledMesh mesh, long index) {
        return (double) mesh.positions.get(index)
                + (index < mesh.roundingErrors.size() ? mesh.roundingErrors.get(index) : 0);
    }

    private static Vector3dc originOf(SpilledMesh mesh) {
        long count = mesh.positions.size() / 3;
        int samples = (int) Math.min(count, ORIGIN_SAMPLES);
        Recentring recentring = new Recentring();
        float[] rounded = new float[3 * samples];
        for (int index = 0; index < rounded.length; index++) {
            long vertex = index / 3 * count / samples;
            rounded[index] = recentring.round(index, preciseOf(mesh, 3 * vertex + index % 3));
        }
        recentring.apply(rounded);
        return recentring.origin();
    }
}
