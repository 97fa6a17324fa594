package org.niftrace.wavefront.internal.guiding;

import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix3d;
import org.joml.Vector3d;
import org.niftrace.wavefront.internal.guiding.PilotRecords.ScatteredRay;

/**
 * A Gaussian in space, and the rays that are assigned to it. A ray that escaped has no end, so it counts at the point where it
 * most likely passes the Gaussian. Refitting then draws the Gaussian to where such rays converge, which is their window.
 */
final class RayCluster {
    /** Keeps a flat Gaussian invertible, as a share of its variance. */
    private static final double MIN_VARIANCE = 1e-4;

    private static final double MIN_CROSSING_COSINE = 0.1;

    private final List<Vector3d> points = new ArrayList<>();
    private final List<ScatteredRay> rays = new ArrayList<>();
    private final Vector3d mean = new Vector3d();
    private final Matrix3d covariance = new Matrix3d().zero();
    private final Matrix3d precision = new Matrix3d();

    /** The sum of how unsure the points are along their rays. */
    private final Matrix3d uncertainty = new Matrix3d().zero();

    /** Its number of rays over the root of the covariance's determinant. */
    private double density;

    /** Of the ray that was last weighed: the mean and the variance of its point's distance. */
    private double distance;

    private double variance;
    private final Vector3d offset = new Vector3d();
    private final Vector3d scratch = new Vector3d();

    /** Escaped rays start out where they leave the grid. */
    static RayCluster of(List<ScatteredRay> rays, CellGrid grid) {
        RayCluster cluster = new RayCluster();
        for (ScatteredRay ray : rays) {
            cluster.distance = ray.escapes() ? grid.exitDistance(ray.origin(), ray.direction()) : ray.distance();
            cluster.addLastWeighed(ray);
        }
        cluster.refit();
        return cluster;
    }

    int size() {
        return points.size();
    }

    /** The sum of the points' squared distances from the mean. */
    double spread() {
        return size() * trace();
    }

    /** Up to a factor that all clusters share. It falls off more slowly than a Gaussian, so that far rays still find the nearest. */
    double likelihood(ScatteredRay ray) {
        offset.set(ray.origin()).sub(mean);
        distance = ray.distance();
        variance = 0;
        double factor = density;
        if (ray.escapes()) {
            precision.transform(scratch.set(ray.direction()));
            variance = 1 / scratch.dot(ray.direction().x, ray.direction().y, ray.direction().z);
            distance = Math.max(0, -scratch.dot(offset) * variance);
            factor *= Math.sqrt(variance);
        }
        offset.fma(distance, scratch.set(ray.direction()));
        double falloff = 1 + precision.transform(offset, scratch).dot(offset) / 16;
        falloff *= falloff;
        falloff *= falloff;
        return factor / (falloff * falloff);
    }

    void clear() {
        points.clear();
        rays.clear();
        uncertainty.zero();
    }

    /** The ray must be the one whose {@link #likelihood} was last asked for. */
    void addLastWeighed(ScatteredRay ray) {
        points.add(new Vector3d(ray.origin()).fma(distance, scratch.set(ray.direction())));
        rays.add(ray);
        addSquare(uncertainty, scratch, variance);
    }

    /**
     * Slides the points of escaped rays along them, to where their bundle is narrowest. Refitting alone would take hundreds of rounds
     * to move a flat Gaussian there.
     */
    void slideToWaist() {
        Vector3d normal = principalAxis(precision);
        List<Vector3d> slopes = rays.stream().map(ray -> slopeOf(ray, normal)).toList();
        Vector3d meanSlope = new Vector3d();
        slopes.forEach(meanSlope::add);
        meanSlope.div(size());
        double correlation = 0;
        double slopeSquares = Double.MIN_NORMAL;
        for (int index = 0; index < size(); index++) {
            Vector3d slope = slopes.get(index);
            Vector3d crossing = points.get(index).sub(mean, offset).fma(-offset.dot(normal), slope);
            slope.sub(meanSlope, scratch).fma(-scratch.dot(normal), normal);
            correlation += precision.transform(crossing).dot(scratch);
            slopeSquares += precision.transform(scratch, offset).dot(scratch);
        }
        for (int index = 0; index < size(); index++) {
            points.get(index).fma(-correlation / slopeSquares, slopes.get(index));
        }
    }

    void refit() {
        mean.zero();
        points.forEach(mean::add);
        mean.div(size());
        covariance.set(uncertainty);
        for (Vector3d point : points) {
            addSquare(covariance, point.sub(mean, offset), 1);
        }
        covariance.scale(1.0 / size());
        covariance.add(new Matrix3d().scaling(MIN_VARIANCE * trace() + Float.MIN_NORMAL));
        covariance.invert(precision);
        density = size() / Math.sqrt(covariance.determinant());
    }

    /** Moves this one along its longest axis, and returns another that lies the other way. */
    RayCluster split() {
        Vector3d axis = principalAxis(covariance);
        Vector3d shift = axis.mul(Math.sqrt(covariance.transform(axis, scratch).dot(axis)) / 2, new Vector3d());
        RayCluster other = new RayCluster();
        other.mean.set(mean).add(shift);
        other.precision.set(precision);
        mean.sub(shift);
        density /= 2;
        other.density = density;
        return other;
    }

    /** A tight box around the points, of intensity 1. An escaped ray counts where it crosses the Gaussian's plane. */
    FocalBox box() {
        Vector3d normal = principalAxis(precision);
        List<Vector3d> flattened = new ArrayList<>();
        for (int index = 0; index < size(); index++) {
            double height = normal.dot(points.get(index).sub(mean, offset));
            flattened.add(slopeOf(rays.get(index), normal).mul(-height).add(points.get(index)));
        }
        return EnclosingBoxes.around(flattened, normal);
    }

    /** How a ray's crossing of a plane moves with the plane's height; zero if its point cannot move. */
    private static Vector3d slopeOf(ScatteredRay ray, Vector3d normal) {
        Vector3d direction = new Vector3d(ray.direction());
        double cosine = normal.dot(direction);
        return direction.mul(ray.escapes() && Math.abs(cosine) > MIN_CROSSING_COSINE ? 1 / cosine : 0);
    }

    private double trace() {
        return covariance.m00 + covariance.m11 + covariance.m22;
    }

    /** The eigenvector of the largest eigenvalue, by repeated squaring. */
    private static Vector3d principalAxis(Matrix3d symmetric) {
        Matrix3d power = new Matrix3d(symmetric);
        for (int round = 0; round < 10; round++) {
            power.scale(1 / (power.m00 + power.m11 + power.m22)).mul(new Matrix3d(power));
        }
        return power.getColumn(new Vector3d(power.m00, power.m11, power.m22).maxComponent(), new Vector3d())
                .normalize();
    }

    private static void addSquare(Matrix3d sum, Vector3d vector, double weight) {
        double xy = weight * vector.x * vector.y;
        double xz = weight * vector.x * vector.z;
        double yz = weight * vector.y * vector.z;
        sum.set(
                sum.m00 + weight * vector.x * vector.x,
                sum.m01 + xy,
                sum.m02 + xz,
                sum.m10 + xy,
                sum.m11 + weight * vector.y * vector.y,
                sum.m12 + yz,
                sum.m20 + xz,
                sum.m21 + yz,
                sum.m22 + weight * vector.z * vector.z);
    }
}
