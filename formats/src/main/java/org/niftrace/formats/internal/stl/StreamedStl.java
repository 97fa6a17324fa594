package org.niftrace.formats.internal.stl;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.spill.SpilledMesh;
import org.niftrace.formats.internal.spill.StreamedFormat;
import org.niftrace.formats.internal.text.WordCounts;

/** Reads an STL file of any size as {@link StlReader} does. */
public final class StreamedStl implements StreamedFormat {
    @Override
    public long estimateTriangles(Path file) {
        try {
            BinaryStl binary = new BinaryStl(file);
            return binary.isBinary() ? binary.count() : WordCounts.estimate(file, "facet", words -> 1);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    @Override
    public List<String> spill(Path file, SpilledMesh mesh, ProgressListener listener) {
        Int2LongMap palette = new Int2LongOpenHashMap();
        FacetSink sink = (corners, color) -> {
            long index = palette.computeIfAbsent(color, (int added) -> addColor(mesh, added));
            for (int start = 0; start < corners.length; start += 3) {
                long position = mesh.addPosition(corners[start], corners[start + 1], corners[start + 2]);
                mesh.addCorner(position, SpilledMesh.NONE, SpilledMesh.NONE, index);
            }
            mesh.endFace(0, false);
        };
        try {
            BinaryStl binary = new BinaryStl(file);
            if (binary.isBinary()) {
                binary.read(sink, listener);
            } else {
                AsciiStl.read(file, sink, listener);
            }
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
        if (palette.size() == 1 && palette.containsKey(FacetSink.NO_COLOR)) {
            mesh.dropColors();
        }
        return List.of();
    }

    @Override
    public List<Material> materials(
            Path file, List<String> names, Mesh mesh, TextureFiles textures, ProgressListener listener) {
        return List.of(mesh.hasColors() ? VertexColors.WHITE : Material.DEFAULT);
    }

    private static long addColor(SpilledMesh mesh, int packed) {
        Rgb color = packed == FacetSink.NO_COLOR ? Material.DEFAULT.baseColor() : VertexColors.ofSrgb(packed);
        return mesh.addColor(color.red(), color.green(), color.blue(), 1);
    }
}
