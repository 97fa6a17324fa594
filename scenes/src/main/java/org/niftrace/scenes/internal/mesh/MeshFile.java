package org.niftrace.scenes.internal.mesh;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.SceneObject;

/** The {@code .nifmesh} format, which keeps a mesh bit for bit. docs/converting.md gives its layout. */
public final class MeshFile {
    public static final String EXTENSION = "nifmesh";

    /** Enough for triangles that share none, and few enough for an array of four floats each. */
    static final int MAX_VERTICES = 3 * Mesh.MAX_TRIANGLES;

    private static final byte[] MAGIC = "NIFMESH\n".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = MAGIC.length + 4 * Integer.BYTES;

    /** Follows the bits of the vertex attributes. */
    private static final int SLOTS_BIT = 1 << VertexAttribute.values().length;

    /** What the header says; {@code contents} has a bit for each optional array. */
    private record Layout(int vertices, int triangles, int contents) {
        static Layout of(Mesh mesh) {
            int attributes = Stream.of(VertexAttribute.values())
                    .filter(attribute -> attribute.isIn(mesh))
                    .mapToInt(Layout::bit)
                    .sum();
            return new Layout(
                    mesh.vertexCount(), mesh.triangleCount(), attributes | (mesh.materialCount() > 1 ? SLOTS_BIT : 0));
        }

        List<VertexAttribute> attributes() {
            return Stream.of(VertexAttribute.values())
                    .filter(attribute -> (contents & bit(attribute)) != 0)
                    .toList();
        }

        boolean hasSlots() {
            return (contents & SLOTS_BIT) != 0;
        }

        int cornerBytes() {
            return vertices <= 1 << Short.SIZE ? Short.BYTES : Integer.BYTES;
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
            long vertexFloats = 3L
                    + attributes().stream()
                            .mapToInt(attribute -> attribute.width)
                            .sum();
            long triangleBytes = 3L * cornerBytes() + (hasSlots() ? Short.BYTES : 0);
            return HEADER_BYTES + vertexFloats * Float.BYTES * vertices + triangleBytes * triangles + Integer.BYTES;
        }

        @SuppressWarnings("EnumOrdinal") // The attributes are declared in the format's order.
        private static int bit(VertexAttribute attribute) {
            return 1 << attribute.ordinal();
        }
    }

    private MeshFile() {}

    public static void write(Mesh mesh, OutputStream stream) throws IOException {
        CheckedOutputStream checked = new CheckedOutputStream(stream, new CRC32C());
        NumberWriter numbers = new NumberWriter(checked);
        Layout layout = Layout.of(mesh);
        checked.write(MAGIC);
        for (int value : new int[] {VERSION, layout.vertices, layout.triangles, layout.contents}) {
            numbers.putInt(value);
        }
        for (int index = 0; index < 3 * layout.vertices; index++) {
            numbers.putFloat(mesh.position(index / 3, index % 3));
        }
        for (int index = 0; index < 3 * layout.triangles; index++) {
            numbers.put(mesh.vertex(index / 3, index % 3), layout.cornerBytes());
        }
        for (VertexAttribute attribute : layout.attributes()) {
            for (int index = 0; index < attribute.width * layout.vertices; index++) {
                numbers.putFloat(attribute.get(mesh, index / attribute.width, index % attribute.width));
            }
        }
        for (int triangle = 0; layout.hasSlots() && triangle < layout.triangles; triangle++) {
            numbers.put(mesh.materialSlot(triangle), Short.BYTES);
        }
        numbers.flush();
        numbers.putInt((int) checked.getChecksum().getValue());
        numbers.flush();
    }

    /** The file holds no materials, so each slot gets the default one. */
    public static SceneObject read(Path file, ProgressListener listener) {
        long size = InputFiles.requireContent(file);
        try (CheckedInputStream stream = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            if (!Arrays.equals(stream.readNBytes(MAGIC.length), MAGIC)) {
                throw new BadInputException(file, "this is not a niftrace mesh");
            }
            NumberReader numbers = new NumberReader(stream, listener);
            Mesh mesh = readArrays(numbers, readLayout(file, size, numbers));
            int checksum = (int) stream.getChecksum().getValue();
            if (numbers.integers(1, Integer.BYTES)[0] != checksum) {
                throw corrupt(file, "its checksum does not match");
            }
            List<Material> materials = Collections.nCopies(mesh.materialCount(), Material.DEFAULT);
            return new SceneObject(String.valueOf(file.getFileName()), mesh, materials, Representation.AUTOMATIC, null);
        } catch (IllegalArgumentException invalid) {
            throw corrupt(file, String.valueOf(invalid.getMessage()));
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private static Layout readLayout(Path file, long size, NumberReader numbers) throws IOException {
        int version = numbers.integers(1, Integer.BYTES)[0];
        if (version > VERSION) {
            throw new BadInputException(
                    file,
                    "the mesh is version " + version + ", but this niftrace reads version " + VERSION
                            + "; update niftrace");
        }
        int[] counts = numbers.integers(3, Integer.BYTES);
        Layout layout = new Layout(counts[0], counts[1], counts[2]);
        Checks.require(version == VERSION && layout.isPossible(), "its header is not valid");
        Checks.require(size == layout.fileBytes(), "it has " + size + " bytes instead of " + layout.fileBytes());
        return layout;
    }

    private static Mesh readArrays(NumberReader numbers, Layout layout) throws IOException {
        Mesh.Builder mesh = Mesh.builder(
                numbers.floats(3 * layout.vertices), numbers.integers(3 * layout.triangles, layout.cornerBytes()));
        for (VertexAttribute attribute : layout.attributes()) {
            attribute.set(mesh, numbers.floats(attribute.width * layout.vertices));
        }
        if (layout.hasSlots()) {
            mesh.materialSlots(numbers.integers(layout.triangles, Short.BYTES));
        }
        return mesh.build();
    }

    private static BadInputException corrupt(Path file, String cause) {
        return new BadInputException(file, "the mesh is cut off or corrupt: " + cause + "; convert its source again");
    }
}
