package org.niftrace.core.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;

/**
 * The fibres of cloth, which reflect most at grazing angles, as in glTF's {@code KHR_materials_sheen}.
 *
 * @param color from 0, which is no sheen, to 1
 * @param roughness from 0, a narrow rim, to 1
 * @param colorTexture an sRGB texture that multiplies the colour
 * @param roughnessTexture its alpha multiplies the roughness
 */
public record Sheen(
        Rgb color,
        float roughness,
        @Nullable Texture colorTexture,
        @Nullable Texture roughnessTexture) {
    public static final Sheen NONE = of(Rgb.BLACK, 0);

    public Sheen {
        Checks.inRange("sheenColor", color.max(), 0, 1);
        Checks.inRange("sheenRoughness", roughness, 0, 1);
    }

    /** Without textures. */
    public static Sheen of(Rgb color, float roughness) {
        return new Sheen(color, roughness, null, null);
    }
}
