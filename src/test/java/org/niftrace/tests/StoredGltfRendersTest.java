package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.SharedData;

/** As {@link StoredFormatsTest}: checkpoints and parts of glTF files, from the release that read less of their materials. */
class StoredGltfRendersTest {
    private static final Path STORED = SharedData.projectRoot().resolve("src/test/formats/version-1-gltf");
    private static final String WARNING = " was rendered by an earlier release";
    private static final String OTHER_SCENE = "from another scene";

    @TempDir
    Path folder;

    @BeforeEach
    void copyFiles() throws IOException {
        try (Stream<Path> files = Files.list(STORED)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"plain, false", "coated, true", "card, true"})
    void aCheckpointResumesAndWarnsIfThePictureHasChanged(String name, boolean warns) {
        String err = render(name, "-o @/out.pfm --checkpoint @/" + name + ".checkpoint")
                .succeeded()
                .err();

        assertThat(err.contains(name + ".checkpoint" + WARNING)).as(err).isEqualTo(warns);
        Pictures.assertIdentical(Image.load(folder.resolve(name + ".pfm")), Image.load(folder.resolve("out.pfm")));
    }

    @ParameterizedTest
    @CsvSource({"plain, false", "coated, true", "card, true"})
    void aPartMergesWithANewOneInEitherOrder(String name, boolean warns) {
        render(name, "--samples 1-1 -o @/new.exr").succeeded();

        for (String parts : List.of("@/" + name + ".exr @/new.exr", "@/new.exr @/" + name + ".exr")) {
            String err = merge(parts).succeeded().err();
            assertThat(err.contains(name + ".exr" + WARNING)).as(err).isEqualTo(warns);
        }
    }

    @Test
    void aStoredCheckpointIsRefusedAfterAChangeThatItsReleaseRead() throws IOException {
        edit("[0.8, 0.1", "[0.7, 0.1");

        assertThat(render("coated", "-o @/out.pfm --checkpoint @/coated.checkpoint")
                        .refusal())
                .contains(OTHER_SCENE);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0.6", "0, 0.5", "0.5, 0"})
    void aNewCheckpointIsRefusedAfterAChangeOfClearcoat(String before, String after) throws IOException {
        edit("KHR_materials_unlit", "extras");
        edit("\"pbrMetallic", "\"doubleSided\": true, \"pbrMetallic");
        edit("Factor\": 0.5}}}", "Factor\": " + before + "}}}");
        render("coated", "-o @/out.pfm --checkpoint @/new.checkpoint --time-limit 0.000001")
                .succeeded();
        edit("Factor\": " + before + "}}}", "Factor\": " + after + "}}}");

        assertThat(render("coated", "-o @/out.pfm --checkpoint @/new.checkpoint")
                        .refusal())
                .contains(OTHER_SCENE);
    }

    @Test
    void aStoredPartDoesNotJoinNewOnesThatDiffer() throws IOException {
        render("coated", "--samples 1-1 -o @/thin.exr").succeeded();
        edit("0.5}}}", "1}}}");
        render("coated", "--samples 2-2 -o @/thick.exr").succeeded();

        assertThat(merge("@/coated.exr @/thin.exr @/thick.exr").refusal())
                .contains("thick.exr", "thin.exr", OTHER_SCENE);
    }

    private void edit(String from, String to) throws IOException {
        Path file = folder.resolve("coated.gltf");
        assertThat(file).content().contains(from);
        Files.writeString(file, Files.readString(file).replace(from, to));
    }

    private Niftrace render(String name, String options) {
        return Niftrace.runIn(folder, "render @/" + name + ".gltf --size 8x8 --spp 4 " + options);
    }

    private Niftrace merge(String parts) {
        return Niftrace.runIn(folder, "merge " + parts + " -o @/out.pfm");
    }
}
