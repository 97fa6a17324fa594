package org.niftrace.wavefront.internal.light;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.EmissionEstimator;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.wavefront.internal.scene.FlatTriangle;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * All emissive triangles. A light tree chooses a run of neighbours, then one is chosen by its power, and a point on it uniformly. Those of far tiles are
 * never chosen, and so are found only by the rays that materials scatter.
 */
public final class MeshLights {
    private static final float[] NO_EMISSION = {};
    /** How many tiles from the camera's the lights are chosen. */
    private static final int SAMPLED_TILES = 1;

    /** More would take megabytes, and not stay in the cache. */
    private static final int MAX_FLAT = 1 << 13;

    /** Bounds the tree's memory, and the time to build it for each frame. */
    private static final int MAX_RUNS = 1 << 12;

    /** A triangle joins a run whose box it makes no more than this much longer, as the halves of a rectangle do. */
    private static final double MAX_GROWTH = 1.05;

    private static final double MAX_JOINED_SPREAD = 0.01;

    final TracedScene scene;

    /** Mean emission by placement and triangle. Instances that look alike share a row, which is empty if they do not emit. */
    private final float[][] brightness;

    public final int[] placements;
    public final int[] triangles;

    /** The lights, sorted by placement and then by triangle. */
    public final int[] sorted;

    /** By light: whether it is among the {@link BackedFaces}, and so is sampled only from its front. */
    public final BitSet backed;

    /** Its leaves are the runs. */
    public final LightTree tree;

    /** Each run's first light, and then the number of lights. */
    public final int[] runStarts;

    /** By light: the share of its run's power that it and those before it have. */
    public final float[] cumulative;

    /** By light, the inverse root of its pdf per area, once its run is chosen. As a length, it fits a float in a scene of any size. */
    public final float[] pdfLengths;

    /** By light; null for one that needs a whole {@link Surface}, and for all if they are many. */
    final @Nullable FlatTriangle[] flat;

    private MeshLights(
            TracedScene scene, float[][] brightness, int[] placements, int[] triangles, int[] sorted, BitSet backed) {
        this.scene = scene;
        this.brightness = brightness;
        this.placements = placements;
        this.triangles = triangles;
        this.sorted = sorted;
        this.backed = backed;
        double[] powers = new double[triangles.length];
        List<LightBounds> runs = new ArrayList<>();
        IntArrayList starts = new IntArrayList();
        int shortestRun = Scalars.ceilDiv(triangles.length, MAX_RUNS);
        Surface emitter = new Surface();
        for (int light = 0; light < triangles.length; light++) {
            LightBounds own = boundsOf(light, emitter);
            powers[light] = own.intensity();
            LightBounds last = runs.isEmpty() ? own : runs.get(runs.size() - 1);
            LightBounds joined = last.union(own);
            if (!runs.isEmpty()
                    && (light - starts.getInt(starts.size() - 1) < shortestRun || isAlike(joined, last, own))) {
                runs.set(runs.size() - 1, joined);
            } else {
                runs.add(own);
                starts.add(light);
            }
        }
        starts.add(triangles.length);
        runStarts = starts.toIntArray();
        tree = new LightTree(runs);
        cumulative = new float[triangles.length];
        pdfLengths = new float[triangles.length];
        flat = new FlatTriangle[triangles.length];
        for (int run = 0; run < runs.size(); run++) {
            weighRun(runStarts[run], runStarts[run + 1], powers);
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
        Map<ShadedMesh, BitSet> backedByMesh = new HashMap<>();
        BitSet backed = new BitSet();
        IntArrayList placements = new IntArrayList();
        IntArrayList triangles = new IntArrayList();
        for (int id : scene.world.idsWithin(SAMPLED_TILES).toArray()) {
            int number = scene.world.numberOf(id);
            Mesh mesh = scene.placement(number).shadedMesh.mesh;
            for (int place = 0; place < brightness[number].length; place++) {
                // In this order, stratified choices spread over the surface, however the file listed it.
                int triangle = orders.computeIfAbsent(mesh, ClusteredMesh::of).triangleAt(place);
                if (brightness[number][triangle] > 0) {
                    backed.set(
                            placements.size(),
                            backedByMesh
                                    .computeIfAbsent(
                                            scene.placement(number).shadedMesh,
                                            added -> BackedFaces.of(added, brightness[number]))
                                    .get(triangle));
                    placements.add(id);
                    triangles.add(triangle);
                }
            }
        }
        int[] sorted = IntStream.range(0, triangles.size()).toArray();
        IntArrays.mergeSort(
                sorted,
                (first, second) -> Long.compare(
                        keyOf(placements.getInt(first), triangles.getInt(first)),
                        keyOf(placements.getInt(second), triangles.getInt(second))));
        return triangles.isEmpty()
                ? null
                : new MeshLights(scene, brightness, placements.toIntArray(), triangles.toIntArray(), sorted, backed);
    }

    MeshLights movedTo(TracedScene frame) {
        return new MeshLights(frame, brightness, placements, triangles, sorted, backed);
    }

    /** Chooses one of a run's lights by its power. */
    int choose(int run, float uniform) {
        int low = runStarts[run];
        for (int count = runStarts[run + 1] - low; count > 1; count -= count / 2) {
            // Without a branch, which would be mispredicted.
            low += (count / 2) & ~(Float.floatToRawIntBits(uniform - cumulative[low + count / 2 - 1]) >> 31);
        }
        return low;
    }

    /** The number of the light that a triangle is, or -1 if it is never chosen. */
    int find(int id, int triangle) {
        int low = 0;
        for (int high = sorted.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (keyOf(placements[sorted[middle]], triangles[sorted[middle]]) < keyOf(id, triangle)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return placements[sorted[low]] == id && triangles[sorted[low]] == triangle ? sorted[low] : -1;
    }

    int runOf(int light) {
        int found = Arrays.binarySearch(runStarts, light);
        return found >= 0 ? found : -found - 2;
    }

    private static long keyOf(int id, int triangle) {
        return ((long) id << Integer.SIZE) + triangle;
    }

    private float brightnessOf(int light) {
        return brightness[scene.world.numberOf(placements[light])][triangles[light]];
    }

    private LightBounds boundsOf(int light, Surface emitter) {
        Vector3d[] corners = new Vector3d[3];
        for (int corner = 0; corner < 3; corner++) {
            emitter.placeOnTriangle(
                    scene.placement(placements[light]), triangles[light], corner == 1 ? 1 : 0, corner == 2 ? 1 : 0);
            scene.moveToTile(placements[light], emitter);
            corners[corner] = new Vector3d(emitter.position);
        }
        Vector3d min = new Vector3d(corners[0]).min(corners[1]).min(corners[2]);
        Vector3d max = new Vector3d(corners[0]).max(corners[1]).max(corners[2]);
        return new LightBounds(
                new Bounds(min.x, min.y, min.z, max.x, max.y, max.z),
                Math.max(
                        Double.MIN_NORMAL,
                        brightnessOf(light) * area(scene.placement(placements[light]), triangles[light])),
                new Vector3d(emitter.faceNormal).normalize(),
                0,
                Math.PI / 2,
                true);
    }

    private static boolean isAlike(LightBounds joined, LightBounds first, LightBounds second) {
        return joined.spread() < MAX_JOINED_SPREAD
                && joined.box().diagonal()
                        < MAX_GROWTH
                                * Math.min(first.box().diagonal(), second.box().diagonal());
    }

    /** Choosing by power makes a triangle's area cancel in its pdf. */
    private void weighRun(int from, int to, double[] powers) {
        double total = Arrays.stream(powers, from, to).sum();
        double running = 0;
        for (int light = from; light < to; light++) {
            running += powers[light];
            cumulative[light] = (float) (running / total);
            pdfLengths[light] = (float) Math.sqrt(total / brightnessOf(light));
            if (flat.length <= MAX_FLAT && placements[light] < scene.world.untiledCount) {
                flat[light] = FlatTriangle.ofEmitter(scene.placement(placements[light]), triangles[light]);
            }
        }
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

    private static double area(Placement placement, int triangle) {
        SurfacePoint point = new SurfacePoint().moveTo(placement.shadedMesh.mesh, triangle, 0, 0);
        placement.toRender.transformDirection(point.firstEdge);
        placement.toRender.transformDirection(point.secondEdge);
        return point.area();
    }
}
