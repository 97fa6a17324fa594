package org.niftrace.core.internal.scene;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;

/** What an object's models learn of its materials. A change to anything else, such as a roughness or a plain colour, takes no training. */
public record LearnedLook(List<Slot> slots, boolean solidGlass) {
    /**
     * One material.
     *
     * @param color null where hits take it from the material, and not from the model
     * @param leftOut whether some of its triangles stay exact, because they glow or are thin glass
     */
    public record Slot(
            @Nullable Rgb color,
            @Nullable Texture texture,
            Material.AlphaMode mode,
            float alpha,
            float cutoff,
            boolean leftOut) {}

    public static LearnedLook of(SceneObject object) {
        ShadedMesh shaded = ShadedMesh.of(object);
        List<Slot> slots = shaded.materials().stream()
                .map(material -> new Slot(
                        material.baseColorTexture() != null || shaded.hasVertexColors() ? material.baseColor() : null,
                        material.baseColorTexture(),
                        material.alphaMode(),
                        material.alpha(),
                        material.alphaCutoff(),
                        material.isEmissive() || (material.isGlass() && material.thinWalled())))
                .toList();
        return new LearnedLook(slots, shaded.hasSolidGlass());
    }
}
