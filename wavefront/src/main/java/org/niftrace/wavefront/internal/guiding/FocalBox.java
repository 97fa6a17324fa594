package org.niftrace.wavefront.internal.guiding;

import org.joml.Vector3f;

/**
 * A turned box that much of a scene's light passes through or comes from. Directions are sampled towards uniform points in it,
 * so it serves every receiver without parallax (after Rath et al. 2023, "Focal Path Guiding for Light Transport Simulation").
 *
 * @param longAxis with the next two, from the centre to the middle of a face
 * @param intensity its strength as a point light, such that a typical receiver gets an irradiance of 1 from all boxes together
 */
public record FocalBox(Vector3f center, Vector3f longAxis, Vector3f middleAxis, Vector3f shortAxis, float intensity) {
    Vector3f axis(int number) {
        return number == 0 ? longAxis : number == 1 ? middleAxis : shortAxis;
    }

    /** Added to a squared distance, it keeps the irradiance finite. */
    float softening() {
        return (longAxis.lengthSquared() + middleAxis.lengthSquared()) / 2;
    }

    /** At a point, but for the cosine. */
    float irradianceAt(Vector3f point) {
        return intensity / (point.distanceSquared(center) + softening());
    }

    float volume() {
        return 8 * longAxis.length() * middleAxis.length() * shortAxis.length();
    }

    FocalBox withIntensity(float given) {
        return new FocalBox(center, longAxis, middleAxis, shortAxis, given);
    }

    /** Per solid angle, of the unit direction towards a uniform point in it. */
    float pdf(Vector3f origin, Vector3f direction) {
        float entry = 0;
        float exit = Float.POSITIVE_INFINITY;
        for (int number = 0; number < 3; number++) {
            Vector3f axis = axis(number);
            float toCenter =
                    axis.dot(center.x - origin.x, center.y - origin.y, center.z - origin.z) / axis.dot(direction);
            float half = Math.abs(axis.lengthSquared() / axis.dot(direction));
            entry = Math.max(entry, toCenter - half);
            exit = Math.min(exit, toCenter + half);
        }
        return exit > entry ? (exit - entry) * (exit * exit + exit * entry + entry * entry) / (3 * volume()) : 0;
    }
}
