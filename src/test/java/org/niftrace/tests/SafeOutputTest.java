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
        Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());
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
        Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());
        Path checkpoint = folder.resolve("checkpoint");
        String render =
                "render @/cube.obj -o @/a.png --size 64x64 --spp 1000000 --checkpoint @/checkpoint --time-limit ";
        Process first = Niftrace.process(folder, List.of(), Niftrace.split(folder, render + 100))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            while (first.isAlive() && !Files.exists(checkpoint)) {
                Thread.sleep(20);
            }
            assertThat(Niftrace.runIn(folder, render + 0.1).refusal()).contains("checkpoint: the file is in use");
        } finally {
            first.destroyForcibly().waitFor();
        }
        assertThat(folder).isDirectoryContaining("glob:**.part");
        Niftrace.runIn(folder, render + 0.1).succeeded();
        assertThat(folder).isDirectoryNotContaining("glob:**.part");
    }
}
