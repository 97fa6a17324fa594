package org.niftrace.core.scene;

import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;

/**
 * What the inside of solid glass does to light, as in glTF's {@code KHR_materials_volume} and {@code KHR_materials_dispersion}.
 *
 * @param attenuationColor what is left of white light after the attenuation distance, from 0 to 1
 * @param attenuationDistance in the world's units; infinite for glass that absorbs nothing
 * @param dispersion 20 over the Abbe number; 0 refracts all colours alike, and crown glass has about 0.33
 */
public record Volume(Rgb attenuationColor, float attenuationDistance, float dispersion) {
    public static final Volume CLEAR = new Volume(Rgb.WHITE, Float.POSITIVE_INFINITY, 0);

    public Volume {
        Checks.inRange("attenuationColor", attenuationColor.max(), 0, 1);
        Checks.require(attenuationDistance > 0, "attenuationDistance must be above 0");
        Checks.notNegative("dispersion", dispersion);
    }
}
