package org.niftrace.cuda.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderGeneratorTest {
    /** Shares its simple name and one constant with the product's class. */
    static final class WarpWork {
        static final int TILE = 8;
        static final float TENTH = 0.1f;
        static final String TEXT = "";
    }

    @TempDir
    Path folder;

    @Test
    void onlyConstantsInUseAreWrittenAndOnlyWhenTheyChange() throws Exception {
        Path header = generate("java::Kernel::WARP * java::WarpWork::TENTH; // java::Kernel::BLOCK");
        assertThat(header)
                .content()
                .contains("WARP = int(32);", "TENTH = 0x1.99999ap-4f;")
                .doesNotContain("BLOCK");

        Files.setLastModifiedTime(header, FileTime.fromMillis(0));
        generate("java::Kernel::WARP + java::WarpWork::TENTH");
        assertThat(Files.getLastModifiedTime(header).toMillis()).isZero();
        assertThat(generate("java::Wrap::CLAMP")).content().contains("CLAMP = 1;");
    }

    @ParameterizedTest
    @CsvSource({
        "java::Kernel::WRAP, matches no static final field",
        "java::Kernle::WARP, matches no static final field",
        "java::Kernel, names no constant",
        "java::WarpWork::TILE, is ambiguous",
        "java::WarpWork::TEXT, is not an int"
    })
    void aBadNameIsReportedWithItsLine(String name, String problem) {
        assertThatThrownBy(() -> generate("/* two\nlines */\n" + name))
                .hasMessageContaining("Kernel.cu:3: " + name + " " + problem);
    }

    private Path generate(String source) throws Exception {
        Path sources = Files.createDirectories(folder.resolve("sources"));
        Files.writeString(sources.resolve("Kernel.cu"), source);
        new HeaderGenerator().generate(sources, folder);
        return folder.resolve("shared/JavaConstants.cuh");
    }
}
