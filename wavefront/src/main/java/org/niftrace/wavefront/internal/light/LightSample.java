package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.niftrace.wavefront.internal.scene.Surface;

/** A direction towards a light, as seen from a surface. It is reused. */
public final class LightSample {
    /** A shadow ray stops this share short of its light, which covers the rounding of its direction. */
    static final float SHADOW_REACH = 1 - 1e-4f;

    /** The most lights that one choice weighs against each other. */
    static final int CANDIDATES = 8;

    /** A unit vector. */
    public final Vector3f direction = new Vector3f();

    public final Vector3f radiance = new Vector3f();

    /** How far a shadow ray has to be clear. */
    public float distance;

    /** Per solid angle, times the probability of choosing this light. */
    public float pdf;

    /** False for a delta light, which no BSDF sample can hit. */
    public boolean canBeHit;

    final float[] runningTotals = new float[CANDIDATES];
    final Surface emitter = new Surface();
    final Vector3f origin = new Vector3f();
}
