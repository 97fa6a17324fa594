package org.niftrace.scenes.internal.mesh;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.NumberWriter;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.paged.PagedMeshFile;

/**
 * The {@code .nifmesh} format, which keeps every triangle bit for bit, in the order that the rasterizer reads.
 * docs/formats.md gives its layout. A paged mesh has version 2, a {@link PagedMeshFile}.
 */
public final class NifmeshFile {
    public static final String EXTENSION = "nifmesh";

    private NifmeshFile() {}

    public static void write(Mesh mesh, OutputStream stream) throws IOException {
        Optional<PageTree> paged = PageTree.of(mesh);
        if (paged.isPresent()) {
            paged.get().file.copyTo(stream);
            return;
        }
        ClusteredMesh clustered = ClusteredMesh.of(mesh);
        Clusters clusters = clustered.clusters;
        NifmeshLayout layout = NifmeshLayout.of(clustered);
        if (!layout.isPossible()) {
            throw new BadInputException("a converted mesh can have " + NifmeshLayout.MAX_VERTICES
                    + " vertices, but one needs " + layout.vertices() + "; split it");
        }
        CheckedOutputStream checked = new CheckedOutputStream(stream, new CRC32C());
        NumberWriter numbers = new NumberWriter(checked);
        checked.write(NifmeshLayout.MAGIC);
        for (int value : new int[] {NifmeshLayout.VERSION, layout.vertices(), layout.triangles(), layout.contents()}) {
            numbers.putInt(value);
        }
        for (int cluster = 0; cluster < clusters.count(); cluster++) {
            numbers.putInt(clusters.firstVertex(cluster + 1) - clusters.firstVertex(cluster));
        }
        writeVertices(clustered, layout, numbers);
        for (int place = 0; place < layout.slots(); place++) {
            numbers.put(mesh.materialSlot(clustered.triangleAt(place)), Short.BYTES);
        }
        for (int index = 0; index < 3 * layout.triangles(); index++) {
            numbers.put(clusters.corner(index / 3, index % 3), Byte.BYTES);
        }
        numbers.flush();
        numbers.putInt((int) checked.getChecksum().getValue());
        numbers.flush();
    }

    /** The file holds no materials, so each slot gets the default one. It must not change while the mesh is in use. */
    public static SceneObject read(Path file, ProgressListener listener) {
        long size = InputFiles.requireContent(file);
        try (FileChannel channel = InputFiles.openChannel(file)) {
            SectionReader sections = new SectionReader(channel, listener);
            int version = readVersion(file, sections);
            Mesh mesh = version == PagedMeshFile.VERSION
                    ? PagedMeshFile.open(file).toTree().toMesh()
                    : readWhole(version, size, sections);
            List<Material> materials = Collections.nCopies(mesh.materialCount(), Material.DEFAULT);
            return SceneObject.of(String.valueOf(file.getFileName()), mesh, materials);
        } catch (IllegalArgumentException invalid) {
            throw new BadInputException(
                    file, "the mesh is cut off or corrupt: " + invalid.getMessage() + "; convert its source again");
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private static void writeVertices(ClusteredMesh clustered, NifmeshLayout layout, NumberWriter numbers)
            throws IOException {
        Mesh mesh = clustered.mesh;
        for (int index = 0; index < 3 * layout.vertices(); index++) {
            numbers.putFloat(mesh.position(clustered.vertexAt(index / 3), index % 3));
        }
        for (VertexAttribute attribute : VertexAttribute.values()) {
            for (int index = 0; index < layout.floatsOf(attribute); index++) {
                numbers.putFloat(
                        attribute.get(mesh, clustered.vertexAt(index / attribute.width), index % attribute.width));
            }
        }
    }

    private static int readVersion(Path file, SectionReader sections) throws IOException {
        if (!sections.copy(NifmeshLayout.MAGIC.length).equals(ByteBuffer.wrap(NifmeshLayout.MAGIC))) {
            throw new BadInputException(file, "this is not a niftrace mesh");
        }
        int version = sections.copy(Integer.BYTES).getInt();
        if (version > PagedMeshFile.VERSION) {
            throw new BadInputException(
                    file,
                    "the mesh is version " + version + ", but this niftrace reads up to " + PagedMeshFile.VERSION
                            + "; update niftrace");
        }
        return version;
    }

    private static Mesh readWhole(int version, long size, SectionReader sections) throws IOException {
        ByteBuffer counts = sections.copy(3 * Integer.BYTES);
        NifmeshLayout layout = new NifmeshLayout(counts.getInt(), counts.getInt(), counts.getInt());
        Checks.require(version == NifmeshLayout.VERSION && layout.isPossible(), "its header is not valid");
        Checks.require(size == layout.fileBytes(), "it has " + size + " bytes instead of " + layout.fileBytes());
        Mesh mesh = new NifmeshReader(sections, layout).read();
        int checksum = sections.checksum();
        Checks.require(sections.copy(Integer.BYTES).getInt() == checksum, "its checksum does not match");
        return mesh;
    }
}
