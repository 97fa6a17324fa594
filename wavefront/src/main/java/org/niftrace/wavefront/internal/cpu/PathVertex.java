package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.wavefront.internal.light.LightSample;
import org.niftrace.wavefront.internal.material.Bsdf;
import org.niftrace.wavefront.internal.scene.Surface;

/** A path's state at a surface, kept from one step of the shading to the next. It is reused. */
final class PathVertex {
    final Ray arriving = new Ray();
    final Vector3f throughput = new Vector3f();
    final Surface surface = new Surface();
    final Basis basis = new Basis();
    final Bsdf bsdf = new Bsdf();
    final LightSample light = new LightSample();

    /** The direction that the material chose, in the basis. */
    final Vector3f scattered = new Vector3f();

    /** Its place in the queue, and among the block's random numbers. */
    int path;

    int draw;

    boolean hasLight;
    boolean scatters;
}
