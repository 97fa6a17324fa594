package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.Recentring;
import org.niftrace.formats.internal.geometry.VertexColors;

/** Gathers the vertex element's properties by name into a mesh's arrays. */
final class PlyVertices {

    private final PlyElement element;
    private final Recentring recentring;
    private final PlyProperty[] properties;
    private final @Nullable Destination[] destinations;
    private final float[] positions;
    private final float[] normals;
    private final float[] textureCoordinates;
    private final float[] colors;
    private final PlyColors channels;

    PlyVertices(Path file, PlyElement element, Recentring recentring) {
        if (element.count() > RawMesh.MAX_VERTICES) {
            throw new BadInputException(file, "the mesh is over the limit of " + RawMesh.MAX_VERTICES + " vertices");
        }
        this.element = element;
        this.recentring = recentring;
        properties = element.properties().toArray(new PlyProperty[0]);
        destinations = new Destination[properties.length];
        PlyVertexLayout layout = PlyVertexLayout.of(file, element);
        positions = route(3, layout.position());
        normals = route(3, layout.normal());
        textureCoordinates = route(2, layout.coordinates());
        channels = layout.colors();
        colors = route(VertexColors.CHANNELS, layout.color());
        if (channels.exist() && channels.alpha() >= 0) {
            destinations[channels.alpha()] = new Destination(colors, VertexColors.CHANNELS, VertexColors.ALPHA);
        }
    }

    void read(PlyRecords records) {
        records.forEach(element, vertex -> readVertex(records, vertex));
        recentring.apply(positions);
        // PLY's v runs upwards, and a texture's runs downwards.
        for (int index = 1; index < textureCoordinates.length; index += 2) {
            textureCoordinates[index] = 1 - textureCoordinates[index];
        }
        if (colors.length > 0) {
            channels.decode(colors);
        }
    }

    RawMesh withFaces(Polygons faces) {
        return new RawMesh(faces, positions, normals, textureCoordinates, colors, new int[0], true);
    }

    private void readVertex(PlyRecords records, int vertex) {
        for (int index = 0; index < properties.length; index++) {
            Destination destination = destinations[index];
            if (destination == null) {
                records.skip(properties[index]);
            } else {
                double value = records.next(properties[index].type());
                int place = destination.place(vertex);
                destination.values()[place] =
                        destination.values() == positions ? recentring.round(place, value) : (float) value;
            }
        }
    }

    /** Makes the array that the properties go to, which is empty unless the file has all of them. */
    private float[] route(int width, int[] sources) {
        if (sources.length == 0) {
            return new float[0];
        }
        float[] values = new float[width * element.count()];
        for (int offset = 0; offset < sources.length; offset++) {
            destinations[sources[offset]] = new Destination(values, width, offset);
        }
        return values;
    }

    private record Destination(float[] values, int width, int offset) {
        int place(int vertex) {
            return width * vertex + offset;
        }
    }
}
