package org.niftrace.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"a.json, SCENE", "a.NIF, MODEL", "a.exr, LAYERED_IMAGE", "a.pfm, LINEAR_IMAGE", "a.exr.png, OTHER"})
    void theExtensionDecidesTheKind(Path file, FileKind kind) {
        assertThat(FileKind.of(file)).isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource({"a-####.png, a-0012.png", "a#-#.png, a#-12.png", "take#/a.png, take#/a.png"})
    void theFrameNumberReplacesTheLastHashesOfTheName(Path pattern, Path expected) {
        assertThat(FrameFiles.numbered(pattern, 12)).isEqualTo(expected);
    }

    @Test
    void anOutputMayBeNeitherAnInputUnderAnotherNameNorAnotherOutput() throws IOException {
        Path input = Files.writeString(folder.resolve("in.obj"), "mesh");
        Path link = Files.createLink(folder.resolve("link.obj"), input);
        Path output = folder.resolve("out.png");

        Outputs.requireWritable(List.of(output), List.of(input));
        for (Path taken : List.of(link, output)) {
            assertThatThrownBy(() -> Outputs.requireWritable(List.of(output, taken), List.of(input)))
                    .hasMessageContaining("already uses the file");
        }
    }
}
