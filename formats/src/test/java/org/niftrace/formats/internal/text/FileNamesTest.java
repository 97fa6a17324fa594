package org.niftrace.formats.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileNamesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"Maps/Oak wood.png", ".\\maps\\OAK WOOD.PNG", "maps/../Maps/oak wood.png"})
    void findsANameFromAnotherSystem(String name) throws IOException {
        Path file =
                Files.createFile(Files.createDirectory(folder.resolve("Maps")).resolve("Oak wood.png"));
        assertThat(FileNames.find(folder.resolve("a.mtl"), name).orElseThrow().normalize())
                .isEqualTo(file);
    }

    @Test
    void findsAccentsInEitherFormAndAnyLocale() throws IOException {
        Path decomposed = Files.createFile(Path.of(URI.create(folder.toUri() + "cafe%CC%81.png")));
        assertThat(Files.isSameFile(
                        FileNames.find(folder.resolve("a.mtl"), "caf\u00e9.png").orElseThrow(), decomposed))
                .isTrue();
    }

    @Test
    void looksBesideTheReferrerOnlyForMovedFiles() throws IOException {
        Path file = Files.createFile(folder.resolve("oak.png"));
        assertThat(FileNames.find(folder.resolve("a.mtl"), "C:\\art\\oak.png")).isEmpty();
        assertThat(FileNames.findMoved(folder.resolve("a.mtl"), "C:\\art\\oak.png"))
                .contains(file);
    }
}
