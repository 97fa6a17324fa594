package org.niftrace.formats.internal.spill;

import java.nio.file.Path;
import java.util.List;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.TextureFiles;

/** A mesh format that can be read without holding the mesh. */
public interface StreamedFormat {
    /** About how many triangles a file has, found without reading all of it; 0 if it holds no mesh. */
    long estimateTriangles(Path file);

    /** What else, besides the file's bytes, decides what {@link #spill} gives. */
    default String otherInputs(Path file) {
        return "";
    }

    /** Reads the geometry. Returns the names from it that {@link #materials} needs, so that it need not be read again. */
    List<String> spill(Path file, SpilledMesh mesh, ProgressListener listener);

    /** A material for each of the mesh's slots. */
    List<Material> materials(
            Path file, List<String> names, Mesh mesh, TextureFiles textures, ProgressListener listener);
}
