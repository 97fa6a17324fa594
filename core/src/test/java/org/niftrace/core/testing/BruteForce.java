package org.niftrace.core.testing;

import java.util.Random;
import org.joml.Matrix3d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Mesh;

/** Ray queries that try every triangle in doubles, and share no code with the product. */
public final class BruteForce {
    /** The nearest hit; {@code u} and {@code v} weigh the second and third corner. */
    public record Hit(int triangle, double distance, double u, double v) {
        public static final Hit MISS = new Hit(-1, Double.POSITIVE_INFINITY, 0, 0);
    }

    private BruteForce() {}

    public static Hit trace(Mesh mesh, Vector3dc origin, Vector3dc direction) {
        Hit nearest = Hit.MISS;
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            Vector3d first = corner(mesh, triangle, 0);
            Vector3d toSecond = corner(mesh, triangle, 1).sub(first);
            Vector3d toThird = corner(mesh, triangle, 2).sub(first);
            Vector3d solved = new Matrix3d(direction.negate(new Vector3d()), toSecond, toThird)
                    .invert()
                    .transform(origin.sub(first, first));
            if (solved.x > 0
                    && solved.x < nearest.distance()
                    && solved.y >= 0
                    && solved.z >= 0
                    && solved.y + solved.z <= 1) {
                nearest = new Hit(triangle, solved.x, solved.y, solved.z);
            }
        }
        return nearest;
    }

    public static Hit trace(Mesh mesh, Ray ray) {
        return trace(mesh, new Vector3d(ray.origin), new Vector3d(ray.direction));
    }

    /** A ray from the cube of this half side, with a uniform unit direction. */
    public static Ray randomRay(Random random, float reach) {
        Ray ray = new Ray();
        ray.origin.set(
                random.nextFloat(-reach, reach), random.nextFloat(-reach, reach), random.nextFloat(-reach, reach));
        ray.direction
                .set(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .normalize();
        return ray;
    }

    private static Vector3d corner(Mesh mesh, int triangle, int corner) {
        return new Vector3d(mesh.position(mesh.vertex(triangle, corner), new Vector3f()));
    }
}
