package org.niftrace.cli.internal.view;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.niftrace.api.MaterialEdits;
import org.niftrace.api.Staging;
import org.niftrace.cli.internal.text.JsonText;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Scene;

/** Applies the page's edits to the scene that the viewer started with, and keeps what is slow to find. Thread-safe. */
final class EditedScene {
    final List<EnvironmentChoice> environments;

    private final Scene start;
    private final Optional<String> subject;
    private final ProgressListener listener;
    private OptionalDouble groundHeight;

    /** Staging gives a scene of splats a light along with its ground. */
    private Environment lightWithGround;

    private int environmentIndex;
    private Environment environment;
    private Map<String, Map<String, Object>> materialEdits = Map.of();
    private Scene withMaterials;

    EditedScene(ViewStart given, ProgressListener listener) {
        this.listener = listener;
        environments = EnvironmentChoice.listFor(given);
        start = given.scene();
        subject = given.subject();
        environment = start.environment();
        lightWithGround = environment;
        withMaterials = start;
        groundHeight =
                start.ground().exists() ? OptionalDouble.of(start.ground().height()) : OptionalDouble.empty();
    }

    synchronized Scene with(Controls controls) {
        Controls.SceneEdits edits = controls.edits();
        if (edits.environment() != environmentIndex) {
            environment = edits.environment() == 0
                    ? start.environment()
                    : environments.get(edits.environment()).load(listener);
            environmentIndex = edits.environment();
        }
        if (!edits.materials().equals(materialEdits)) {
            Staging.Builder staging = Staging.builder();
            edits.materials()
                    .forEach(
                            (name, keys) -> staging.material(name, MaterialEdits.parse(JsonText.line(keys), listener)));
            withMaterials = staging.build().apply(start, 1, listener);
            materialEdits = edits.materials();
        }
        if (edits.ground() != Ground.Kind.NONE && groundHeight.isEmpty()) {
            Staging.Builder staging = Staging.builder().ground(edits.ground());
            subject.ifPresent(staging::lookAt);
            Scene standing = staging.build().apply(start, 1);
            groundHeight = OptionalDouble.of(standing.ground().height());
            lightWithGround = standing.environment();
        }
        Environment light =
                edits.environment() == 0 && edits.ground() != Ground.Kind.NONE ? lightWithGround : environment;
        Scene.Builder scene = withMaterials.toBuilder()
                .environment(light.withRotation(edits.rotation()))
                .background(edits.background())
                .ground(new Ground(edits.ground(), groundHeight.orElse(0)));
        Camera camera = controls.camera();
        return (camera == null ? scene : scene.camera(camera)).build();
    }
}
