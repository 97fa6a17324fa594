package org.niftrace.core.internal.frame;

import org.joml.Vector3fc;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Camera;

/**
 * Generates the primary rays for one pass's sample grid. Film coordinates run right and down from the picture's centre:
 * in turns for a panorama, else in lengths (at depth 1 for a perspective camera).
 *
 * @param firstX with {@code firstY}, the film coordinates of sample (0, 0)
 * @param rim the radius of a fisheye's image circle, in turns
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
    /** Sets a sample's ray, with a unit direction. Outside a fisheye's circle, its maximum distance is 0. */
    public Ray aim(int column, int row, Ray ray) {
        float x = firstX + column * stepX;
        float y = firstY + row * stepY;
        ray.origin.set(eye);
        ray.maxDistance = Float.POSITIVE_INFINITY;
        switch (projection) {
            case PERSPECTIVE -> setDirection(x, y, 1, ray);
            case ORTHOGRAPHIC -> {
                ray.origin.fma(x, right).fma(y, down);
                ray.direction.set(forward);
            }
            case EQUIRECTANGULAR -> {
                float cosLatitude = Scalars.cosTurns(y);
                setDirection(
                        cosLatitude * Scalars.sinTurns(x), Scalars.sinTurns(y), cosLatitude * Scalars.cosTurns(x), ray);
            }
            case FISHEYE -> {
                float turns = Math.max(Scalars.sqrt(x * x + y * y), Float.MIN_NORMAL);
                float sideways = Scalars.sinTurns(turns) / turns;
                setDirection(sideways * x, sideways * y, Scalars.cosTurns(turns), ray);
                ray.maxDistance = turns <= rim ? Float.POSITIVE_INFINITY : 0;
            }
        }
        return ray;
    }

    private void setDirection(float toRight, float downwards, float ahead, Ray ray) {
        Directions.normalize(
                forward.mul(ahead, ray.direction).fma(toRight, right).fma(downwards, down));
    }
}
