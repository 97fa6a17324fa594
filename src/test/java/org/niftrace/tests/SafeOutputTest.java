package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;

/** What commands leave in folders and on terminals. */
class SafeOutputTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"info @/scene.json", "convert @/scene.json -o @/out", "info @/missing\n\033\007.obj --verbose"})
    void controlCharactersInNamesAreShownEscaped(String command) throws IOException {
        Files.writeString(folder.resolve("cube.obj"), TestMeshes.toObj(TestMeshes.cube()));
        Files.writeString(folder.resolve("scene.json"), """
                {"version": 1, "environment": {"color": 1},
                 "assets": {"a\\n\\u001b\\u0007": {"file": "cube.obj"}}, "instances": [{"asset": "a\\n\\u001b\\u0007"}]}
                """);
        Niftrace run = Niftrace.runIn(folder, command);
        assertThat(run.out() + run.err()).contains("<U+000A><U+001B><U+0007>").doesNotContain("\033", "\007");
    }

    @Test
    @Timeout(120)
    @Slow
    void aSecondRenderIsToldThatTheCheckpointIsInUseUntilTheFirstIsKilled() throws IOException, InterruptedException {
        Path cube = Files.writeString(folder.resolve("cube.obj"), TestMeshes.toObj(TestMeshes.cube()));
        Path checkpoint = folder.resolve("checkpoint");
        Object[] render = {
            "render",
            cube,
            "-o",
            folder.resolve("a.png"),
            "--size",
            "64x64",
            "--spp",
            1_000_000,
            "--checkpoint",
            checkpoint,
            "--time-limit",
            100
        };
        Process first = Niftrace.process(folder, List.of(), render)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        render[render.length - 1] = 0.1;
        try {
            while (first.isAlive() && !Files.exists(checkpoint)) {
                Thread.sleep(20);
            }
            Niftrace second = Niftrace.run(render);
            assertThat(second.status()).isEqualTo(2);
            assertThat(second.err()).contains("checkpoint: the file is in use");
        } finally {
            first.destroyForcibly().waitFor();
        }
        assertThat(folder).isDirectoryContaining("glob:**.part");
        Niftrace.run(render).succeeded();
        assertThat(folder).isDirectoryNotContaining("glob:**.part");
    }
}
