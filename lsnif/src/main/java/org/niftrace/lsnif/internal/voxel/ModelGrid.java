package org.niftrace.lsnif.internal.voxel;

import org.niftrace.core.scene.Bounds;

/** What a ray marches through before a model's network is asked. */
public interface ModelGrid {
    /** The box that holds all hits, in object space. */
    Bounds bounds();

    /** The bytes that it takes in memory. */
    long bytes();
}
