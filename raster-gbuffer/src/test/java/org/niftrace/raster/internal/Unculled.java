package org.niftrace.raster.internal;

import java.util.List;
import org.joml.Vector3d;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;

/** What a rasterizer needs to draw a list of instances whole. */
public final class Unculled {
    public static final Culler CULLER = scene -> canvas -> {
        for (int id = 0; id < scene.world.untiledCount; id++) {
            DrawnInstance instance = scene.instance(id, null, false);
            canvas.draw(instance, 0, 0, instance.mesh().clusters.count(), false);
        }
    };

    private Unculled() {}

    public static World worldOf(List<Instance> instances) {
        return new World(Scene.builder().instances(instances).build(), new Vector3d());
    }
}
