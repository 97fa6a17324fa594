package org.niftrace.formats.internal.ply;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Optional;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.Recentring;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.splat.SplatCollector;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.LineScanner;

/** Reads a PLY mesh, or splats, in one pass, in ASCII or in either byte order. */
public final class PlyReader {
    /** A length and three vertex numbers of one byte each. */
    private static final int MIN_TRIANGLE_BYTES = 4;

    private PlyReader() {}

    public static Instance read(Path file, ProgressListener listener) {
        try (ByteSource source = new ByteSource(file, listener)) {
            LineScanner lines = new LineScanner(source, false);
            PlyHeader header = PlyHeader.read(lines, source);
            ByteOrder order = header.order();
            PlyRecords records = order == null ? new PlyRecords.Ascii(lines) : new PlyRecords.Binary(source, order);
            if (PlySplats.areIn(header)) {
                SplatCollector splats = PlySplats.read(file, header, records);
                warnOfRest(source, listener);
                return splats.finish(listener);
            }
            Recentring recentring = new Recentring();
            RawMesh raw = readElements(source, header, records, recentring);
            warnOfRest(source, listener);
            warnOfFaceProperties(file, header, listener);
            Mesh mesh = MeshCleaner.clean(file, raw, listener);
            return recentring.place(
                    SceneObject.of(String.valueOf(file.getFileName()), mesh, material(file, header, mesh, listener)));
        }
    }

    private static RawMesh readElements(
            ByteSource source, PlyHeader header, PlyRecords records, Recentring recentring) {
        Path file = source.file;
        if (header.find(PlyFaces.POLYGONS).isEmpty()
                && header.find(PlyFaces.STRIPS).isEmpty()) {
            throw new BadInputException(
                    file, "the file has no faces; a point cloud is neither a mesh nor Gaussian splats");
        }
        PlyElement vertexElement =
                header.find("vertex").orElseThrow(() -> new BadInputException(file, "the file has no vertices"));
        if (header.elements().stream()
                        .filter(element -> element.name().equals("vertex"))
                        .count()
                > 1) {
            throw new BadInputException(file, "the header has more than one vertex element");
        }
        PlyVertices vertices = new PlyVertices(file, vertexElement, recentring);
        int declared = header.find(PlyFaces.POLYGONS).map(PlyElement::count).orElse(0);
        long plausible = Math.min(source.size() / MIN_TRIANGLE_BYTES, Mesh.MAX_TRIANGLES);
        Polygons polygons = new Polygons(file, (int) Math.min(declared, plausible));
        PlyFaces faces = new PlyFaces(records, vertexElement.count(), polygons);
        for (PlyElement element : header.elements()) {
            switch (element.count() == 0 ? "" : element.name()) {
                case "vertex" -> vertices.read(records);
                case PlyFaces.POLYGONS, PlyFaces.STRIPS -> faces.read(element);
                default -> records.skipAll(element);
            }
        }
        return vertices.withFaces(polygons);
    }

    private static void warnOfRest(ByteSource source, ProgressListener listener) {
        if (source.skipRest()) {
            listener.warning(
                    source.file + ": ignored the data after the last record; the header's counts may be too low");
        }
    }

    private static void warnOfFaceProperties(Path file, PlyHeader header, ProgressListener listener) {
        header.find(PlyFaces.POLYGONS)
                .filter(faces -> faces.indexOf(false, "red") >= 0 || faces.indexOf(true, "texcoord") >= 0)
                .ifPresent(faces -> listener.warning(file
                        + ": ignored the colours or texture coordinates of faces; only those of vertices are read"));
    }

    private static Material material(Path file, PlyHeader header, Mesh mesh, ProgressListener listener) {
        return Optional.ofNullable(header.texture())
                .filter(name -> mesh.hasTextureCoordinates(0))
                .flatMap(name -> new TextureFiles(listener).load(file, name))
                .map(bitmap -> VertexColors.WHITE.toBuilder()
                        .baseColorTexture(Texture.of(bitmap))
                        .build())
                .orElse(mesh.hasColors() ? VertexColors.WHITE : Material.DEFAULT);
    }
}
