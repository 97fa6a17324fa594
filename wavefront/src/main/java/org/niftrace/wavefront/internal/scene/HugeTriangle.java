package org.niftrace.wavefront.internal.scene;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Intersectiond;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.joml.Vector4d;
import org.joml.Vector4dc;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;

/**
 * A triangle that is so much larger than its distance from the camera, as an endless floor is, that floats cannot place
 * a point on it finely enough. It is kept as three planes in render space, and rays meet it in doubles.
 *
 * @param placement the number of its placement
 * @param plane zero on the triangle; its x, y and z are a unit normal
 * @param secondWeight the second corner's barycentric weight as a function of the point, as is {@code thirdWeight}
 */
public record HugeTriangle(
        int placement, int triangle, Vector4dc plane, Vector4dc secondWeight, Vector4dc thirdWeight) {
    /** Neighbours overlap by this share of their size, so that no ray passes between them. */
    static final float OVERLAP = 0x1p-40f;

    /** With a longer edge, in distances from the camera, a float hit would be off by over a thousandth of that distance. */
    private static final double MIN_SIZE = 2048;

    /** Every ray is tested against each, so only the worst are taken. */
    private static final int MAX_COUNT = 32;

    /** The distance along a ray to its plane, which is not finite for a parallel ray. */
    public double distance(Ray ray) {
        return -at(plane, ray, 0) / along(plane, ray.direction);
    }

    /** The weight of the second corner at a distance along a ray. */
    public double u(Ray ray, double distance) {
        return at(secondWeight, ray, distance);
    }

    public double v(Ray ray, double distance) {
        return at(thirdWeight, ray, distance);
    }

    public static boolean isInside(double u, double v) {
        return u >= -OVERLAP && v >= -OVERLAP && u + v <= 1.0 + OVERLAP;
    }

    /**
     * Finds them among some still instances.
     *
     * @param trianglesOf by an instance's number, those to look at
     */
    public static List<HugeTriangle> among(
            List<Instance> instances, IntFunction<IntStream> trianglesOf, Vector3dc camera) {
        record Found(double size, HugeTriangle triangle) {}
        List<Found> found = new ArrayList<>();
        Vector3d[] corners = Stream.generate(Vector3d::new).limit(3).toArray(Vector3d[]::new);
        for (int place = 0; place < instances.size(); place++) {
            int number = place;
            Instance instance = instances.get(number);
            Bounds box = instance.bounds();
            if (box.grown(box.diagonal() / MIN_SIZE).meets(Bounds.at(camera))) {
                trianglesOf.apply(number).forEach(triangle -> {
                    double size = sizeOf(placeCorners(instance, triangle, camera, corners));
                    if (size > MIN_SIZE) {
                        found.add(new Found(size, of(number, triangle, corners)));
                    }
                });
            }
        }
        return found.stream()
                .filter(candidate -> candidate.triangle.secondWeight.isFinite())
                .sorted(Comparator.comparingDouble(Found::size).reversed())
                .limit(MAX_COUNT)
                .map(Found::triangle)
                .toList();
    }

    private static Vector3d[] placeCorners(Instance instance, int triangle, Vector3dc camera, Vector3d[] corners) {
        Mesh mesh = instance.object().mesh();
        for (int corner = 0; corner < 3; corner++) {
            int vertex = mesh.vertex(triangle, corner);
            instance.transform()
                    .transformPosition(
                            mesh.position(vertex, 0),
                            mesh.position(vertex, 1),
                            mesh.position(vertex, 2),
                            corners[corner])
                    .sub(camera);
        }
        return corners;
    }

    /** The longest edge over the distance from the origin; 0 where that is plainly small. */
    private static double sizeOf(Vector3d[] corners) {
        Vector3d first = corners[0];
        Vector3d second = corners[1];
        Vector3d third = corners[2];
        double longestSquare = Math.max(
                first.distanceSquared(second), Math.max(second.distanceSquared(third), third.distanceSquared(first)));
        if (first.lengthSquared() > 4 * longestSquare) {
            return 0;
        }
        Vector3d nearest = new Vector3d();
        Intersectiond.findClosestPointOnTriangle(
                first.x, first.y, first.z, second.x, second.y, second.z, third.x, third.y, third.z, 0, 0, 0, nearest);
        return Math.sqrt(longestSquare / nearest.lengthSquared());
    }

    private static HugeTriangle of(int placement, int triangle, Vector3d[] corners) {
        Vector3d firstEdge = corners[1].sub(corners[0], new Vector3d());
        Vector3d secondEdge = corners[2].sub(corners[0], new Vector3d());
        Vector3d normal = firstEdge.cross(secondEdge, new Vector3d());
        double span = normal.length();
        normal.div(span);
        return new HugeTriangle(
                placement,
                triangle,
                planeThrough(corners[0], normal),
                planeThrough(corners[0], secondEdge.cross(normal).div(span)),
                planeThrough(corners[0], normal.cross(firstEdge, new Vector3d()).div(span)));
    }

    private static Vector4dc planeThrough(Vector3dc point, Vector3dc gradient) {
        return new Vector4d(gradient, -gradient.dot(point));
    }

    private static double at(Vector4dc plane, Ray ray, double distance) {
        return along(plane, ray.origin) + plane.w() + distance * along(plane, ray.direction);
    }

    private static double along(Vector4dc plane, Vector3f vector) {
        return plane.x() * vector.x + plane.y() * vector.y + plane.z() * vector.z;
    }
}
