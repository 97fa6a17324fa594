package org.niftrace.core.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/**
 * A thin film whose interference colours the reflection, as in glTF's {@code KHR_materials_iridescence}. Its textures are linear.
 *
 * @param factor how much of the surface it covers, from 0 to 1
 * @param ior the film's index of refraction, from 1 to 10
 * @param thicknessMinimum in nanometres, where the thickness texture's green is 0
 * @param thicknessMaximum in nanometres, where that is 1, or everywhere without the texture
 * @param texture its red multiplies the factor
 */
public record Iridescence(
        float factor,
        float ior,
        float thicknessMinimum,
        float thicknessMaximum,
        @Nullable Texture texture,
        @Nullable Texture thicknessTexture) {
    public static final Iridescence NONE = of(0, 1.3f, 400);

    public Iridescence {
        Checks.inRange("iridescence", factor, 0, 1);
        Checks.inRange("iridescenceIor", ior, 1, 10);
        Checks.notNegative("iridescenceThicknessMinimum", thicknessMinimum);
        Checks.notNegative("iridescenceThicknessMaximum", thicknessMaximum);
    }

    /** A film of one thickness, in nanometres. */
    public static Iridescence of(float factor, float ior, float thickness) {
        return new Iridescence(factor, ior, 100, thickness, null, null);
    }
}
