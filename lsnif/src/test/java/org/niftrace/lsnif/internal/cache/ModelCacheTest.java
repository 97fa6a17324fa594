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
import org.niftrace.core.scene.Mesh;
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
        Files.writeString(folder.resolve(keyOf(ball) + ".nif"), "damaged");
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
        String key = keyOf(ball);
        Material glossy =
                Material.builder().baseColor(TestModels.UPPER).roughness(0.1f).build();
        Mesh equalMesh = TestModels.ball().mesh();
        assertThat(keyOf(SceneObject.of(
                        "other", equalMesh, glossy, ball.materials().get(1))))
                .isEqualTo(key);
        TrainingSettings otherSeed =
                TrainingSettings.builder(Preset.DEFAULT).seed(1L << 40).build();
        Mesh flatShaded = TestMeshes.sphere(24, 0.15f).build();
        Mesh bumpier = TestMeshes.sphere(24, 0.16f).build();
        assertThat(List.of(
                        key,
                        ModelKey.of(ball, TrainingSettings.DEFAULT),
                        ModelKey.of(ball, otherSeed),
                        keyOf(SceneObject.of("ball", ball.mesh(), Material.DEFAULT, glossy)),
                        keyOf(SceneObject.of("ball", flatShaded, glossy)),
                        keyOf(SceneObject.of("ball", bumpier, glossy))))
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

    private static String keyOf(SceneObject object) {
        return ModelKey.of(object, TestModels.TINY);
    }
}
