package org.niftrace.core.scene;

/**
 * What an imported animation does to one {@link Instance}: it may move it, hide it, bend its mesh or change its materials. Only
 * loading a file makes one. Immutable.
 */
public interface Rig {
    /** The animation runs from frame 0 to this one. */
    int lastFrame();
}
