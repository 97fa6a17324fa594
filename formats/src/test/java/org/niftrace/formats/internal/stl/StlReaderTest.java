package org.niftrace.formats.internal.stl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.Meshes;
import org.niftrace.core.testing.RecordingListener;

class StlReaderTest {
    private static final String TEXT = """
            solid a b
            facet normal 0 0 1
            outer loop
            vertex 0 0 0
            vertex 1e-4 0 0
            vertex 0 2 0
            endloop
            endfacet
            endsolid a b
            """;

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @Test
    void readsBothFormsAsFlat() throws IOException {
        for (byte[] bytes : List.of(
                TEXT.toUpperCase(Locale.ROOT).replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16),
                utf8(TEXT.replace("end", "end ")),
                utf8(TEXT.replace("0 0 1", "-1.#IND nan 0")
                        .replace("\nvertex", " vertex")
                        .replace("\nouter", " outer")),
                binary("solid", 0),
                // As text, this comment would start as UTF-16 does.
                binary("a\0b\0", 0),
                Arrays.copyOf(binary("solid", 0), 240))) {
            SceneObject object = read(bytes).object();

            assertThat(Meshes.cornerPositions(object.mesh()))
                    .containsExactly(new float[] {0, 0, 0, 1e-4f, 0, 0, 0, 2, 0}, within(1e-9f));
            assertThat(object.mesh().hasNormals()).isFalse();
            assertThat(object.materials()).containsExactly(Material.DEFAULT);
            assertThat(object.name()).isEqualTo("part.STL");
        }
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void weldsSeveralSolidsUnlessTheirColoursDiffer() throws IOException {
        String second = TEXT.replace("1e-4", "-1");
        assertThat(read(utf8(TEXT + second)).object().mesh().vertexCount()).isEqualTo(4);

        Mesh mesh = read(utf8(TEXT.replace("facet normal", "color 0 1 0\nfacet normal") + second))
                .object()
                .mesh();

        assertThat(mesh.vertexCount()).isEqualTo(6);
        assertThat(colorOf(mesh, 0)).isEqualTo(new Rgb(0, 1, 0));
        assertThat(colorOf(mesh, 1).red())
                .isCloseTo(Material.DEFAULT.baseColor().red(), within(.005f));
    }

    @Test
    void keepsThePrecisionOfSurveyCoordinates() throws IOException {
        Instance stone = read(utf8(TEXT.replace("vertex 0 0", "vertex 500000.001 4000000.002")
                .replace("1e-4 0", "500000.011 4000000.002")
                .replace("0 2", "500000.001 4000000.032")));

        assertThat(stone.bounds().minX()).isCloseTo(500000.001, within(1e-7));
        assertThat(stone.bounds().size(0)).isCloseTo(.01, within(1e-7));
        assertThat(stone.bounds().size(1)).isCloseTo(.03, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({
        "VisCAM, 0xFC00, 1, 0, 0",
        "VisCAM, 0x801F, 0, 0, 1",
        "COLOR=_ÿ_ÿ, 0x001F, 1, 0, 0",
        "COLOR=_ÿ_ÿ, 0x801F, 0, 1, 0",
        "COLOR=\u007f\u007f\u007f MATERIAL=, 0x801F, 1, 0, 0",
        "COLOR=ÿÿ_ÿ, 0x0000, 1, 1, 0"
    })
    void readsBothKindsOfFacetColours(String comment, int attribute, float red, float green, float blue)
            throws IOException {
        SceneObject object = read(binary(comment.replace('_', '\0'), attribute)).object();

        assertThat(colorOf(object.mesh(), 0)).isEqualTo(new Rgb(red, green, blue));
        assertThat(object.materials().get(0).baseColor()).isEqualTo(Rgb.WHITE);
    }

    @Test
    void refusesWhatIsCutOffOrMiscounted() throws IOException {
        byte[] huge = binary("", 0);
        huge[83] = 5;

        assertRefused(() -> read(huge), "cut off");
        assertRefused(() -> read(Arrays.copyOf(binary("solid", 0), 120)), "cut off");
        assertRefused(() -> read(utf8(TEXT.replace("endsolid a b", ""))), "cut off");
        assertRefused(() -> read(utf8(TEXT + "solid c\n")), "cut off");
        assertRefused(() -> read(utf8(TEXT.replace("vertex 0 2 0", ""))), "three vertices");
        assertRefused(() -> read(utf8(TEXT.replace("endloop", "vertex 1 1 1"))), "three vertices");
        byte[] longer = Arrays.copyOf(binary("", 0), 184);
        System.arraycopy(longer, 84, longer, 134, 50);
        read(longer);
        assertThat(listener.warnings).singleElement().asString().contains("count may be too low");
    }

    @Property(tries = 400, seed = "1")
    void survivesDamage(@ForAll long seed) throws IOException {
        byte[] valid =
                seed % 2 == 0 ? binary("solid COLOR=abcd", 7) : utf8(TEXT.replace("outer", "\ncolor 1 0 0\nouter"));
        DamagedFiles.assertReadOrRefused("a.stl", valid, seed, file -> StlReader.read(file, ProgressListener.NONE));
    }

    private static Rgb colorOf(Mesh mesh, int triangle) {
        int vertex = mesh.vertex(triangle, 0);
        return new Rgb(mesh.color(vertex, 0), mesh.color(vertex, 1), mesh.color(vertex, 2));
    }

    private static byte[] binary(String comment, int attribute) {
        return ByteBuffer.wrap(Arrays.copyOf(comment.getBytes(StandardCharsets.ISO_8859_1), 134))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(80, 1)
                .putFloat(108, 1e-4f)
                .putFloat(124, 2)
                .putShort(132, (short) attribute)
                .array();
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private Instance read(byte[] bytes) throws IOException {
        return StlReader.read(Files.write(folder.resolve("part.STL"), bytes), listener);
    }
}
