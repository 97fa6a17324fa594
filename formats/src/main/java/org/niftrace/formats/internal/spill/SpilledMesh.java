package org.niftrace.formats.internal.spill;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.VertexColors;

/**
 * A mesh in scratch files, as a reader hands it over: lists of positions, texture coordinates, normals and colours, and faces
 * whose corners index each list. The reader checks the indices. {@link SpilledTriangles} reads it back. For one thread.
 */
public final class SpilledMesh {
    /** The index of a corner that has no entry in a list. It is then white, and without a normal of its own. */
    public static final long NONE = -1;

    // The columns of the file of faces. A face has the first three once, and then the indices of each corner.
    static final int CORNERS = 0;
    static final int SLOT = 1;
    static final int SMOOTH = 2;
    static final int FIRST_INDEX = 3;
    static final int INDICES = 4;

    final Path folder;
    final Path faceFile;
    final SpilledFloats positions;

    /** What rounding the positions to floats lost. The list ends with the last position that lost anything. */
    final SpilledFloats roundingErrors;

    final SpilledFloats coordinates;
    final SpilledFloats normals;
    final SpilledFloats colors;

    long faceCount;
    long triangleCount;
    int highestSlot;
    boolean usesCoordinates;
    boolean usesNormals;
    boolean usesColors;
    boolean hasSmoothFaces;
    boolean hasCornersWithoutNormals;

    /** Some exporters write zeros where they have no normals. */
    boolean hasNonZeroNormals;

    Consumer<float[]> colorDecoder = rgba -> {};

    private final DeltaWriter faces;
    private final LongArrayList face = new LongArrayList();

    /** Its files go into an empty folder. */
    public SpilledMesh(Path folder) {
        this.folder = folder;
        faceFile = folder.resolve("faces");
        faces = new DeltaWriter(faceFile, FIRST_INDEX + INDICES, 1 << 20);
        positions = new SpilledFloats(folder.resolve("positions"));
        roundingErrors = new SpilledFloats(folder.resolve("rounding-errors"));
        coordinates = new SpilledFloats(folder.resolve("coordinates"));
        normals = new SpilledFloats(folder.resolve("normals"));
        colors = new SpilledFloats(folder.resolve("colors"));
    }

    /** This and the other three return the index of what they add. */
    public long addPosition(double x, double y, double z) {
        addRounded(x);
        addRounded(y);
        addRounded(z);
        return positions.size() / 3 - 1;
    }

    /** Here v runs downwards. */
    public long addCoordinates(double u, double v) {
        coordinates.add((float) u);
        coordinates.add((float) v);
        return coordinates.size() / 2 - 1;
    }

    public long addNormal(double x, double y, double z) {
        normals.add((float) x);
        normals.add((float) y);
        normals.add((float) z);
        hasNonZeroNormals |= x != 0 || y != 0 || z != 0;
        return normals.size() / 3 - 1;
    }

    /** Linear, unless {@link #decodeColorsBy} is called. */
    public long addColor(double red, double green, double blue, double alpha) {
        colors.add((float) red);
        colors.add((float) green);
        colors.add((float) blue);
        colors.add((float) alpha);
        return colorCount() - 1;
    }

    public long colorCount() {
        return colors.size() / VertexColors.CHANNELS;
    }

    /** Sets what makes one colour linear, in place. A reader may know that only when it has seen them all. */
    public void decodeColorsBy(Consumer<float[]> decoder) {
        colorDecoder = decoder;
    }

    /** Leaves the mesh without colours, whatever its corners say. */
    public void dropColors() {
        usesColors = false;
    }

    /** A colour's index beyond the list counts as {@link #NONE}. */
    public void addCorner(long position, long coordinate, long normal, long color) {
        face.add(position);
        face.add(coordinate);
        face.add(normal);
        face.add(color);
        usesCoordinates |= coordinate != NONE;
        usesNormals |= normal != NONE;
        hasCornersWithoutNormals |= normal == NONE;
        usesColors |= color != NONE;
    }

    /** Makes a face of the corners added since the last. If it is smooth, those without a normal get their position's mean. */
    public void endFace(int slot, boolean smooth) {
        int corners = face.size() / INDICES;
        if (corners >= 3) {
            faces.put(CORNERS, corners);
            faces.put(SLOT, slot);
            faces.put(SMOOTH, smooth ? 1 : 0);
            for (int index = 0; index < face.size(); index++) {
                faces.put(FIRST_INDEX + index % INDICES, face.getLong(index));
            }
            faceCount++;
            triangleCount += corners - 2;
            highestSlot = Math.max(highestSlot, slot);
            hasSmoothFaces |= smooth;
        }
        face.clear();
    }

    /** Adds a mesh that is in memory. It must be the only content. */
    public void addAll(Mesh mesh) {
        for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
            addPosition(mesh.position(vertex, 0), mesh.position(vertex, 1), mesh.position(vertex, 2));
            if (mesh.hasTextureCoordinates(0)) {
                addCoordinates(mesh.textureCoordinate(0, vertex, 0), mesh.textureCoordinate(0, vertex, 1));
            }
            if (mesh.hasNormals()) {
                addNormal(mesh.normal(vertex, 0), mesh.normal(vertex, 1), mesh.normal(vertex, 2));
            }
            if (mesh.hasColors()) {
                addColor(mesh.color(vertex, 0), mesh.color(vertex, 1), mesh.color(vertex, 2), mesh.color(vertex, 3));
            }
        }
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            for (int corner = 0; corner < 3; corner++) {
                int vertex = mesh.vertex(triangle, corner);
                addCorner(
                        vertex,
                        mesh.hasTextureCoordinates(0) ? vertex : NONE,
                        mesh.hasNormals() ? vertex : NONE,
                        mesh.hasColors() ? vertex : NONE);
            }
            endFace(mesh.materialSlot(triangle), false);
        }
    }

    /** Ends the writing. */
    void finish() {
        faces.flush();
        remap();
    }

    void remap() {
        Stream.of(positions, roundingErrors, coordinates, normals, colors).forEach(SpilledFloats::remap);
    }

    private void addRounded(double coordinate) {
        float rounded = (float) coordinate;
        if (rounded != coordinate && Float.isFinite(rounded)) {
            roundingErrors.padTo(positions.size());
            roundingErrors.add((float) (coordinate - rounded));
        }
        positions.add(rounded);
    }
}
