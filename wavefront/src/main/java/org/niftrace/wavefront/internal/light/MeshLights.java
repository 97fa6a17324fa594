package org.niftrace.wavefront.internal.light;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Distribution;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.EmissionEstimator;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.wavefront.internal.scene.FlatTriangle;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * All emissive triangles. One is chosen in proportion to its power, and a point on it uniformly. Those of far tiles are
 * never chosen, and so are found only by the rays that materials scatter.
 */
public final class MeshLights {
    private static final float[] NO_EMISSION = {};
    /** How many tiles from the camera's the lights are chosen. */
    private static final int SAMPLED_TILES = 1;

    /** More would take megabytes, and not stay in the cache. */
    private static final int MAX_FLAT = 1 << 13;

    final TracedScene scene;

    /** Mean emission by placement and triangle. Instances that look alike share a row, which is empty if they do not emit. */
    public final float[][] brightness;

    public final int[] placements;
    public final int[] triangles;
    public final Distribution byPower;
    public final double inversePower;

    /** By light, the inverse root of its pdf per area. As a length, it fits a float in a scene of any size. */
    final float[] pdfLengths;

    /** By light; null for one that needs a whole {@link Surface}, and for all if they are many. */
    final @Nullable FlatTriangle[] flat;

    private MeshLights(TracedScene scene, float[][] brightness, int[] placements, int[] triangles) {
        this.scene = scene;
        this.brightness = brightness;
        this.placements = placements;
        this.triangles = triangles;
        SurfacePoint point = new SurfacePoint();
        double[] powers = new double[triangles.length];
        Arrays.setAll(
                powers,
                light -> brightness[scene.world.numberOf(placements[light])][triangles[light]]
                        * area(scene.placement(placements[light]), triangles[light], point));
        byPower = new Distribution(powers);
        inversePower = 1 / byPower.total();
        pdfLengths = new float[triangles.length];
        flat = new FlatTriangle[triangles.length];
        for (int light = 0; light < triangles.length; light++) {
            pdfLengths[light] = (float) (1 / Math.sqrt(areaPdf(placements[light], triangles[light])));
            if (flat.length <= MAX_FLAT && placements[light] < scene.world.untiledCount) {
                flat[light] = FlatTriangle.ofEmitter(scene.placement(placements[light]), triangles[light]);
            }
        }
    }

    /** Returns null if nothing emits. */
    static @Nullable MeshLights of(TracedScene scene) {
        EmissionEstimator estimator = new EmissionEstimator();
        Map<Mesh, ClusteredMesh> orders = new HashMap<>();
        Map<ShadedMesh, float[]> shared = new HashMap<>();
        float[][] brightness = new float[scene.placementCount()][];
        Arrays.setAll(
                brightness,
                number -> shared.computeIfAbsent(
                        scene.placement(number).shadedMesh, shadedMesh -> brightnessOf(shadedMesh, estimator)));
        IntArrayList placements = new IntArrayList();
        IntArrayList triangles = new IntArrayList();
        for (int id : scene.world.idsWithin(SAMPLED_TILES).toArray()) {
            int number = scene.world.numberOf(id);
            Mesh mesh = scene.placement(number).shadedMesh.mesh;
            for (int place = 0; place < brightness[number].length; place++) {
                // In this order, stratified choices spread over the surface, however the file listed it.
                int triangle = orders.computeIfAbsent(mesh, ClusteredMesh::of).triangleAt(place);
                if (brightness[number][triangle] > 0) {
                    placements.add(id);
                    triangles.add(triangle);
                }
            }
        }
        return triangles.isEmpty()
                ? null
                : new MeshLights(scene, brightness, placements.toIntArray(), triangles.toIntArray());
    }

    MeshLights movedTo(TracedScene frame) {
        return new MeshLights(frame, brightness, placements, triangles);
    }

    /** The pdf per solid angle of a point on an emitter. Choosing by power makes the triangle's area cancel. */
    float pdf(int id, int triangle, float cosine, float distance) {
        return (float) (areaPdf(id, triangle) * distance * distance) / Math.abs(cosine);
    }

    /** The same per area. */
    private double areaPdf(int id, int triangle) {
        World world = scene.world;
        if (id >= world.untiledCount
                && Math.max(
                                Math.abs(world.requireTiles().columnOf(id)),
                                Math.abs(world.requireTiles().rowOf(id)))
                        > SAMPLED_TILES) {
            return 0;
        }
        return brightness[world.numberOf(id)][triangle] * inversePower;
    }

    private static float[] brightnessOf(ShadedMesh shadedMesh, EmissionEstimator estimator) {
        if (shadedMesh.materials().stream().noneMatch(Material::isEmissive)) {
            return NO_EMISSION;
        }
        float[] values = new float[shadedMesh.mesh.triangleCount()];
        for (int triangle = 0; triangle < values.length; triangle++) {
            values[triangle] = estimator.of(shadedMesh, triangle);
        }
        return values;
    }

    private static double area(Placement placement, int triangle, SurfacePoint point) {
        point.moveTo(placement.shadedMesh.mesh, triangle, 0, 0);
        placement.toRender.transformDirection(point.firstEdge);
        placement.toRender.transformDirection(point.secondEdge);
        return point.area();
    }
}
