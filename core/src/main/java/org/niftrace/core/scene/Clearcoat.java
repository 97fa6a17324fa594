package org.niftrace.core.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/**
 * A clear varnish of index 1.5 over a material, as in glTF's {@code KHR_materials_clearcoat}. Its textures are linear.
 *
 * @param factor how much of the surface it covers, from 0 to 1
 * @param roughness from 0, a mirror, to 1
 * @param texture its red multiplies the factor
 * @param roughnessTexture its green multiplies the roughness
 * @param normalTexture the coat's own normals; without it, the coat ignores the material's normal texture
 * @param normalScale scales the x and y of those normals
 */
public record Clearcoat(
        float factor,
        float roughness,
        @Nullable Texture texture,
        @Nullable Texture roughnessTexture,
        @Nullable Texture normalTexture,
        float normalScale) {
    public static final Clearcoat NONE = of(0, 0);

    public Clearcoat {
        Checks.inRange("clearcoat", factor, 0, 1);
        Checks.inRange("clearcoatRoughness", roughness, 0, 1);
        Checks.inRange("clearcoatNormalScale", normalScale, -1e6f, 1e6f);
    }

    /** Without textures. */
    public static Clearcoat of(float factor, float roughness) {
        return new Clearcoat(factor, roughness, null, null, null, 1);
    }
}
