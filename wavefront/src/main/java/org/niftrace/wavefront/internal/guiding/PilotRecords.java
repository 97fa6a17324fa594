package org.niftrace.wavefront.internal.guiding;

import java.util.ArrayList;
import java.util.List;
import org.joml.Vector3f;

/** What some pilot paths did, in render space. Light and throughput are sums over the colours. */
public final class PilotRecords {
    /** A ray to a sampled light, which brings {@code light} to its sample if it arrives. */
    public record ShadowRay(Vector3f origin, int kind, float light, boolean arrives) {}

    /**
     * A ray that a wide lobe scattered.
     *
     * @param distance infinite if it escaped
     * @param pdf with which the BSDF sampled it
     * @param weight its throughput, or among {@link #litHits} the light that a shadow ray from its hit brought
     */
    public record ScatteredRay(Vector3f origin, Vector3f direction, float distance, float pdf, float weight) {
        boolean escapes() {
            return distance == Float.POSITIVE_INFINITY;
        }
    }

    public final List<ShadowRay> shadowRays = new ArrayList<>();
    public final List<ScatteredRay> scatteredRays = new ArrayList<>();

    /** The scattered rays whose hits were lit directly. */
    public final List<ScatteredRay> litHits = new ArrayList<>();

    /** Whether a ray from the camera hit the shadow catcher. */
    public boolean showsCatcher;

    public void addAll(PilotRecords other) {
        showsCatcher |= other.showsCatcher;
        shadowRays.addAll(other.shadowRays);
        scatteredRays.addAll(other.scatteredRays);
        litHits.addAll(other.litHits);
    }
}
