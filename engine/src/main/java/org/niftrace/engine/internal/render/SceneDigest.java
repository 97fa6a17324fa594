package org.niftrace.engine.internal.render;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.visibility.SceneSets;
import org.niftrace.lsnif.internal.cache.ModelKey;
import org.niftrace.scenes.internal.scenefile.AssetFile;
import org.niftrace.scenes.internal.scenefile.SideFiles;
import org.niftrace.wavefront.internal.film.RenderKey;

/** A digest that identifies a scene and its models, independent of their file paths. */
final class SceneDigest {
    private SceneDigest() {}

    /** The entries that a render key has for the scene. It reads all triangles. */
    static RenderKey of(Scene planned, RendererConfig config) {
        boolean neural = !config.exactGeometry();
        Map<SceneObject, AssetFile> models = new HashMap<>();
        for (SceneObject object : planned.objects()) {
            if (neural && object.representation() == Representation.NEURAL) {
                // Machines that each train a model from the same settings may share a render.
                Path file = object.model();
                String identity = file != null ? Digests.of(file) : ModelKey.of(object, config.training());
                models.put(object, AssetFile.model(identity, unwritten -> {}));
            }
        }
        Scene seen =
                planned.toBuilder().cameras(planned.camera().stream().toList()).build();
        String text = SideFiles.trained(seen, models).text(AssetFile::name);
        return RenderKey.EMPTY
                .with("sets", SceneSets.digestOf(planned, config))
                .with("geometry", neural ? "neural" : "exact")
                .with(RenderKey.SCENE, Digests.of(stream -> stream.write(text.getBytes(StandardCharsets.UTF_8))));
    }
}
