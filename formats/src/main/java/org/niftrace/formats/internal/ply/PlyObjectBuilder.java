package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.geometry.VertexColors;

/** Makes an object of a PLY mesh. Each face gets its colour from a texture, from its vertices or from itself. */
final class PlyObjectBuilder {
    private final Path file;
    private final List<String> textureNames;
    private final ProgressListener listener;
    private final TextureFiles textures;

    PlyObjectBuilder(Path file, List<String> textureNames, TextureFiles textures, ProgressListener listener) {
        if (textureNames.size() >= Mesh.MAX_MATERIALS) {
            throw new BadInputException(file, "the mesh is over the limit of " + Mesh.MAX_MATERIALS + " materials");
        }
        this.file = file;
        this.textureNames = textureNames;
        this.listener = listener;
        this.textures = textures;
    }

    /** For a mesh whose faces are only lists of vertices. */
    SceneObject objectOf(RawMesh raw) {
        Mesh mesh = MeshCleaner.clean(file, raw, listener);
        boolean mapped = mesh.hasTextureCoordinates(0);
        warnOfUnusedTextures(mapped, false);
        Optional<Bitmap> texture = mapped && !textureNames.isEmpty() ? texture(0) : Optional.empty();
        return SceneObject.of(String.valueOf(file.getFileName()), mesh, material(texture, mesh));
    }

    /** For a mesh whose faces have values of their own. It gets a material slot for each texture. */
    SceneObject objectOf(RawMesh shared, PlyFaceValues faces) {
        boolean mapped = faces.hasCoordinates() || shared.textureCoordinates().length > 0;
        warnOfUnusedTextures(mapped, faces.hasNumbers());
        int[] slots = mapped ? slotsOf(faces, shared.polygons().count()) : new int[0];
        BitSet used = new BitSet();
        Arrays.stream(slots).forEach(used::set);
        List<Optional<Bitmap>> bitmaps = IntStream.range(0, Math.max(1, used.length()))
                .mapToObj(
                        slot -> used.get(slot) && slot < textureNames.size() ? texture(slot) : Optional.<Bitmap>empty())
                .toList();
        IntPredicate isTextured = face -> mapped && bitmaps.get(slots[face]).isPresent();
        Mesh mesh = MeshCleaner.clean(file, split(shared, faces, isTextured, slots), listener);
        return SceneObject.of(
                String.valueOf(file.getFileName()),
                mesh,
                bitmaps.stream().map(bitmap -> material(bitmap, mesh)).toList());
    }

    /** For a mesh that has a slot for each texture and one after those, or only one slot. */
    List<Material> materialsOf(Mesh mesh) {
        return IntStream.range(0, mesh.materialCount())
                .mapToObj(slot -> material(
                        mesh.hasTextureCoordinates(0) && slot < textureNames.size() ? texture(slot) : Optional.empty(),
                        mesh))
                .toList();
    }

    /** A scan's texture and its colours show the same thing, and would be multiplied, so a textured face is white. */
    private RawMesh split(RawMesh shared, PlyFaceValues faces, IntPredicate isTextured, int[] slots) {
        Polygons polygons = shared.polygons();
        float[] faceColors = faces.faceColors();
        boolean ofFaces = prefersFaces(faceColors, shared.colors());
        float[] colors = ofFaces ? faceColors : shared.colors();
        boolean colored =
                colors.length > 0 && !IntStream.range(0, polygons.count()).allMatch(isTextured);
        if (vary(colors) && IntStream.range(0, polygons.count()).anyMatch(isTextured)) {
            noteColorsUnderTextures();
        }
        float[] coordinates = faces.hasCoordinates() ? faces.cornerCoordinates() : shared.textureCoordinates();
        VertexSplitter.CornerValues corners = (face, corner, values) -> {
            int vertex = polygons.vertex(corner);
            Arrays.fill(values, 1);
            if (coordinates.length > 0) {
                System.arraycopy(coordinates, 2 * (faces.hasCoordinates() ? corner : vertex), values, 0, 2);
            }
            if (colored && !isTextured.test(face)) {
                System.arraycopy(
                        colors, VertexColors.CHANNELS * (ofFaces ? face : vertex), values, 2, VertexColors.CHANNELS);
            }
        };
        return VertexSplitter.split(shared, corners, coordinates.length > 0, colored, slots);
    }

    private boolean prefersFaces(float[] faceColors, float[] vertexColors) {
        if (faceColors.length == 0 || vertexColors.length == 0) {
            return faceColors.length > 0;
        }
        if (vary(vertexColors)) {
            if (vary(faceColors)) {
                noteFaceColorsLeftOut();
            }
            return false;
        }
        return !areUnset(faceColors, vary(faceColors));
    }

    /**
     * Editors write both kinds of colour, and fill the one that was never set with white or gray.
     *
     * @param colors only the first is read
     */
    static boolean areUnset(float[] colors, boolean vary) {
        return !vary && colors[0] == colors[1] && colors[0] == colors[2];
    }

    private static boolean vary(float[] colors) {
        return IntStream.range(0, colors.length)
                .anyMatch(index -> colors[index] != colors[index % VertexColors.CHANNELS]);
    }

    /** The faces without a texture share the slot after the last texture's. */
    private int[] slotsOf(PlyFaceValues faces, int count) {
        int untextured = textureNames.size();
        int[] numbers = IntStream.range(0, count).map(faces::textureNumber).toArray();
        long unnamed =
                Arrays.stream(numbers).filter(number -> number >= untextured).count();
        warnOfUnnamed(unnamed);
        return Arrays.stream(numbers).map(this::slotOf).toArray();
    }

    int slotOf(int textureNumber) {
        return textureNumber < 0 ? textureNames.size() : Math.min(textureNumber, textureNames.size());
    }

    void noteColorsUnderTextures() {
        listener.note(file + " has both textures and colours; a face with a texture shows only that");
    }

    void noteFaceColorsLeftOut() {
        listener.note(file + " has colours on both vertices and faces; those of the vertices are shown");
    }

    void warnOfUnnamed(long faces) {
        if (faces > 0 && !textureNames.isEmpty()) {
            listener.warning(file + ": " + faces
                    + " faces have a texnumber that no TextureFile comment names, and get no texture");
        }
    }

    void warnOfUnusedTextures(boolean mapped, boolean numbered) {
        if (!mapped && !textureNames.isEmpty()) {
            listener.warning(file + ": the texture is left out, because the mesh has no texture coordinates");
        } else if (!numbered && textureNames.size() > 1) {
            listener.warning(file + ": the faces have no texnumber, so all get the first of " + textureNames.size()
                    + " textures");
        }
    }

    private Optional<Bitmap> texture(int number) {
        return textures.load(file, textureNames.get(number));
    }

    private static Material material(Optional<Bitmap> texture, Mesh mesh) {
        return texture.map(bitmap -> VertexColors.WHITE.toBuilder()
                        .baseColorTexture(Texture.of(bitmap))
                        .build())
                .orElse(mesh.hasColors() ? VertexColors.WHITE : Material.DEFAULT);
    }
}
