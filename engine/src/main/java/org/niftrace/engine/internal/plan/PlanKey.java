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

    /** Whether the settings choose the network's shape. That asks for one such model of the whole object. */
    public boolean isWhole() {
        Preset preset = settings.preset();
        TrainingSettings usual =
                TrainingSettings.builder(preset).glass(settings.glass()).build();
        return object.hasSplats()
                || preset == Preset.PAPER
                || preset == Preset.PAPER_LOW
                || !Trainer.architectureFor(settings, object).equals(Trainer.architectureFor(usual, object));
    }

    /** The name of its file without the extension. It reads all triangles. */
    public String digest() {
        String model = ModelKey.of(object, settings);
        if (object.hasSplats()) {
            return model;
        }
        String text = model + " plan " + MeshPartitioner.REVISION + (forced && !isWhole() ? " forced" : "");
        return Digests.of(stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)))
                .substring(0, DIGITS);
    }
}
