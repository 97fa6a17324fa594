package org.niftrace.visibility.internal.predicted;

import org.niftrace.visibility.internal.froxel.ViewCell;

/** A view cell, and the frames for which the camera stays in it. */
public record CellInterval(ViewCell cell, int firstFrame, int lastFrame) {}
