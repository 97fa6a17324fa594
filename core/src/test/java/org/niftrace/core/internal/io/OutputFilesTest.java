package org.niftrace.core.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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

    @ParameterizedTest
    @ValueSource(strings = {"rw-------", "rw-rw-rw-", "rwxr-x---"})
    @DisabledOnOs(OS.WINDOWS)
    void aReplacedFileKeepsItsModeAndIsPrivateUntilThen(String mode) throws IOException {
        Path file = Files.writeString(folder.resolve("picture"), "earlier");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
        OutputFiles.write(file, stream -> {
            Path temporary = folder.toFile()
                    .listFiles(other -> other.getName().endsWith(".part"))[0]
                    .toPath();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(temporary)))
                    .isEqualTo("rw-------");
        });
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo(mode);
    }

    @Test
    void aWriteRemovesWhatAKilledOneLeftButNotWhatIsBeingWritten() throws IOException {
        Files.writeString(folder.resolve(".niftrace-3fa9.part"), "abandoned");
        Files.writeString(folder.resolve(".niftrace-notes.part"), "the user's");
        OutputFiles.write(folder.resolve("outer"), stream -> OutputFiles.write(folder.resolve("inner"), new byte[1]));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("outer", "inner", ".niftrace-notes.part");
    }

    @ParameterizedTest(name = "before the write: {0}")
    @ValueSource(booleans = {true, false})
    void anInterruptedThreadWritesAndStaysInterrupted(boolean before) {
        Path file = folder.resolve("picture");
        AtomicBoolean pending = new AtomicBoolean(!before);
        if (before) {
            Thread.currentThread().interrupt();
        }
        OutputFiles.write(file, stream -> {
            if (pending.getAndSet(false)) {
                Thread.currentThread().interrupt();
            }
            stream.write(new byte[100_000]);
        });
        assertThat(Thread.interrupted()).isTrue();
        assertThat(file).hasSize(100_000);
        assertThat(folder.toFile().list()).containsExactly("picture");
    }

    @Test
    void aClaimedFileIsInUseUntilTheClaimEnds() {
        Path file = folder.resolve("checkpoint");
        OutputClaim claim = OutputClaim.of(file);
        OutputFiles.write(file, new byte[1]);
        assertRefused(() -> OutputClaim.of(folder.resolve("./checkpoint")), "in use");
        OutputClaim.of(folder.resolve("another")).close();
        claim.close();
        OutputClaim.of(file).close();
        assertThat(folder.toFile().list()).containsExactly("checkpoint");
    }

    @Test
    void namesWhyAPathCannotBeWritten() {
        assertRefused(() -> OutputFiles.requireWritable(folder.resolve("no/such.png")), "the folder does not exist");
        assertThatThrownBy(() -> OutputFiles.requireWritable(folder)).hasMessageContaining("this is a folder");
        assertThatThrownBy(() -> OutputFiles.requireWritable(folder.resolve("n".repeat(300))))
                .isInstanceOf(BadInputException.class);
    }
}
