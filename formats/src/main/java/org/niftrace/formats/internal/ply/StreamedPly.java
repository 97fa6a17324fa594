package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import java.util.List;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.spill.SpilledMesh;
import org.niftrace.formats.internal.spill.StreamedFormat;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.LineScanner;

/** Reads a PLY mesh of any size as {@link PlyReader} does. */
public final class StreamedPly implements StreamedFormat {
    @Override
    public long estimateTriangles(Path file) {
        PlyHeader header = headerOf(file);
        long vertices = header.find("vertex").map(PlyElement::count).orElse(0);
        if (PlySplats.areIn(header)) {
            return 0;
        }
        // A surface has about two triangles a vertex, or one quad.
        return header.find(PlyFaces.POLYGONS)
                .map(faces ->
                        (Math.round((double) faces.count() / Math.max(vertices, 1)) == 1 ? 2L : 1L) * faces.count())
                .or(() -> header.find(PlyFaces.STRIPS).map(strips -> 2 * vertices))
                .orElse(0L);
    }

    /** A face shows its colours only if its texture is missing. */
    @Override
    public String otherInputs(Path file) {
        return headerOf(file).texturesFoundBeside(file).toString();
    }

    @Override
    public List<String> spill(Path file, SpilledMesh mesh, ProgressListener listener) {
        PlySpiller spiller = new PlySpiller(file, headerOf(file), mesh, listener);
        boolean inOnePass = spiller.hasVerticesFirst();
        for (int pass = inOnePass ? 1 : 0; pass < 2; pass++) {
            try (ByteSource source = new ByteSource(file, listener)) {
                LineScanner lines = new LineScanner(source, false);
                PlyRecords records = PlyRecords.after(PlyHeader.read(lines, source), lines, source);
                spiller.read(records, inOnePass || pass == 0, pass == 1);
                if (pass == 1) {
                    PlyReader.warnOfRest(source, listener);
                }
            }
        }
        return List.of();
    }

    @Override
    public List<Material> materials(
            Path file, List<String> names, Mesh mesh, TextureFiles textures, ProgressListener listener) {
        return new PlyObjectBuilder(file, headerOf(file).textures(), textures, listener).materialsOf(mesh);
    }

    private static PlyHeader headerOf(Path file) {
        try (ByteSource source = new ByteSource(file, ProgressListener.NONE)) {
            return PlyHeader.read(new LineScanner(source, false), source);
        }
    }
}
