package org.niftrace.core.internal.frame;

import org.joml.Vector3fc;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Camera;

/**
 * The rays through the samples of one pass's grid. A sample has two coordinates, to the right and down from the
 * picture's centre, which are lengths for a flat projection and turns for a panorama.
 *
 * @param rim the distance of a fisheye's circle from the centre
 */
public record CameraRays(
        Camera.Projection projection,
        Vector3fc eye,
        Vector3fc right,
        Vector3fc down,
        Vector3fc forward,
        float firstX,
        float firstY,
        float stepX,
        float stepY,
        float rim) {
    /** Sets a sample's ray, with a unit direction. One that the camera does not see has no length. */
    public Ray aim(int column, int row, Ray ray) {
        float x = firstX + column * stepX;
        float y = firstY + row * stepY;
        ray.origin.set(eye);
        ray.maxDistance = Float.POSITIVE_INFINITY;
        switch (projection) {
            case PERSPECTIVE -> point(x, y, 1, ray);
            case ORTHOGRAPHIC -> {
                ray.origin.fma(x, right).fma(y, down);
                ray.direction.set(forward);
            }
            case EQUIRECTANGULAR -> {
                float ring = Scalars.cosTurns(y);
                point(ring * Scalars.sinTurns(x), Scalars.sinTurns(y), ring * Scalars.cosTurns(x), ray);
            }
            case FISHEYE -> {
                float turns = Math.max(Scalars.sqrt(x * x + y * y), Float.MIN_NORMAL);
                float sideways = Scalars.sinTurns(turns) / turns;
                point(sideways * x, sideways * y, Scalars.cosTurns(turns), ray);
                ray.maxDistance = turns <= rim ? Float.POSITIVE_INFINITY : 0;
            }
        }
        return ray;
    }

    private void point(float toRight, float downwards, float ahead, Ray ray) {
        Directions.normalize(
                forward.mul(ahead, ray.direction).fma(toRight, right).fma(downwards, down));
    }
}
