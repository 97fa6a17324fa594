package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Model;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** As {@link StoredFormatsTest}: a stored plan, and what was rendered before there were plans. */
class StoredPlansTest {
    private static final Path STORED = SharedData.projectRoot().resolve("src/test/formats");
    private static final Path UNCONVERTED = STORED.resolve("version-1-unconverted");
    private static final TrainingSettings TRAINING =
            TrainingSettings.builder(Preset.DEFAULT).steps(20).build();

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @ParameterizedTest
    @CsvSource({"version-2, SURFACE LARGE EDGES", "version-3, SURFACE SCATTERED REPEATED"})
    void aStoredPlanStillGivesItsPicture(String version, String reasons) {
        Path stored = STORED.resolve(version);
        try (Renderer renderer = Renderer.create(Scenes.load(stored.resolve("scene.json")))) {
            Image image = Pictures.render(
                    renderer, RenderSettings.builder().size(16, 16).samples(4));
            assertThat(Pictures.flip(Image.load(stored.resolve("picture.pfm")), image))
                    .isLessThan(0.02);
            assertThat(renderer.plan().parts())
                    .extracting(part -> part.reason().name())
                    .containsExactly(reasons.split(" "));
        }
    }

    /** The first bytes describe the models, and the last ones of version 3 the copies. */
    @ParameterizedTest
    @CsvSource({"version-2/dome.nif, 16", "version-3/balls.nif, -1100"})
    void aDamagedPlanIsRefusedOrReadButNeverCrashes(String name, int from) throws IOException {
        byte[] valid = Files.readAllBytes(STORED.resolve(name));
        int first = Math.floorMod(from, valid.length);
        int refused = 0;
        for (int offset = first; offset < first + 384; offset++) {
            ByteBuffer bytes = ByteBuffer.wrap(valid.clone()).order(ByteOrder.LITTLE_ENDIAN);
            bytes.put(offset, (byte) (valid[offset] ^ 0x41));
            CRC32 checksum = new CRC32();
            checksum.update(bytes.array(), 0, valid.length - Integer.BYTES);
            Path file = Files.write(
                    folder.resolve("damaged.nif"),
                    bytes.putInt(valid.length - Integer.BYTES, (int) checksum.getValue())
                            .array());
            try {
                Model.load(file);
            } catch (BadInputException expected) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(100);
    }

    @Test
    void aCheckpointFromBeforePlanningResumesWithAWarning() throws IOException {
        Path checkpoint = Files.copy(UNCONVERTED.resolve("render.checkpoint"), folder.resolve("render.checkpoint"));
        Pictures.assertIdentical(
                Image.load(UNCONVERTED.resolve("picture.pfm")),
                render(settings().checkpoint(checkpoint)).image());
        assertThat(listener.warnings)
                .singleElement()
                .asString()
                .contains("render.checkpoint was rendered by another release");
    }

    @Test
    void aPartFromBeforePlanningMergesWithAWarning() {
        Path later = folder.resolve("part-1.exr");
        render(settings().sampleRange(1, 1)).save(later);
        assertThat(Rendering.merge(List.of(UNCONVERTED.resolve("part-0.exr"), later), listener)
                        .samples())
                .isEqualTo(2);
        assertThat(listener.warnings).singleElement().asString().contains("part-0.exr was rendered by another release");
    }

    private Rendering render(RenderSettings.Builder settings) {
        RendererOptions options =
                RendererOptions.builder().training(TRAINING).cache(null).build();
        try (Renderer renderer = Renderer.create(Scenes.load(UNCONVERTED.resolve("scene.json")), options)) {
            return renderer.render(settings.build(), listener);
        }
    }

    private static RenderSettings.Builder settings() {
        return RenderSettings.builder().size(8, 8).samples(2);
    }
}
