package org.niftrace.formats.internal.ply;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.Meshes;
import org.niftrace.core.testing.RecordingListener;

class PlyFaceValuesTest {
    private static final String COLORS = "property uchar red\nproperty uchar green\nproperty uchar blue\n";
    private static final String MAPPING = "property list uchar float texcoord\nproperty int texnumber\n";
    private static final String TEXTURES = "comment TextureFile a.png\ncomment TextureFile b c.png\n";
    private static final String MAPPED =
            roof(TEXTURES, "", MAPPING + COLORS, "6 0 0 1 0 1 0.25 1 255 0 0", "6 0 0 1 0.25 0 1 0 0 0 255");

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @BeforeEach
    void writeTextures() {
        Bitmap.of(1, 1, new int[] {-1}).savePng(folder.resolve("a.png"));
        Bitmap.of(2, 1, new int[] {-1, -1}).savePng(folder.resolve("b c.png"));
    }

    @Test
    void eachFaceHasOneColourAndTheMeshStaysSmooth() throws IOException {
        SceneObject object = read(roof("", "", COLORS, "188 0 0", "0 0 255"));
        Mesh mesh = object.mesh();

        assertThat(reds(mesh)).containsExactly(new double[] {0.503, 0.503, 0.503, 0, 0, 0}, within(1e-3));
        assertThat(object.materials().get(0).baseColor()).isEqualTo(Rgb.WHITE);
        Mesh plain = read(roof("", "", "", "", "")).mesh();
        for (int corner = 0; corner < 6; corner++) {
            assertThat(Meshes.normal(mesh, corner / 3, corner % 3))
                    .isEqualTo(Meshes.normal(plain, corner / 3, corner % 3));
        }
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"255 255 255, 0 0 255, 0", "255 # 0, 255 0 0, 1", "255 # 0, 0 0 255, 1"})
    void ofTwoKindsOfColourTheOneThatVariesIsShown(String ofVertices, String ofSecondFace, double red)
            throws IOException {
        Mesh mesh = read(roof("", ofVertices, COLORS, "255 0 0", ofSecondFace)).mesh();

        assertThat(reds(mesh)).containsExactly(1, 1, 1, red, red, red);
        assertThat(listener.notes).hasSize(ofVertices.contains("#") && ofSecondFace.startsWith("0") ? 1 : 0);
    }

    @Test
    void eachFaceGetsItsOwnTextureAndCoordinates() throws IOException {
        SceneObject object = read(MAPPED);
        Mesh mesh = object.mesh();

        assertThat(IntStream.of(0, 1)
                        .map(face -> object.materials()
                                .get(mesh.materialSlot(face))
                                .baseColorTexture()
                                .bitmap()
                                .width()))
                .containsExactly(2, 1);
        assertThat(IntStream.range(0, 6)
                        .mapToDouble(corner -> mesh.textureCoordinate(0, mesh.vertex(corner / 3, corner % 3), 1)))
                .containsExactly(1.0, 1.0, 0.75, 1.0, 0.75, 0.0);
        assertThat(mesh.vertexCount()).as("corners that agree share a vertex").isEqualTo(4);
        assertThat(mesh.hasColors()).isFalse();
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"6 0 0 1 0 1 0.25 -1, ", "0 1, ", "6 0 0 1 0 1 0.25 2, no TextureFile comment names"})
    void aFaceWithoutATextureShowsItsColour(String mapping, String warning) throws IOException {
        SceneObject object = read(MAPPED.replace("6 0 0 1 0 1 0.25 1 255", mapping + " 0"));

        assertThat(object.materials().get(object.mesh().materialSlot(0)).baseColorTexture())
                .isNull();
        assertThat(reds(object.mesh())).containsExactly(0, 0, 0, 1, 1, 1);
        assertThat(listener.warnings).hasSize(warning == null ? 0 : 1).allMatch(given -> given.contains(warning));
    }

    @Test
    void texturesThatCannotBeShownAreWarnings() throws IOException {
        read(MAPPED.replace("a.png", "gone.png"));
        read(MAPPED.replace("texnumber", "flags"));
        read(roof(TEXTURES, "", "", "", ""));

        assertThat(String.join("\n", listener.warnings))
                .contains("is missing", "first of 2 textures", "no texture coordinates");
    }

    @Test
    void aListThatDoesNotFitItsFaceIsRefused() {
        assertRefused(
                () -> read(MAPPED.replace("6 0 0 1 0 1", "4 1 0 1")),
                "face 1 of 2 has 3 corners, but 4 texture coordinates");
    }

    @Test
    void damagedFilesAreReadOrRefused() throws IOException {
        for (int seed = 0; seed < 300; seed++) {
            DamagedFiles.assertReadOrRefused(
                    "a.ply", MAPPED.getBytes(StandardCharsets.US_ASCII), seed, file -> PlyReader.read(file, listener));
        }
    }

    private SceneObject read(String text) throws IOException {
        return PlyReader.read(Files.writeString(folder.resolve("a.ply"), text), listener)
                .object();
    }

    private static double[] reds(Mesh mesh) {
        return IntStream.range(0, 6)
                .mapToDouble(corner -> mesh.color(mesh.vertex(corner / 3, corner % 3), 0))
                .toArray();
    }

    /** Two triangles at an angle. In the vertices' colour, # stands for a level that differs among them. */
    private static String roof(
            String comments, String vertexColor, String faceProperties, String first, String second) {
        List<String> points = List.of("0 0 0 ", "1 0 1 ", "1 1 0 ", "0 1 1 ");
        return "ply\nformat ascii 1.0\n" + comments
                + "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
                + (vertexColor.isEmpty() ? "" : COLORS)
                + "element face 2\nproperty list uchar int vertex_indices\n" + faceProperties + "end_header\n"
                + IntStream.range(0, 4)
                        .mapToObj(
                                vertex -> points.get(vertex) + vertexColor.replace("#", String.valueOf(vertex)) + "\n")
                        .collect(Collectors.joining())
                + "3 0 1 2 " + first + "\n3 0 2 3 " + second + "\n";
    }
}
