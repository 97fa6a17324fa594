package org.niftrace.wavefront.internal.material;

import org.niftrace.core.internal.Scalars;

/** How much a smooth boundary reflects. {@code eta} is the far side's index of refraction over the near side's. */
final class Fresnel {
    static final float MEAN_SCHLICK_WEIGHT = 1f / 21;

    private Fresnel() {}

    static float f0(float eta) {
        return (eta - 1) * (eta - 1) / ((eta + 1) * (eta + 1));
    }

    /** How far Schlick's approximation has gone from F0 towards 1. */
    static float schlickWeight(float cosine) {
        float away = 1 - cosine;
        return away * away * away * away * away;
    }

    /** The cosine-weighted mean of Schlick's approximation. */
    static float mean(float f0) {
        return Scalars.lerp(f0, 1, MEAN_SCHLICK_WEIGHT);
    }

    /** The cosine of the refracted ray; 0 if there is none. */
    static float refractedCosine(float cosine, float eta) {
        return Scalars.sqrt(Math.max(0, 1 - (1 - cosine * cosine) / (eta * eta)));
    }

    static float dielectric(float cosine, float eta) {
        float refracted = refractedCosine(cosine, eta);
        float across = (cosine - eta * refracted) / (cosine + eta * refracted);
        float along = (eta * cosine - refracted) / (eta * cosine + refracted);
        return (across * across + along * along) / 2;
    }
}
