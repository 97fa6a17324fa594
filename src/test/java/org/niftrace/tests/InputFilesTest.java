package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.TestMeshes;

/** Which files a command may read, what it says of them, and that it never overwrites one. */
class InputFilesTest {
    private static final String RENDER = " --size 8x8 --spp 1 -o @/out.png";

    @TempDir
    Path folder;

    @BeforeEach
    void writeInputs() throws IOException {
        Files.createDirectory(folder.resolve("in"));
        Bitmap.of(1, 1, new int[] {-1}).savePng(folder.resolve("paint.png"));
        ByteBuffer corners = ByteBuffer.allocate(36).order(ByteOrder.LITTLE_ENDIAN);
        corners.asFloatBuffer().put(new float[] {0, 0, 0, 1, 0, 0, 0, 1, 0});
        Files.write(folder.resolve("corners.bin"), corners.array());
        Files.createSymbolicLink(folder.resolve("in/link.bin"), folder.resolve("corners.bin"));
        writeGltf("buffer.gltf", "../corners.bin");
        writeGltf("linked.gltf", "link.bin");
        Files.writeString(
                folder.resolve("in/cube.obj"), "mtllib cube.mtl\nusemtl a\n" + TestMeshes.toObj(TestMeshes.cube()));
        Files.writeString(folder.resolve("in/cube.mtl"), "newmtl a\nmap_Kd ../paint.png\n");
        Files.writeString(folder.resolve("in/plain.stl"), """
                solid
                facet normal 0 0 1
                outer loop
                vertex 0 0 0
                vertex 1 0 0
                vertex 0 1 0
                endloop
                endfacet
                endsolid
                """);
        Files.writeString(folder.resolve("cube.nif"), "not read with exact geometry");
        Files.writeString(folder.resolve("in/scene.json"), """
                {"version": 1, "environment": {"color": 1}, "instances": [{"asset": "a"}],
                 "assets": {"a": {"file": "plain.stl", "model": "../cube.nif"}}}
                """);
    }

    @ParameterizedTest
    @CsvSource({
        "render @/in/cube.obj" + RENDER + " --report, in/cube.mtl",
        "render @/in/cube.obj" + RENDER + " --checkpoint, in/cube.mtl",
        "render @/in/cube.obj -o, paint.png",
        "render @/in/scene.json --geometry exact" + RENDER + " --report, cube.nif",
        "info @/in/buffer.gltf --report, corners.bin",
        "convert @/in/linked.gltf -o @/converted --report, corners.bin",
        "train @/in/cube.obj -o @/a.nif --report, in/cube.mtl",
        "pvs bake @/in/buffer.gltf -o, in/link.bin"
    })
    void noOutputMayBeAFileThatWasRead(String command, String file) throws IOException {
        byte[] before = Files.readAllBytes(folder.resolve(file));

        assertThat(Niftrace.runIn(folder, command + " @/" + file).refusal()).contains("already uses the file");
        assertThat(folder.resolve(file)).hasBinaryContent(before);
    }

    @ParameterizedTest
    @CsvSource({"buffer.gltf, corners.bin", "linked.gltf, corners.bin", "cube.obj, paint.png"})
    void oneLineNamesWhatCameFromOutside(String input, String outside) {
        Niftrace run = Niftrace.runIn(folder, "convert @/in/" + input + " -o @/converted")
                .succeeded();

        assertThat(run.err().lines().filter(line -> line.contains("outside its folder")))
                .singleElement()
                .asString()
                .endsWith(outside);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "render @/in/cube.obj" + RENDER,
                "convert @/in/buffer.gltf -o @/converted",
                "info @/in/linked.gltf",
                "info @/cube.nif",
                "train @/in/cube.obj -o @/a.nif",
                "bench @/in/scene.json",
                "pvs bake @/in/cube.obj -o @/a.pvs",
                "pvs eval @/in/cube.obj"
            })
    void aConfinedCommandRefusesAFileOutside(String command) {
        assertThat(Niftrace.runIn(folder, command + " --confine @/in").refusal())
                .contains("refused, because only files in")
                .hasLineCount(1);
    }

    @Test
    void aConfinedLoadTakesWhatLiesInside() throws IOException {
        Files.copy(folder.resolve("corners.bin"), folder.resolve("in/corners.bin"));
        writeGltf("moved.gltf", "/home/artist/corners.bin");

        for (String name : List.of("plain.stl", "moved.gltf")) {
            assertThat(loadConfined(name).placedTriangles()).isOne();
        }
        Niftrace.runIn(folder, "render @/in/cube.obj --confine @" + RENDER).succeeded();
    }

    @Test
    void aRefusalDoesNotTellWhetherTheFileExists() throws IOException {
        Files.delete(folder.resolve("corners.bin"));

        for (String name : List.of("buffer.gltf", "linked.gltf")) {
            assertRefused(() -> loadConfined(name), "refused");
        }
    }

    /** Read as text, the texture's path leads to the link "in/paint.png", and from there out of the folder. */
    @Test
    void aTextureIsTheFileThatTheConfinementChecked() throws IOException {
        Path inside = Files.createDirectories(folder.resolve("in/deep/deeper"));
        Files.createSymbolicLink(folder.resolve("in/down"), inside);
        Files.createSymbolicLink(folder.resolve("in/paint.png"), folder.resolve("paint.png"));
        Bitmap.of(2, 1, new int[] {-1, -1}).savePng(folder.resolve("in/deep/paint.png"));
        Files.copy(folder.resolve("corners.bin"), folder.resolve("in/corners.bin"));
        writeGltf("painted.gltf", "corners.bin");
        Path file = folder.resolve("in/painted.gltf");
        Files.writeString(file, Files.readString(file).replace("0}}]}],", """
                0, "TEXCOORD_0": 1}, "material": 0}]}], "images": [{"uri": "down/../paint.png"}],
                 "textures": [{"source": 0}],
                 "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
                """).replace("\"VEC3\"}", """
                "VEC3"}, {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC2"}
                """));

        assertThat(loadConfined("painted.gltf")
                        .materials()
                        .get(0)
                        .baseColorTexture()
                        .bitmap()
                        .width())
                .isEqualTo(2);
    }

    private Scene loadConfined(String name) {
        return Scenes.loadConfined(folder.resolve("in").resolve(name), folder.resolve("in"), ProgressListener.NONE);
    }

    private void writeGltf(String name, String uri) throws IOException {
        Files.writeString(folder.resolve("in").resolve(name), """
                {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
                 "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
                 "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
                 "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": "%s", "byteLength": 36}]}
                """.formatted(uri));
    }
}
