package org.niftrace.core.internal.scene;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Distribution;
import org.niftrace.core.scene.Mesh;

/** Samples points on a subset of a mesh's triangles. Immutable. */
public final class SurfaceSampler {
    private final Mesh mesh;
    private final int[] triangles;
    private final Distribution areas;

    public SurfaceSampler(Mesh mesh, int[] triangles) {
        this.mesh = mesh;
        this.triangles = triangles;
        SurfacePoint point = new SurfacePoint();
        areas = new Distribution(Arrays.stream(triangles)
                .mapToDouble(triangle -> point.moveTo(mesh, triangle, 0, 0).area())
                .toArray());
    }

    public double area() {
        return areas.total();
    }

    /** Moves the point to a sample that is uniform by area, and returns its triangle. */
    public int byArea(SplittableRandom random, SurfacePoint point) {
        return within(mesh, triangles[areas.choose(random.nextFloat())], random, point);
    }

    /** As {@link #byArea}, but every triangle is equally likely, which favours finely tessellated regions. */
    public int byCount(SplittableRandom random, SurfacePoint point) {
        return within(mesh, triangles[random.nextInt(triangles.length)], random, point);
    }

    /** Moves the point to a uniform sample on one triangle, and returns that triangle. */
    static int within(Mesh mesh, int triangle, SplittableRandom random, SurfacePoint point) {
        float root = Scalars.sqrt(random.nextFloat());
        float along = random.nextFloat();
        point.moveTo(mesh, triangle, root * along, root * (1 - along));
        return triangle;
    }
}
