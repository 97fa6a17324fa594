package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.niftrace.wavefront.internal.scene.Surface;

/** A direction towards a light, as seen from a surface. It is reused. */
public final class LightSample {
    /** A unit vector. */
    public final Vector3f direction = new Vector3f();

    public final Vector3f radiance = new Vector3f();

    /** How far a shadow ray has to be clear. */
    public float distance;

    /** By solid angle, with the chance of choosing this light. */
    public float density;

    final Surface emitter = new Surface();
    final Vector3f origin = new Vector3f();
}
