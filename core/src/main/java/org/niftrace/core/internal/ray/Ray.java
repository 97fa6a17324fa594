package org.niftrace.core.internal.ray;

import org.joml.Matrix4x3fc;
import org.joml.Vector3f;
import org.joml.Vector3fc;

/** A reusable ray. Distances are in units of the direction's length, so transforms leave them unchanged. */
public final class Ray {
    public final Vector3f origin = new Vector3f();
    public final Vector3f direction = new Vector3f();
    public float maxDistance = Float.POSITIVE_INFINITY;

    public Ray set(Vector3fc origin, Vector3fc direction, float maxDistance) {
        this.origin.set(origin);
        this.direction.set(direction);
        this.maxDistance = maxDistance;
        return this;
    }

    public Ray transform(Matrix4x3fc transform, Ray destination) {
        transform.transformPosition(origin, destination.origin);
        transform.transformDirection(direction, destination.direction);
        destination.maxDistance = maxDistance;
        return destination;
    }

    public Vector3f at(float distance, Vector3f destination) {
        return origin.fma(distance, direction, destination);
    }
}
