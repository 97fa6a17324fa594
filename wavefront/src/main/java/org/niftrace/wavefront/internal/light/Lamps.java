package org.niftrace.wavefront.internal.light;

import java.util.List;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Light;

/** A scene's point and spot lights, which are the leaves of a light tree. */
public record Lamps(List<Lamp> all, LightTree tree) {
    /** Null if none shines. */
    static @Nullable Lamps of(List<Light> lights, Vector3dc origin) {
        List<Lamp> all = lights.stream()
                .filter(light -> !(light instanceof Light.Directional))
                .map(light -> Lamp.of(light, origin))
                .filter(lamp -> lamp.intensity().max() > 0)
                .toList();
        return all.isEmpty()
                ? null
                : new Lamps(all, new LightTree(all.stream().map(Lamp::bounds).toList()));
    }

    /** Whether any is a ball that rays can meet. */
    public boolean haveSize() {
        return all.stream().anyMatch(lamp -> lamp.radius() > 0);
    }
}
