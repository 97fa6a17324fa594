package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.formats.internal.npy.Npy;

class CommandLineTest {
    @TempDir
    Path folder;

    private Path mesh;

    @BeforeEach
    void writeInputs() throws IOException {
        mesh = Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());
        Files.createFile(file("empty.ply"));
        Files.writeString(
                file("cut.ply"),
                "ply\nformat binary_little_endian 1.0\nelement vertex 900\nproperty float x\nproperty float y\nproperty float z\nelement face 9\nproperty list uchar int vertex_indices\nend_header\nabc");
        Files.writeString(file("key.json"), "{\"camra\": {}}");
        Files.writeString(file("junk.nif"), "junk");
        Files.writeString(file("sky.json"), "{\"environment\": {\"image\": \"out.png\"}}");
        Files.writeString(file("over.json"), """
{"camera": {"target": [0, 0, 0], "keys": [{"frame": 0, "position": [0, 5, 5]}, {"frame": 2, "position": [0, 5, -5]}]},
 "environment": {"color": 1}}""");
        Files.writeString(file("out.png"), "earlier");
        Npy.write(file("rays.npy"), new float[] {0.2f, 0.3f, 5, 0, 0, -2, 0, 3, 0, 0, 1, 0}, 6);
        Npy.write(file("zero.npy"), new float[6], 6);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "render @missing.ply -o @out.png | missing.ply: no such file",
                "render @empty.ply -o @out.png | empty.ply: the file is empty",
                "render @cut.ply -o @out.png | cut.ply",
                "render @key.json -o @out.png | did you mean \"camera\"",
                "render @cube.obj -o @out.png --sp 4 | unknown option '--sp' (did you mean --spp?)",
                "render @cube.obj --outptu @out.png | unknown option '--outptu'",
                "rendr @cube.obj | unknown command 'rendr'",
                "render @cube.obj | --output",
                "render @cube.obj -o @out.png --spp 0 | samples per pixel must be from 1",
                "render @cube.obj -o @out.png --spp many | --spp must be a whole number, not 'many'",
                "render @cube.obj -o @out.png --size 0x4 | the width must be from 1",
                "render @cube.obj -o @out.png --size big | --size must look like",
                "render @cube.obj -o @out.png --threads 0 | --threads must be from 1",
                "render @cube.obj -o @out.png --backend abacus | cuda but was 'abacus'",
                "render @missing.ply -o @no/out.png | the folder does not exist",
                "render @missing.ply -o @out.tiff | out.tiff",
                "render @missing.ply -o @out.png --report @no/report.json | the folder does not exist",
                "render @key.json -o @out.png --report @key.json | already uses the file",
                "train @cube.obj -o @model.bin | must end in .nif",
                "train @cube.obj -o @model.nif --voxels 33 | power of two",
                "train @cube.obj -o @model.nif --preset best | [default, high, paper, paper-low]",
                "render @cube.obj -o @out.png --frames 1-3 | need #### in the name",
                "render @cube.obj -o @out.png --frames 3-1 | 3-1",
                "render @cube.obj -o @#.png --turntable 4 --frames 2-4 | must end at 3",
                "render @cube.obj -o @out.png --turntable 0 | --turntable must be from 1",
                "render @cube.obj -o @out.png --aov depth | --aov needs an .exr file",
                "render @cube.obj -o @out.exr --aov colour | alpha, not 'colour'",
                "render @cube.obj -o @out.exr --spp 8 --samples 4-8 | count from 0 to 7",
                "render @cube.obj -o @out.png --time-limit 0 | must be above 0",
                "render @cube.obj -o @out.png --clamp -1 | must be above 0",
                "render @cube.obj -o @out.png --exposure NaN | the exposure must be from",
                "render @cube.obj -o @out.png --checkpoint @key.json | this is not a checkpoint",
                "render @cube.obj -o @out.png --checkpoint @out.png | already uses the file",
                "render @junk.nif -o @out.png | not a niftrace model",
                "merge @cube.obj -o @out.png | not a part of a render",
                "info @cube.obj --picture @out.png | --picture",
                "render @cube.obj -o @out.png --culling baked | needs visible sets",
                "render @sky.json -o @out.png | out.png: this command already uses the file",
                "render @over.json -o @#.png | at frame 1, the camera looks along its up direction",
                "render @cube.obj -o @out.png --pvs @junk.nif | these are not visible sets",
                "render @cube.obj -o @out.png --pvs @junk.nif --culling none | --pvs is for --culling baked",
                "convert @cube.obj -o @folder --pvs @junk.nif --no-meshes | nothing to trim",
                "pvs | subcommand",
                "pvs bake @cube.obj -o @sets.pvs --region 0,0,0,1,1 | needs six numbers",
                "pvs bake @cube.obj -o @sets.pvs --region 0,0,0,1,0,1 | must be above its first",
                "pvs bake @cube.obj -o @sets.pvs --cells 0 | cells must be from 1",
                "pvs eval @cube.obj --steps 0 | --steps must be from 1",
                "demo town | but was 'town'",
                "trace @junk.nif --rays @rays.npy -o @hits.npy | not a niftrace model",
                "trace @cube.obj --rays @zero.npy -o @hits.npy | zero.npy: ray 0",
                "trace @cube.obj --rays @rays.npy -o @rays.npy | already uses the file",
                "compare @out.png @out.png | out.png",
                "bench @cube.obj --seconds -1 | --seconds must be 0 or more",
                "info @junk.nif | not a niftrace model"
            })
    void badInputGetsOneLineAndStatusTwoAndChangesNothing(String command, String cause) {
        String[] before = folder.toFile().list();
        assertThat(Niftrace.runIn(folder, command.replace("@", "@/")).refusal())
                .startsWith("niftrace: ")
                .contains(cause)
                .hasLineCount(1);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
        assertThat(file("out.png")).hasContent("earlier");
    }

    @Test
    void rendersAreSavedReportedAndCompared() {
        for (String name : List.of("a.exr", "a.pfm", "a.png")) {
            Niftrace.runIn(folder, "render @/cube.obj -o @/" + name + " --size 40x30 --spp 4 --report @/render.json")
                    .succeeded();
        }
        assertThat(file("render.json"))
                .content()
                .contains(
                        "renderSeconds",
                        "rasterSeconds",
                        "\"backend\" : \"cpu\"",
                        "\"neuralObjects\" : 0",
                        "accelerationBytes",
                        "\"trianglesDrawn\" : 12",
                        "splatsDrawn");
        assertThat(Pictures.mean(Image.load(file("a.png")))).isBetween(0.05, 0.6);
        Niftrace.run("compare", file("a.exr"), file("a.pfm"), "--max-flip", 0, "--report", file("same.json"))
                .succeeded();
        assertThat(file("same.json")).content().contains("\"flip\" : 0.0", "\"psnr\" : null", "\"ssim\" : 1.0");

        Niftrace.run("render", mesh, "-o", file("dark.exr"), "--size", "40x30", "--bounces", 0)
                .succeeded();
        assertThat(Niftrace.runIn(folder, "compare @/a.exr @/dark.exr --max-flip 0.05 --map @/map.png")
                        .status())
                .isEqualTo(1);
        assertThat(Image.load(file("map.png")).width()).isEqualTo(40);
    }

    @Test
    void aMeshAndItsModelAnswerTheSameRays() {
        Niftrace.runIn(folder, "train @/cube.obj -o @/cube.nif --voxels 4 --steps 300 --batch 1024 --hash-bits 10")
                .succeeded();
        assertThat(Niftrace.run("info", file("cube.nif")).succeeded().out())
                .contains("12 triangles", "4 voxels a side");
        for (String source : List.of("cube.obj", "cube.nif")) {
            Niftrace.runIn(
                            folder,
                            "trace @/" + source + " --rays @/rays.npy -o @/hits.npy --repeat 2 --report @/trace.json")
                    .succeeded();
            float[] hits = Npy.read(file("hits.npy"), 4);
            assertThat(Arrays.copyOf(hits, 4))
                    .containsExactly(new float[] {4, 0, 0, 1}, within(source.endsWith(".obj") ? 1e-6f : 0.1f));
            assertThat(hits).endsWith(Float.POSITIVE_INFINITY, 0, 0, 0);
            assertThat(file("trace.json")).content().contains("raysPerSecond");
        }
    }

    @Test
    void infoDescribesAMeshAndTheMachine() {
        assertThat(Niftrace.run("info", mesh).succeeded().out()).contains("12 distinct", "cube");
        assertThat(Niftrace.run("info").succeeded().out()).contains("Back ends  cpu", "-bit vectors");
    }

    @ParameterizedTest
    @CsvSource({"cube.obj, raysPerSecond, wrongPercent", "cubes.json, samplesPerSecond, flip"})
    @Slow
    void benchComparesBothKindsOfGeometry(String input, String speed, String error)
            throws IOException, InterruptedException {
        Files.writeString(file("cubes.json"), """
                {"environment": {"color": 1}, "assets": {"cube": {"file": "cube.obj", "neural": true}},
                 "instances": [{"asset": "cube"}, {"asset": "cube", "translate": [3, 0, 0]}]}""");
        Niftrace run = Niftrace.fork(
                folder,
                List.of(Niftrace.VECTORS),
                Niftrace.split(
                        folder,
                        "bench @/" + input + " --seconds 0 --steps 5 --voxels 4 --size 16x16 --report @/bench.json"));
        assertThat(run.succeeded().out()).contains("Neural", "Exact", "Megabytes");
        assertThat(file("bench.json")).content().contains("\"neural\"", "\"exact\"", speed, error, "accelerationBytes");
    }

    @Test
    void theMachineIsReportedToo() {
        Niftrace.run("info", "--report", file("machine.json")).succeeded();
        assertThat(file("machine.json")).content().contains("\"backends\"", "\"cuda\"", "\"openGl\"");
    }

    private Path file(String name) {
        return folder.resolve(name);
    }
}
