package org.niftrace.engine.internal.plan;

import java.nio.charset.StandardCharsets;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.cache.ModelKey;
import org.niftrace.lsnif.internal.training.Trainer;

/** What decides the plan of an object that names no model. */
public record PlanKey(SceneObject object, TrainingSettings settings, boolean forced) {
    private static final int DIGITS = 32;

    /** Whether the object gets one ray model and no partitioning: for splats, or a user-chosen network shape. */
    public boolean isWhole() {
        Preset preset = settings.preset();
        TrainingSettings defaults =
                TrainingSettings.builder(preset).glass(settings.glass()).build();
        return object.hasSplats()
                || preset == Preset.PAPER
                || preset == Preset.PAPER_LOW
                || !Trainer.architectureFor(settings, object).equals(Trainer.architectureFor(defaults, object));
    }

    /** The plan's cache file name, without the extension. Hashes every triangle. */
    public String digest() {
        String model = ModelKey.of(object, settings);
        if (object.hasSplats()) {
            return model;
        }
        String text = model + " plan " + MeshPlanner.REVISION + (forced && !isWhole() ? " forced" : "");
        return Digests.of(stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)))
                .substring(0, DIGITS);
    }
}
