package org.niftrace.wavefront.internal.light;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.wavefront.internal.sampling.Distribution;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** All glowing triangles. One is chosen in proportion to its power, and a point on it uniformly. */
final class MeshLights {
    /** A shadow ray stops this share short of its light, which covers the rounding of its direction. */
    private static final float SHADOW_REACH = 1 - 1e-4f;

    private final TracedScene scene;
    private final int[] placements;
    private final int[] triangles;
    private final Distribution byPower;

    private MeshLights(TracedScene scene, int[] placements, int[] triangles) {
        this.scene = scene;
        this.placements = placements;
        this.triangles = triangles;
        SurfacePoint point = new SurfacePoint();
        double[] powers = new double[triangles.length];
        Arrays.setAll(powers, light -> power(scene.placement(placements[light]), triangles[light], point));
        byPower = new Distribution(powers);
    }

    /** Returns null if nothing glows. */
    static @Nullable MeshLights of(TracedScene scene) {
        IntArrayList placements = new IntArrayList();
        IntArrayList triangles = new IntArrayList();
        for (int number = 0; number < scene.placementCount(); number++) {
            Placement placement = scene.placement(number);
            Mesh mesh = placement.mesh;
            if (IntStream.range(0, mesh.materialCount())
                    .noneMatch(slot -> placement.material(slot).isEmissive())) {
                continue;
            }
            for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
                if (placement.material(mesh.materialSlot(triangle)).isEmissive()) {
                    placements.add(number);
                    triangles.add(triangle);
                }
            }
        }
        return triangles.isEmpty() ? null : new MeshLights(scene, placements.toIntArray(), triangles.toIntArray());
    }

    void sample(Surface receiver, float choice, float u, float v, LightSample sample) {
        int light = byPower.choose(choice);
        Surface emitter = sample.emitter;
        float root = Scalars.sqrt(u);
        emitter.placeOnTriangle(scene.placement(placements[light]), triangles[light], root * (1 - v), root * v);
        Vector3f direction = sample.direction;
        receiver.originTowards(emitter.position.sub(receiver.position, direction), sample.origin);
        emitter.originTowards(direction.negate(), direction).sub(sample.origin);
        float distance = direction.length();
        direction.mul(1 / distance);
        sample.distance = distance * SHADOW_REACH;
        sample.density = density(emitter, direction, distance);
        emitter.emission(sample.radiance);
    }

    /** The density by solid angle of a point on an emitter. Choosing by power makes the triangle's area cancel. */
    float density(Surface emitter, Vector3f direction, float distance) {
        double byArea = brightness(emitter.material) / byPower.total();
        return (float) (byArea * distance * distance / Math.abs(emitter.faceNormal.dot(direction)));
    }

    private static double power(Placement placement, int triangle, SurfacePoint point) {
        point.moveTo(placement.mesh, triangle, 0, 0);
        Vector3d firstEdge = new Vector3d(placement.toRender.transformDirection(point.firstEdge));
        double area = firstEdge
                        .cross(new Vector3d(placement.toRender.transformDirection(point.secondEdge)))
                        .length()
                / 2;
        return area * brightness(placement.material(placement.mesh.materialSlot(triangle)));
    }

    private static float brightness(Material material) {
        Rgb emission = material.emission();
        return emission.red() + emission.green() + emission.blue();
    }
}
