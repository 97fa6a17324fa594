package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.scene.Iridescence;

/**
 * The reflectance of a surface under a film that is thin enough for interference (Belcour and Barla 2017), with the
 * simplifications of glTF's {@code KHR_materials_iridescence}. It is reused.
 */
final class ThinFilm {
    /** How many orders of interference are summed. */
    private static final int ORDERS = 2;

    private final Vector3f[] orders = {new Vector3f(), new Vector3f()};
    private float ior;
    private float thickness;
    private float atTop;
    private float atBottom;

    /** How much of the surface it covers. */
    float coverage;

    void set(Iridescence film, LayerFactors factors) {
        ior = film.ior();
        thickness = Scalars.lerp(film.thicknessMinimum(), film.thicknessMaximum(), factors.filmThickness);
        coverage = thickness > 0 ? film.factor() * factors.iridescence : 0;
    }

    /** Blends a reflectance with that of the film over a base of this F0. The cosine is outside the film. */
    Vector3f cover(Vector3f reflectance, Vector3f f0, float cosine) {
        if (coverage == 0) {
            return reflectance;
        }
        float inside = Fresnel.refractedCosine(cosine, ior);
        atTop = Scalars.lerp(Fresnel.f0(ior), 1, Fresnel.schlickWeight(cosine));
        atBottom = Fresnel.schlickWeight(inside);
        for (int order = 0; order < ORDERS; order++) {
            interference((order + 1) * 2 * ior * thickness * inside, orders[order]);
        }
        for (int channel = 0; channel < 3; channel++) {
            reflectance.setComponent(
                    channel, Scalars.lerp(reflectance.get(channel), sum(f0.get(channel), channel), coverage));
        }
        return reflectance;
    }

    /** Airy's sum over the paths through the film. */
    private float sum(float f0, int channel) {
        float amplitude = Scalars.sqrt(Math.min(f0, 0.9999f));
        float baseIor = (1 + amplitude) / (1 - amplitude);
        float bottom = Scalars.lerp(Fresnel.f0(baseIor / ior), 1, atBottom);
        float roundTrip = Math.min(atTop * bottom, 0.9999f);
        float returned = (1 - atTop) * (1 - atTop) * bottom / (1 - roundTrip);
        // A base that is denser than the film shifts the phase by half a wave.
        float step = Math.copySign(Scalars.sqrt(roundTrip), ior - baseIor);
        float waves = step * (orders[0].get(channel) + step * orders[1].get(channel));
        return Scalars.clamp(atTop + returned + 2 * (returned - (1 - atTop)) * waves, 0, 1);
    }

    /**
     * The linear sRGB colour of the spectrum cos(2π path / wavelength), for a path in nanometres. The paper fits the CIE's
     * curves with Gaussians over the wave number, whose Fourier transforms these are.
     */
    private static void interference(float path, Vector3f color) {
        float x = wave(path, 0.8466f, 1.6810e-3f, 4.3278e-9f) + wave(path, 0.1539f, 2.2399e-3f, 4.5282e-9f);
        float y = wave(path, 1.0002f, 1.7953e-3f, 9.3046e-9f);
        float z = wave(path, 1.0011f, 2.2084e-3f, 6.6121e-9f);
        color.set(
                3.2404542f * x - 1.5371385f * y - 0.4985314f * z,
                -0.9692660f * x + 1.8760108f * y + 0.0415560f * z,
                0.0556434f * x - 0.2040259f * y + 1.0572252f * z);
    }

    private static float wave(float path, float area, float waveNumber, float variance) {
        float phase = 2 * Scalars.PI * path;
        return area * Scalars.cosTurns(waveNumber * path) * Scalars.exp(-variance * phase * phase);
    }
}
