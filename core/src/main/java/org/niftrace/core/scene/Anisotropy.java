package org.niftrace.core.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/**
 * Stretches highlights along one direction, as on brushed metal and in glTF's {@code KHR_materials_anisotropy}.
 *
 * @param strength from 0 to 1, at which the surface is fully rough in that direction
 * @param rotation the direction's angle from the tangent towards the bitangent, in radians
 * @param texture a linear texture whose red and green give a direction that is then rotated, and whose blue multiplies the strength
 */
public record Anisotropy(
        float strength, float rotation, @Nullable Texture texture) {
    public static final Anisotropy NONE = new Anisotropy(0, 0, null);

    public Anisotropy {
        Checks.inRange("anisotropyStrength", strength, 0, 1);
        Checks.require(Float.isFinite(rotation), "anisotropyRotation must be finite");
    }
}
