package org.niftrace.wavefront.internal.cpu;

import java.util.Arrays;
import org.joml.Vector3f;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.light.LightSample;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Rays in flight, with what their paths carry and what they hit. */
final class RayQueue {
    /** The instance of a ray that has hit nothing, or that leaves nothing. */
    static final int NOTHING = GBuffer.NOTHING;

    /** The triangle of a hit that a model predicted. */
    static final int PREDICTED = TriangleTracer.NONE;

    /** Stands for the length of a rasterized ray, which is not known. */
    private static final float MAX_SEGMENT_LENGTH = 0x1p50f;

    /** Whether these are shadow rays, which any hit ends. */
    final boolean shadows;

    /** In render space, with unit directions. A hit shortens its ray. */
    final RayBatch rays;

    /** The place of the ray's sample in its tile. */
    final int[] sample;

    /** How often the path has scattered before this ray. */
    final int[] bounces;

    /** A path's throughput, or the radiance that a shadow ray brings if it is not blocked. */
    final Vector3Array weight;

    /** The pdf, per solid angle, with which the BSDF sampled the direction; infinite for the camera. */
    final float[] pdf;

    /** 1 if the path has taken a wide lobe, after which it cannot show a sharp image of a light; otherwise 0. */
    final float[] diffused;

    /** 1 if the surface that the ray leaves took small lights by its shadow ray alone; otherwise 0. See {@link FrameSpec#regularizes}. */
    final float[] ignoresSmallLights;

    /** The pdf with which a shadow ray through a portal would have taken the direction; 0 without portals. */
    final float[] portalPdf;

    /** Kept if {@link Lights#dependOnReceiver}: the point that the ray leaves, and its normal, which is zero for glass. */
    final Vector3Array sourcePoint;

    final Vector3Array sourceNormal;

    /** See {@link LightSample#kind}. Kept only for the shadow rays of pilot paths. */
    final float[] lightKind;

    /** The surface that the ray leaves. */
    final int[] sourceInstance;

    final int[] sourceTriangle;

    /** Of the last modelled surface that the path left: the side that it left on, the instance, and, as a mask of all bits, whether this ray starts there. */
    final byte[] lastSide;

    final int[] lastModelled;
    final byte[] leavesModel;

    /** The index in {@link #parents} of the path's previous ray; undefined for a camera ray. */
    final int[] parent;

    /** The nearest hit so far: a triangle's point, or a model's prediction. */
    final int[] instance;

    final int[] triangle;
    final float[] u;
    final float[] v;
    final HitBatch predicted;

    /** The scene's number for the part that predicted it. */
    final int[] part;

    /** Holds the rays that ended where these start, until these have been traced. */
    private RayQueue parents = this;

    RayQueue(int capacity, boolean shadows) {
        this.shadows = shadows;
        rays = new RayBatch(capacity);
        sample = new int[capacity];
        bounces = new int[capacity];
        weight = new Vector3Array(capacity);
        pdf = new float[capacity];
        diffused = new float[capacity];
        ignoresSmallLights = new float[capacity];
        portalPdf = new float[capacity];
        sourcePoint = new Vector3Array(capacity);
        sourceNormal = new Vector3Array(capacity);
        lightKind = new float[capacity];
        sourceInstance = new int[capacity];
        sourceTriangle = new int[capacity];
        lastSide = new byte[capacity];
        lastModelled = new int[capacity];
        leavesModel = new byte[capacity];
        parent = new int[capacity];
        instance = new int[capacity];
        triangle = new int[capacity];
        u = new float[capacity];
        v = new float[capacity];
        predicted = new HitBatch(capacity);
        part = new int[capacity];
    }

    int size() {
        return rays.size();
    }

    /** Empties the queue for the rays that leave another's hits. */
    void startAfter(RayQueue paths) {
        rays.clear();
        parents = paths;
    }

    /** Makes a range of rays the first of their paths. */
    void markAsFirstRays(int from, int to) {
        Arrays.fill(bounces, from, to, 0);
        Arrays.fill(pdf, from, to, Float.POSITIVE_INFINITY);
        Arrays.fill(diffused, from, to, 0);
        Arrays.fill(lastModelled, from, to, NOTHING);
    }

    /** Gets such rays ready for tracing: they have no hit, and leave no triangle. */
    void markAsUntraced(int from, int to) {
        Arrays.fill(instance, from, to, NOTHING);
        Arrays.fill(sourceInstance, from, to, 0);
        Arrays.fill(sourceTriangle, from, to, TriangleTracer.NONE);
    }

    /** Makes a new ray continue a path from its hit. */
    void inherit(int index, RayQueue paths, int path) {
        parent[index] = path;
        sample[index] = paths.sample[path];
        bounces[index] = paths.bounces[path] + 1;
        sourceInstance[index] = paths.instance[path];
        sourceTriangle[index] = paths.triangle[path];
    }

    /** Empties the queue for {@link #addCopy}. */
    void startBeside(RayQueue other) {
        startAfter(other.parents);
    }

    /** Appends another queue's ray, with what tracing it needs and with no hit, and returns its index. */
    int addCopy(RayQueue other, int source, Ray ray) {
        int index = rays.add(ray);
        parent[index] = other.parent[source];
        sample[index] = other.sample[source];
        bounces[index] = other.bounces[source];
        diffused[index] = other.diffused[source];
        sourceInstance[index] = other.sourceInstance[source];
        sourceTriangle[index] = other.sourceTriangle[source];
        lastSide[index] = other.lastSide[source];
        lastModelled[index] = other.lastModelled[source];
        leavesModel[index] = other.leavesModel[source];
        instance[index] = NOTHING;
        return index;
    }

    /** Takes another ray's hit, but for its distance. */
    void copyHit(int index, RayQueue other, int source) {
        recordTriangle(index, other.instance[source], other.triangle[source], other.u[source], other.v[source]);
        part[index] = other.part[source];
        predicted.copySurface(index, other.predicted, source);
    }

    /** After {@link #inherit}, notes the side on which a ray leaves a modelled surface; 0 for any other surface. */
    void leaveOnSide(int index, RayQueue paths, int side) {
        // All bits are set for a side of 1 or -1. A branch would be mispredicted.
        int modelled = -(side & 1);
        int path = parent[index];
        leavesModel[index] = (byte) modelled;
        lastSide[index] = (byte) (side | (paths.lastSide[path] & ~modelled));
        lastModelled[index] = (sourceInstance[index] & modelled) | (paths.lastModelled[path] & ~modelled);
    }

    /** The side on which a path last left this instance's modelled surface, unless it has left another since; then 0. */
    byte sideOf(int index, int modelledInstance) {
        int difference = modelledInstance ^ lastModelled[index];
        return (byte) (lastSide[index] & ~((difference | -difference) >> 31));
    }

    /** The path's segment that ended where a ray starts; 0 for the camera. */
    Vector3f arrival(int index, Vector3f destination) {
        return bounces[index] == 0
                ? destination.zero()
                : parents.rays
                        .direction
                        .get(parent[index], destination)
                        .mul(Math.min(parents.rays.maxDistance[parent[index]], MAX_SEGMENT_LENGTH));
    }

    /** Lists the rays that have hit nothing, without a branch, and returns their number. */
    int listMisses(int[] list) {
        int count = 0;
        for (int index = 0; index < size(); index++) {
            list[count] = index;
            count += missed(index);
        }
        return count;
    }

    /** The same for the rays whose hit is {@link #PREDICTED}, or for those that have hit a triangle. */
    int listHits(boolean predicted, int[] list) {
        int flip = predicted ? 0 : -1;
        int count = 0;
        for (int index = 0; index < size(); index++) {
            list[count] = index;
            count += (~instance[index] & (triangle[index] ^ flip)) >>> 31;
        }
        return count;
    }

    void recordTriangle(int index, int instance, int triangle, float u, float v) {
        this.instance[index] = instance;
        this.triangle[index] = triangle;
        this.u[index] = u;
        this.v[index] = v;
    }

    /** 1 for a ray that has hit nothing, and otherwise 0: a number, for callers that must not branch. */
    int missed(int index) {
        return instance[index] >>> 31;
    }

    /** Whether nothing more has to be found out about a ray. */
    boolean isSettled(int index) {
        return shadows && instance[index] != NOTHING;
    }

    /** Moves a surface to the hit of one of the rays, which is given too. */
    void findSurface(int index, TracedScene scene, Ray ray, Surface surface) {
        Placement placement = scene.placement(instance[index]);
        if (placement.radiant) {
            surface.hitSplats(ray, predicted, index);
        } else if (triangle[index] == PREDICTED) {
            surface.hitModel(scene, instance[index], scene.parts().get(part[index]), ray, predicted, index);
        } else {
            surface.hitTriangle(scene, instance[index], triangle[index], u[index], v[index], ray);
        }
    }
}
