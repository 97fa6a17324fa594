package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.Recentring;
import org.niftrace.formats.internal.geometry.TextureFiles;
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
            PlyRecords records = PlyRecords.after(header, lines, source);
            if (PlySplats.areIn(header)) {
                SplatCollector splats = PlySplats.read(file, header, records);
                warnOfRest(source, listener);
                return splats.finish(listener);
            }
            Recentring recentring = new Recentring();
            PlyFaceValues values = faceValuesOf(file, header, listener);
            RawMesh raw = readElements(source, header, records, recentring, values);
            warnOfRest(source, listener);
            PlyObjectBuilder builder =
                    new PlyObjectBuilder(file, header.textures(), new TextureFiles(listener), listener);
            return recentring.place(values == null ? builder.objectOf(raw) : builder.objectOf(raw, values));
        }
    }

    private static RawMesh readElements(
            ByteSource source,
            PlyHeader header,
            PlyRecords records,
            Recentring recentring,
            @Nullable PlyFaceValues values) {
        Path file = source.file;
        PlyElement vertexElement = verticesOfMesh(file, header);
        PlyVertices vertices = new PlyVertices(file, vertexElement, recentring);
        int declared = header.find(PlyFaces.POLYGONS).map(PlyElement::count).orElse(0);
        long plausible = Math.min(source.size() / MIN_TRIANGLE_BYTES, Mesh.MAX_TRIANGLES);
        Polygons polygons = new Polygons(file, (int) Math.min(declared, plausible));
        PlyFaces faces = new PlyFaces(records, vertexElement.count(), polygons, () -> {});
        for (PlyElement element : header.elements()) {
            switch (element.count() == 0 ? "" : element.name()) {
                case "vertex" -> vertices.read(records);
                case PlyFaces.POLYGONS, PlyFaces.STRIPS -> faces.read(element, values);
                default -> records.skipAll(element);
            }
        }
        return vertices.withFaces(polygons);
    }

    /** Fails unless the file has faces, and one element of vertices. */
    static PlyElement verticesOfMesh(Path file, PlyHeader header) {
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
        return vertexElement;
    }

    static void warnOfRest(ByteSource source, ProgressListener listener) {
        if (source.skipRest()) {
            listener.warning(
                    source.file + ": ignored the data after the last record; the header's counts may be too low");
        }
    }

    /** Null if the faces have nothing of their own that is read. */
    static @Nullable PlyFaceValues faceValuesOf(Path file, PlyHeader header, ProgressListener listener) {
        List<PlyElement> elements = header.elements().stream()
                .filter(element -> element.count() > 0
                        && List.of(PlyFaces.POLYGONS, PlyFaces.STRIPS).contains(element.name()))
                .toList();
        if (elements.stream().anyMatch(element -> element.indexOf(true, "color") >= 0)) {
            listener.warning(file + ": ignored the faces' lists of colours");
        }
        if (elements.stream().noneMatch(PlyFaceValues::areIn)) {
            return null;
        }
        if (elements.size() > 1 || elements.get(0).name().equals(PlyFaces.STRIPS)) {
            listener.warning(
                    file
                            + ": ignored the colours and textures of faces, because the file has strips or several face elements");
            return null;
        }
        return new PlyFaceValues(elements.get(0));
    }
}
