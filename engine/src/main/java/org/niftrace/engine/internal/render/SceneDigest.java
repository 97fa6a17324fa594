package org.niftrace.engine.internal.render;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.engine.internal.visibility.SceneSets;
import org.niftrace.lsnif.internal.cache.ModelKey;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;
import org.niftrace.scenes.internal.scenefile.SideFiles;
import org.niftrace.wavefront.internal.film.RenderKey;

/** A digest that identifies a scene and its models, independent of their file paths. */
final class SceneDigest {
    private SceneDigest() {}

    /** The entries that a render key has for the scene. It reads all triangles. */
    static RenderKey of(PlannedScene plan, RendererConfig config) {
        String digest = digestOf(plan.scene(), config);
        List<String> earlier = FirstReleaseScene.isSame(plan.given())
                ? List.of(digest)
                : FirstReleaseScene.candidates(plan.given()).stream()
                        .map(scene -> digestOf(
                                ScenePlanner.plan(scene, config.neuralThreshold())
                                        .scene(),
                                config))
                        .toList();
        int alike = FirstReleaseScene.looksSame(plan.given()) ? 1 : 0;
        return RenderKey.EMPTY
                .with("sets", SceneSets.digestOf(plan.scene(), config))
                .with("geometry", config.exactGeometry() ? "exact" : "neural")
                .with(RenderKey.SCENE, digest)
                .with(RenderKey.EARLIER_ALIKE, String.join(" ", earlier.subList(0, alike)))
                .with(RenderKey.EARLIER_UNLIKE, String.join(" ", earlier.subList(alike, earlier.size())));
    }

    private static String digestOf(Scene planned, RendererConfig config) {
        boolean neural = !config.exactGeometry();
        Map<SceneObject, ConvertedFile> models = new HashMap<>();
        for (SceneObject object : planned.objects()) {
            if (neural && object.representation() == Representation.NEURAL) {
                // Machines that each train a model from the same settings may share a render.
                Path file = object.model();
                String identity = file != null ? Digests.of(file) : ModelKey.of(object, config.training());
                models.put(object, ConvertedFile.model(identity, unwritten -> {}));
            }
        }
        Scene seen = planned.toBuilder()
                .cameras(planned.camera().stream().toList())
                // The exposure changes no sample.
                .autoExposure(false)
                // Earlier releases had none, and it changes no light.
                .environment(planned.environment().withBackdrop(null))
                .build();
        String text = SideFiles.trained(seen, models).identifyingText();
        return Digests.of(stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)));
    }
}
