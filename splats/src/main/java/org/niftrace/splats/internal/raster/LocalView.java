package org.niftrace.splats.internal.raster;

import org.joml.Vector3fc;

/**
 * How a view meets one instance, in the space of its {@link Gaussians}.
 *
 * @param eye for an orthographic view, a point far back along its axis
 * @param forward the unit direction along which depths grow
 * @param focalLength in pixels: how large something looks that is as wide as it is far from the eye
 */
public record LocalView(Vector3fc eye, Vector3fc forward, float focalLength) {}
