package org.niftrace.lsnif.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.TestModels;
import org.niftrace.lsnif.internal.training.Trainer;

class ModelCacheTest {
    private final SceneObject ball = TestModels.ball();

    @TempDir
    Path folder;

    @Test
    void aModelIsTrainedOnceAndAgainIfItsFileIsDamaged() throws IOException {
        assertThat(obtain(folder).tasks).containsExactly("Training ball");
        assertThat(obtain(folder).tasks).isEmpty();
        Files.writeString(folder.resolve(ModelKey.of(ball, TestModels.TINY) + ".nif"), "damaged");
        RecordingListener again = obtain(folder);
        assertThat(again.tasks).containsExactly("Training ball");
        assertThat(again.warnings).singleElement().asString().contains("is damaged");
        assertThat(obtain(folder).tasks).isEmpty();
    }

    @Test
    void aCacheThatCannotBeWrittenCostsOnlyAWarning() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        assertThat(obtain(file.resolve("cache")).warnings)
                .singleElement()
                .asString()
                .contains("NIFTRACE_CACHE");
    }

    @Test
    void theKeyFollowsContentAndSettingsButNotNames() {
        String key = ModelKey.of(ball, TestModels.TINY);
        Material glossy =
                Material.builder().baseColor(TestModels.UPPER).roughness(0.1f).build();
        assertThat(ModelKey.of(
                        SceneObject.of(
                                "other",
                                TestModels.ball().mesh(),
                                glossy,
                                ball.materials().get(1)),
                        TestModels.TINY))
                .isEqualTo(key);
        assertThat(List.of(
                        key,
                        ModelKey.of(ball, TrainingSettings.DEFAULT),
                        ModelKey.of(
                                ball,
                                TrainingSettings.builder(Preset.DEFAULT)
                                        .seed(1L << 40)
                                        .build()),
                        ModelKey.of(SceneObject.of("ball", ball.mesh(), Material.DEFAULT, glossy), TestModels.TINY),
                        ModelKey.of(
                                SceneObject.of(
                                        "ball", TestMeshes.sphere(24, 0.15f).build(), glossy),
                                TestModels.TINY),
                        ModelKey.of(
                                SceneObject.of(
                                        "ball", TestMeshes.sphere(24, 0.16f).build(), glossy),
                                TestModels.TINY)))
                .doesNotHaveDuplicates();
    }

    private RecordingListener obtain(Path cache) {
        RecordingListener listener = new RecordingListener();
        try (Workers workers = new Workers(2)) {
            new ModelCache(cache, listener)
                    .modelOf(ball, TestModels.TINY, () -> Trainer.train(ball, TestModels.TINY, workers, listener));
        }
        return listener;
    }
}
