package org.niftrace.engine.internal.plan;

import java.util.List;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** A model's colours are too coarse for a sharp reflection, so splats that a mirror may show stay exact. */
public final class MirroredSplats {
    /** A surface that is smoother than this shows a sharp image. */
    private static final float MIRROR_ROUGHNESS = 0.25f;

    private MirroredSplats() {}

    static boolean existIn(Scene scene) {
        return scene.objects().stream().anyMatch(SceneObject::hasSplats)
                && scene.materials().stream().anyMatch(MirroredSplats::isMirror);
    }

    /** Tags as exact those that the user left to the planner. */
    public static Scene taggedExact(Scene scene) {
        if (!existIn(scene)) {
            return scene;
        }
        return scene.withEachReplaced(instance -> {
            SceneObject object = instance.object();
            boolean open =
                    object.hasSplats() && object.model() == null && object.representation() == Representation.AUTOMATIC;
            return List.of(open ? instance.withObject(object.withRepresentation(Representation.EXACT)) : instance);
        });
    }

    private static boolean isMirror(Material material) {
        boolean smooth = material.roughness() < MIRROR_ROUGHNESS
                || (material.metallicRoughnessTexture() != null && material.metallic() > 0);
        boolean coated =
                material.clearcoat().factor() > 0 && material.clearcoat().roughness() < MIRROR_ROUGHNESS;
        return !material.unlit()
                && (coated || (smooth && (material.metallic() > 0 || material.specular() > 0 || material.isGlass())));
    }
}
