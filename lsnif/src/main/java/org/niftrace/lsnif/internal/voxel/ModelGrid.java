package org.niftrace.lsnif.internal.voxel;

import org.niftrace.core.scene.Bounds;

/** The acceleration grid that a ray marches through before a model's network is queried. */
public interface ModelGrid {
    /** The box that holds all hits, in object space. */
    Bounds bounds();

    /** Its size in memory. */
    long bytes();
}
