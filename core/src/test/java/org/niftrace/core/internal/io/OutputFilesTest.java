package org.niftrace.core.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.BadInputException;

class OutputFilesTest {
    @TempDir
    Path folder;

    @Test
    void aFailedWriteLeavesTheEarlierFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("kept.bin"), "earlier");
        assertThatThrownBy(() -> OutputFiles.write(file, stream -> {
                    stream.write(new byte[100_000]);
                    throw new IOException("No space left on device");
                }))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessage(file + ": cannot write: No space left on device");
        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("kept.bin");
    }

    @Test
    void writesThroughALink() throws IOException {
        Path file = Files.writeString(folder.resolve("real"), "earlier");
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        OutputFiles.write(link, "later".getBytes(StandardCharsets.UTF_8));
        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("later");
    }

    @Test
    void namesWhyAPathCannotBeWritten() {
        assertThatThrownBy(() -> OutputFiles.requireWritable(folder.resolve("no/such.png")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("the folder does not exist");
        assertThatThrownBy(() -> OutputFiles.requireWritable(folder)).hasMessageContaining("this is a folder");
        assertThatThrownBy(() -> OutputFiles.requireWritable(folder.resolve("n".repeat(300))))
                .isInstanceOf(BadInputException.class);
    }
}
