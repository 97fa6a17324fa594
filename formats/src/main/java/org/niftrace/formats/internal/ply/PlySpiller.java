package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.spill.SpilledMesh;

/** Hands the elements of a PLY mesh to a {@link SpilledMesh}, with the colours and slots that {@link PlyObjectBuilder} would choose. */
final class PlySpiller {
    private static final int FACES_PER_BATCH = 1 << 14;

    private final PlyHeader header;
    private final SpilledMesh mesh;
    private final PlyElement vertices;
    private final PlyVertexLayout layout;
    private final @Nullable PlyFaceValues values;
    private final PlyObjectBuilder builder;
    private final Polygons batch;
    private final boolean mapped;
    private final BitSet foundTextures;
    private final PlyColorSummary vertexColors = new PlyColorSummary();
    private final PlyColorSummary faceColors = new PlyColorSummary();

    private long unnamedTextures;
    private boolean hasTexturedFaces;

    PlySpiller(Path file, PlyHeader header, SpilledMesh mesh, ProgressListener listener) {
        this.header = header;
        this.mesh = mesh;
        vertices = PlyReader.verticesOfMesh(file, header);
        layout = PlyVertexLayout.of(file, vertices);
        values = PlyReader.faceValuesOf(file, header, listener);
        builder = new PlyObjectBuilder(file, header.textures(), new TextureFiles(listener), listener);
        foundTextures = header.texturesFoundBeside(file);
        batch = new Polygons(file, FACES_PER_BATCH);
        mapped = layout.coordinates().length > 0 || (values != null && values.hasCoordinates());
    }

    /** The vertices must be spilled first, so a file that has them after its faces is read in two passes. */
    void read(PlyRecords records, boolean readsVertices, boolean readsFaces) {
        PlyFaces faces = new PlyFaces(records, vertices.count(), batch, () -> {
            if (batch.count() == FACES_PER_BATCH) {
                spillBatch();
            }
        });
        for (PlyElement element : header.elements()) {
            String name = element.count() == 0 ? "" : element.name();
            if (readsVertices && name.equals("vertex")) {
                readVertices(records);
            } else if (readsFaces && (name.equals(PlyFaces.POLYGONS) || name.equals(PlyFaces.STRIPS))) {
                faces.read(element, values);
            } else {
                records.skipAll(element);
            }
        }
        if (readsFaces) {
            finish();
        }
    }

    boolean hasVerticesFirst() {
        return header.elements().stream()
                .takeWhile(element -> !element.equals(vertices))
                .noneMatch(
                        element -> List.of(PlyFaces.POLYGONS, PlyFaces.STRIPS).contains(element.name()));
    }

    private void finish() {
        spillBatch();
        float[] ofFaces = faceColors.first();
        float[] ofVertices = vertexColors.first();
        if (ofFaces != null
                && ofVertices != null
                && showsFaceColors()
                && PlyObjectBuilder.areUnset(ofFaces, faceColors.varies())) {
            layout.colors().decode(ofVertices, vertexColors.hasByteLevels());
            mesh.decodeColorsBy(color -> System.arraycopy(ofVertices, 0, color, 0, color.length));
        } else if (values != null && showsFaceColors()) {
            PlyColors channels = values.channels();
            mesh.decodeColorsBy(color -> channels.decode(color, faceColors.hasByteLevels()));
        } else {
            mesh.decodeColorsBy(color -> layout.colors().decode(color, vertexColors.hasByteLevels()));
        }
        if (vertexColors.varies() && faceColors.varies()) {
            builder.noteFaceColorsLeftOut();
        }
        if (hasTexturedFaces && (vertexColors.varies() || faceColors.varies())) {
            builder.noteColorsUnderTextures();
        }
        builder.warnOfUnusedTextures(mapped, values != null && values.hasNumbers());
        builder.warnOfUnnamed(unnamedTextures);
    }

    /** Colours that vary over the vertices win. Whether those of the faces were ever set is known only in {@link #finish}. */
    private boolean showsFaceColors() {
        return values != null && values.channels().exist() && !vertexColors.varies();
    }

    private void readVertices(PlyRecords records) {
        PlyProperty[] properties = vertices.properties().toArray(new PlyProperty[0]);
        double[] row = new double[properties.length];
        int[] position = layout.position();
        int[] normal = layout.normal();
        int[] coordinates = layout.coordinates();
        int[] channels = layout.color();
        float[] color = new float[VertexColors.CHANNELS];
        records.forEach(vertices, vertex -> {
            for (int index = 0; index < properties.length; index++) {
                if (properties[index].isList()) {
                    records.skip(properties[index]);
                } else {
                    row[index] = records.next(properties[index].type());
                }
            }
            mesh.addPosition(row[position[0]], row[position[1]], row[position[2]]);
            if (normal.length > 0) {
                mesh.addNormal(row[normal[0]], row[normal[1]], row[normal[2]]);
            }
            if (coordinates.length > 0) {
                // PLY's v runs upwards, and a texture's runs downwards.
                mesh.addCoordinates(row[coordinates[0]], 1 - row[coordinates[1]]);
            }
            if (channels.length > 0) {
                for (int channel = 0; channel < channels.length; channel++) {
                    color[channel] = (float) row[channels[channel]];
                }
                color[VertexColors.ALPHA] = layout.colors().alpha() < 0
                        ? 1
                        : (float) row[layout.colors().alpha()];
                vertexColors.add(color);
                addColor(color);
            }
        });
    }

    private long addColor(float[] color) {
        return mesh.addColor(color[0], color[1], color[2], color[VertexColors.ALPHA]);
    }

    private void spillBatch() {
        float[] coordinates = values == null ? new float[0] : values.cornerCoordinates();
        float[] batchColors = values != null && values.channels().exist() ? values.rawColors() : new float[0];
        for (int face = 0; face < batch.count(); face++) {
            int slot = 0;
            boolean textured = false;
            if (values != null && mapped) {
                unnamedTextures +=
                        values.textureNumber(face) >= header.textures().size() ? 1 : 0;
                slot = builder.slotOf(values.textureNumber(face));
                textured = foundTextures.get(slot);
            }
            hasTexturedFaces |= textured;
            long faceColor = SpilledMesh.NONE;
            if (batchColors.length > 0) {
                float[] color = Arrays.copyOfRange(
                        batchColors, VertexColors.CHANNELS * face, VertexColors.CHANNELS * (face + 1));
                faceColors.add(color);
                faceColor = showsFaceColors() && !textured ? addColor(color) : SpilledMesh.NONE;
            }
            boolean ofVertices = layout.colors().exist() && !showsFaceColors() && !textured;
            for (int corner = batch.start(face); corner < batch.end(face); corner++) {
                int vertex = batch.vertex(corner);
                long coordinate = coordinates.length > 0
                        ? mesh.addCoordinates(coordinates[2 * corner], coordinates[2 * corner + 1])
                        : mapped ? vertex : SpilledMesh.NONE;
                mesh.addCorner(
                        vertex,
                        coordinate,
                        layout.normal().length > 0 ? vertex : SpilledMesh.NONE,
                        ofVertices ? vertex : faceColor);
            }
            mesh.endFace(slot, true);
        }
        batch.clear();
        if (values != null) {
            values.clear();
        }
    }
}
