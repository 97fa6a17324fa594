package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;

/** The share of light that facets which absorb nothing send into other facets, and that one bounce therefore misses. */
interface EnergyLoss {
    /** The least that {@link #meanLoss} gives, so that one can divide by it. */
    float MIN_MEAN = 1e-4f;

    /** For light from a direction on the viewer's side, where Z is positive, or on the other. */
    float loss(Vector3f direction);

    /** The cosine-weighted mean over one side. */
    float meanLoss(boolean viewersSide);
}
