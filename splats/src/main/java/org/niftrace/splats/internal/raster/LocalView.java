package org.niftrace.splats.internal.raster;

import org.joml.Vector3fc;

/**
 * The camera in the space of one instance's {@link Gaussians}.
 *
 * @param eye for an orthographic view, a point far back along its axis
 * @param forward the unit direction along which depths grow
 * @param focalLength in pixels, corrected for an instance's non-uniform scale
 */
public record LocalView(Vector3fc eye, Vector3fc forward, float focalLength) {}
