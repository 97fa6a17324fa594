package org.niftrace.formats.internal.stl;

import java.io.IOException;
import java.nio.file.Path;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.geometry.DistinctVertices;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.Recentring;
import org.niftrace.formats.internal.geometry.VertexColors;

/** Reads an STL file as one flat-shaded object, and welds the corners that its facets share. */
public final class StlReader {
    // A vertex is its position as floats, its colour, which a float holds exactly, and the position's rounding error.
    private static final int COLOR = 3;
    private static final int ERROR = 4;

    private final Path file;
    private final boolean isRounded;
    private final float[] vertex;
    private final DistinctVertices vertices;
    private final Polygons polygons;
    private boolean hasColors;

    private StlReader(Path file, boolean isRounded) {
        this.file = file;
        this.isRounded = isRounded;
        vertex = new float[isRounded ? ERROR + 3 : ERROR];
        vertices = new DistinctVertices(vertex.length);
        polygons = new Polygons(file, 0);
    }

    public static Instance read(Path file, ProgressListener listener) {
        try {
            BinaryStl binary = new BinaryStl(file);
            boolean isText = !binary.isBinary();
            if (!isText && binary.count() > Mesh.MAX_TRIANGLES) {
                throw Polygons.tooLarge(file);
            }
            StlReader reader = new StlReader(file, isText);
            if (isText) {
                AsciiStl.read(file, reader::addFacet, listener);
            } else {
                binary.read(reader::addFacet, listener);
            }
            return reader.finish(listener);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private void addFacet(double[] corners, int color) {
        hasColors |= color != FacetSink.NO_COLOR;
        vertex[COLOR] = color;
        for (int start = 0; start < corners.length; start += 3) {
            for (int axis = 0; axis < 3; axis++) {
                vertex[axis] = (float) corners[start + axis];
                if (isRounded) {
                    vertex[ERROR + axis] = (float) (corners[start + axis] - vertex[axis]);
                }
            }
            polygons.addCorner(vertices.number(vertex));
        }
        polygons.endFace();
    }

    private Instance finish(ProgressListener listener) {
        Recentring recentring = new Recentring();
        float[] positions = new float[3 * vertices.count()];
        for (int index = 0; index < positions.length; index++) {
            double error = isRounded ? vertices.get(index / 3, ERROR + index % 3) : 0;
            double rounded = vertices.get(index / 3, index % 3);
            positions[index] = recentring.round(index, error == 0 ? rounded : rounded + error);
        }
        recentring.apply(positions);
        float[] none = {};
        RawMesh raw = new RawMesh(polygons, positions, none, none, hasColors ? colors() : none, new int[0], false);
        return recentring.place(SceneObject.of(
                String.valueOf(file.getFileName()),
                MeshCleaner.clean(file, raw, listener),
                hasColors ? VertexColors.WHITE : Material.DEFAULT));
    }

    private float[] colors() {
        float[] colors = new float[VertexColors.CHANNELS * vertices.count()];
        for (int index = 0; index < vertices.count(); index++) {
            int color = (int) vertices.get(index, COLOR);
            VertexColors.setOpaque(
                    colors,
                    index,
                    color == FacetSink.NO_COLOR ? Material.DEFAULT.baseColor() : VertexColors.ofSrgb(color));
        }
        return colors;
    }
}
