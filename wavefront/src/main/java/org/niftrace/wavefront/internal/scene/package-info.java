/**
 * A scene made ready to trace. Its floats are in render space: the world, moved so that the camera is near the origin.
 */
@NullMarked
package org.niftrace.wavefront.internal.scene;

import org.jspecify.annotations.NullMarked;
