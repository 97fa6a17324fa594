package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import java.util.Arrays;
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
        positions = route(3, find("x"), find("y"), find("z"));
        if (positions.length == 0) {
            throw new BadInputException(file, "the vertices lack one of the properties x, y and z");
        }
        normals = route(3, find("nx", "normal_x"), find("ny", "normal_y"), find("nz", "normal_z"));
        textureCoordinates =
                route(2, find("u", "s", "texture_u", "texture_s"), find("v", "t", "texture_v", "texture_t"));
        channels = PlyColors.of(element);
        colors = route(VertexColors.CHANNELS, channels.red(), channels.green(), channels.blue());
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

    private int find(String... names) {
        return element.indexOf(false, names);
    }

    /** Makes the array that the properties go to, which is empty unless the file has all of them. */
    private float[] route(int width, int... sources) {
        if (Arrays.stream(sources).anyMatch(source -> source < 0)) {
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
