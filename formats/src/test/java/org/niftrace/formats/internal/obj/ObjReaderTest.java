package org.niftrace.formats.internal.obj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.Meshes;
import org.niftrace.core.testing.RecordingListener;

class ObjReaderTest {
    private static final String SQUARE = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
    private static final String FOLD = "v 0 0 0\nv 0 1 0\nv 1 0 0\nv 0 0 1\n";

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "f 1 2 3 4",
                "f -4 -3 -2 -1 # a square\n",
                "# from C:\\art\\\n\tf 1 2\\\n 3 \\ \r\n4\n",
                "g left \\\n right\nf 1// 2// 3// 4//\n",
                "f 1 2 3 5\nv 0 1 0 1\n"
            })
    void readsEveryWayToWriteASquare(String face) throws IOException {
        Mesh mesh = read(SQUARE + face);
        assertThat(Meshes.areas(mesh)).containsExactly(0.5, 0.5);
        assertThat(mesh.hasNormals()).isFalse();
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void splitsAVertexOnlyWhereItsAttributesDiffer() throws IOException {
        Mesh mesh = read(SQUARE + "vt 0.5 0.25\nvt 1\nvn 0 3 0\nf 1/1/1 2/1/1 3/1/1\nf 1/2 3/1/-1 4//1\n");
        assertThat(mesh.vertexCount()).isEqualTo(5);
        assertThat(mesh.textureCoordinate(0, mesh.vertex(0, 0), 1)).isEqualTo(0.75f);
        assertThat(mesh.textureCoordinate(0, mesh.vertex(1, 0), 0)).isEqualTo(1);
        assertThat(Meshes.normal(mesh, 0, 0)).containsExactly(0, 1, 0);
        assertThat(Meshes.normal(mesh, 1, 0)).containsExactly(0, 0, 0);
    }

    @ParameterizedTest
    @CsvSource({"1,0.7071,0.7071", "2,0,1", "off,0,1"})
    void smoothsWithinAGroupOnly(String secondGroup, float x, float z) throws IOException {
        Mesh mesh = read(FOLD + "s 1\nf 1 3 2\ns " + secondGroup + "\nf 1 2 4\n");
        assertThat(Meshes.normal(mesh, 0, 0)).containsExactly(new float[] {x, 0, z}, within(1e-4f));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1 0.7373 0", "255 188 0"})
    void vertexColorsAreSrgbAndWhiteWhereAbsent(String color) throws IOException {
        Mesh mesh = read("v 0 0 0\nv 1 0 0 " + color + "\nv 0 1 0\nf 1 2 3\n");
        assertThat(new float[] {mesh.color(0, 2), mesh.color(1, 1), mesh.color(1, 2), mesh.color(2, 2)})
                .containsExactly(new float[] {1, 0.503f, 0, 1}, within(1e-3f));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void readsLinesAcrossAndBeyondTheWindow(String charset) throws IOException {
        int vertices = 60_000;
        StringBuilder text = new StringBuilder();

        for (int vertex = 1; vertex <= vertices; vertex++) {
            text.append("v ").append(vertex).append(' ').append(vertex % 2).append(" 0\r\n");

            text.append(vertex < 3 ? "" : "f -1 -2 -3\r\n");
        }
        Path file = Files.writeString(
                folder.resolve("long.obj"), text + "g" + " name".repeat(vertices), Charset.forName(charset));
        assertThat(ObjReader.read(file, listener).object().mesh().triangleCount())
                .isEqualTo(vertices - 2);
    }

    @Test
    void warnsOnceOfWhatItCannotDraw() throws IOException {
        read(SQUARE + "l 1 2\nl 2 3\np 1\nf 1 2 3\n");
        assertThat(listener.warnings).singleElement().asString().endsWith("not supported: \"l\", \"p\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "f 1 2 5 | :5: face uses vertex 5, but the file has 4",
                "f 1 2 -5 | :5: face uses vertex -5, but only 4 come before it",
                "f 0 1 2 | :5: face uses vertex 0, but numbers start at 1",
                "f 1//1 2//1 3//1 | :5: face uses normal 1, but the file has 0",
                "f 1 2 3x | :5: expected the end of a face's corner, but found \"x\"",
                "f 1 2 99999999999 | :5: expected a smaller number, but found \"99999999999\"",
                "f 1 2 | :5: the file is cut off in a face",
                "v 1 2 | :5: expected a number, but the file is cut off",
                "<html> | :5: expected a statement, but found \"<html>\"",
                "v\u00a01 2 3 | :5: expected a statement, but found \"v<U+00A0>1\"",
                "g empty | : the file has no faces"
            })
    void explainsWhatIsWrong(String lastLine, String problem) {
        assertThatThrownBy(() -> read(SQUARE + lastLine))
                .isInstanceOf(BadInputException.class)
                .hasMessage(folder.resolve("mesh.obj") + problem);
    }

    @Property(tries = 1000, seed = "1")
    @Tag("slow")
    void survivesDamage(@ForAll long seed) throws IOException {
        String valid = "mtllib a.mtl\n" + SQUARE
                + "v .5 .2 0 1 0 0\nvt 0 1\nvn 0 0 1\nusemtl a\nf 1/1/1 2/1/1 3/1/1\ns 1\nf 1 5 2 \\\n3 -2\n";
        DamagedFiles.assertReadOrRefused(
                "mesh.obj",
                valid.getBytes(StandardCharsets.US_ASCII),
                seed,
                file -> ObjReader.read(file, ProgressListener.NONE));
    }

    private Mesh read(String text) throws IOException {
        return ObjReader.read(Files.writeString(folder.resolve("mesh.obj"), text), listener)
                .object()
                .mesh();
    }
}
