package org.niftrace.lsnif.internal;

import java.util.stream.IntStream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Trainer;

/** Objects and quick training settings for the tests of this module. */
public final class TestModels {
    public static final Rgb UPPER = new Rgb(0.8f, 0.2f, 0.1f);
    public static final Rgb LOWER = new Rgb(0.1f, 0.3f, 0.7f);
    public static final TrainingSettings TINY = TrainingSettings.builder(Preset.DEFAULT)
            .voxels(4)
            .hashBits(8)
            .width(16)
            .steps(12)
            .batch(1500)
            .build();

    private TestModels() {}

    public static byte[] encode(NeuralModel model) {
        return ModelFile.encode(CompositeModel.whole(model, PartReason.CHOSEN, null));
    }

    /** A bumpy ball whose upper half has material 0, and whose lower half material 1. */
    public static SceneObject ball() {
        Mesh.Builder builder = TestMeshes.sphere(24, 0.15f).smoothNormals();
        int triangles = builder.build().triangleCount();
        builder.materialSlots(IntStream.range(0, triangles)
                .map(triangle -> 2 * triangle / triangles)
                .toArray());
        return SceneObject.of("ball", builder.build(), Material.matte(UPPER), Material.matte(LOWER));
    }

    public static NeuralModel train(SceneObject object, TrainingSettings settings, int threads) {
        try (Workers workers = new Workers(threads)) {
            return Trainer.train(object, settings, workers, ProgressListener.NONE);
        }
    }

    public static NeuralModel tinyModel(int threads) {
        return train(ball(), TINY, threads);
    }
}
