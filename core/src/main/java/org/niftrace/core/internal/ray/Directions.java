package org.niftrace.core.internal.ray;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;

/** Normalizes vectors, and samples directions from two uniform random numbers. */
public final class Directions {
    private Directions() {}

    /**
     * Scales a vector of any size to length 1. Extreme lengths are taken in doubles, whose squares neither underflow
     * nor overflow.
     *
     * @return false, and leaves the vector as it was, if it has no direction
     */
    public static boolean normalize(Vector3f vector) {
        float roughSquare = vector.lengthSquared();
        if (roughSquare > 1e-30f && roughSquare < 1e30f) {
            vector.mul(1 / Scalars.sqrt(roughSquare));
            return true;
        }
        double square = (double) vector.x * vector.x + (double) vector.y * vector.y + (double) vector.z * vector.z;
        if (!(square > 0 && square < Double.POSITIVE_INFINITY)) {
            return false;
        }
        double scale = 1 / Math.sqrt(square);
        vector.set((float) (vector.x * scale), (float) (vector.y * scale), (float) (vector.z * scale));
        return true;
    }

    public static Vector3f uniformSphere(float u, float v, Vector3f destination) {
        float height = 1 - 2 * u;
        return ring(Scalars.sqrt(1 - height * height), height, v, destination);
    }

    /** A direction about +Z with pdf cos θ / π. */
    public static Vector3f cosineHemisphere(float u, float v, Vector3f destination) {
        return ring(Scalars.sqrt(u), Scalars.sqrt(1 - u), v, destination);
    }

    /** The point {@code turns} of the way round a circle about the Z axis. */
    public static Vector3f ring(float radius, float height, float turns, Vector3f destination) {
        return destination.set(radius * Scalars.cosTurns(turns), radius * Scalars.sinTurns(turns), height);
    }
}
