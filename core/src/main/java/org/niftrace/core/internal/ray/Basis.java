package org.niftrace.core.internal.ray;

import org.joml.Vector3f;

/** An orthonormal frame whose Z is a given normal (Duff et al. 2017, "Building an Orthonormal Basis, Revisited"). */
public final class Basis {
    private final Vector3f tangent = new Vector3f();
    private final Vector3f bitangent = new Vector3f();
    private final Vector3f normal = new Vector3f();

    public Basis around(Vector3f unitNormal) {
        normal.set(unitNormal);
        float sign = Math.copySign(1, normal.z);
        float scale = -1 / (sign + normal.z);
        float shear = normal.x * normal.y * scale;
        tangent.set(1 + sign * normal.x * normal.x * scale, sign * shear, -sign * normal.x);
        bitangent.set(shear, sign + normal.y * normal.y * scale, -normal.y);
        return this;
    }

    public Vector3f toLocal(Vector3f world, Vector3f destination) {
        return destination.set(tangent.dot(world), bitangent.dot(world), normal.dot(world));
    }

    public Vector3f toWorld(Vector3f local, Vector3f destination) {
        return destination.set(
                tangent.x * local.x + bitangent.x * local.y + normal.x * local.z,
                tangent.y * local.x + bitangent.y * local.y + normal.y * local.z,
                tangent.z * local.x + bitangent.z * local.y + normal.z * local.z);
    }
}
