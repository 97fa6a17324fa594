package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Finds the denoiser's guides. It follows each sample through mirrors and clear glass, up to the first surface that
 * shows no sharp image. A path that ends before that keeps the last surface that it met.
 */
final class GuideStage {

    /** A rougher surface blurs its image so much that guides from behind it would be noise. */
    private static final float MAX_SHARP_ROUGHNESS = 0.1f;

    /** A surface is followed if more than this share of it is metal or glass. */
    private static final float MIN_SHARP_SHARE = 0.5f;

    /**
     * Glass reflects some paths at random, and some end on the way. So that this brings no noise into the guides, they count
     * only this much, and so matter only in a pixel that has no other.
     */
    private static final float STRAY_WEIGHT = 0.01f;

    /** Limits the weight of a camera ray that has stopped at a pane by chance. */
    private static final Vector3fc WHITE = new Vector3f(1);

    private static final int SAMPLES = TileSamples.SIDE * TileSamples.SIDE;

    /** By sample. While it is followed, the albedo is the tint of the surfaces so far. */
    final Vector3Array albedo = new Vector3Array(SAMPLES);

    final Vector3Array normal = new Vector3Array(SAMPLES);
    final float[] depth = new float[SAMPLES];
    final float[] weight = new float[SAMPLES];

    /** The most of the sample's radiance that is {@link FilmChannel#EMITTED}; infinite where all of it is. */
    final Vector3Array emitted = new Vector3Array(SAMPLES);

    private final boolean[] isFollowed = new boolean[SAMPLES];
    private final boolean[] leavesGlass = new boolean[SAMPLES];
    private final TracedScene scene;
    private final TileSamples samples;
    private final Surface surface = new Surface();
    private final Ray ray = new Ray();
    private final Vector3f value = new Vector3f();
    private final Vector3f throughput = new Vector3f();

    GuideStage(TracedScene scene, TileSamples samples) {
        this.scene = scene;
        this.samples = samples;
    }

    /** Starts the guides of a camera ray, which has its first hit and has not been shaded. */
    void start(RayQueue paths, int path) {
        int sample = paths.sample[path];
        albedo.set(sample, 0, 0, 0);
        normal.set(sample, 0, 0, 0);
        depth[sample] = 0;
        weight[sample] = 1;
        leavesGlass[sample] = false;
        isFollowed[sample] = paths.instance[path] != RayQueue.NOTHING
                && !scene.isCatcher(paths.instance[path])
                && !isRadiant(paths, path);
        if (!isFollowed[sample]) {
            emitted.set(sample, value.set(Float.POSITIVE_INFINITY));
            return;
        }
        // So far the sample has only the light of the splats in front of its hit.
        emitted.copy(sample, samples.radiance, sample);
        Placement placement = scene.placement(paths.instance[path]);
        if (paths.triangle[path] != RayQueue.PREDICTED
                && placement.shadedMesh.materialOf(paths.triangle[path]).isEmissive()) {
            paths.findSurface(path, scene, paths.rays.get(path, ray), surface);
            emitted.add(sample, surface.emission(placement, value).mul(paths.weight.get(path, throughput)));
        }
    }

    /** Takes the guides on to the paths' hits. It runs before each shading. */
    void run(TileJob job, RayQueue paths) {
        if (!job.film().hasGuides()) {
            return;
        }
        for (int path = 0; path < paths.size(); path++) {
            if (isFollowed[paths.sample[path]]) {
                follow(paths, path, paths.sample[path]);
            }
        }
    }

    /** Once a sample's path has ended, multiplies its guides by their weight, and settles its emitted light. */
    void finish(int sample) {
        if (isFollowed[sample]) {
            weight[sample] = STRAY_WEIGHT;
        }
        for (int axis = 0; axis < 3; axis++) {
            albedo.along(axis)[sample] *= weight[sample];
            normal.along(axis)[sample] *= weight[sample];
            emitted.along(axis)[sample] =
                    Math.min(emitted.along(axis)[sample], samples.radiance.along(axis)[sample]);
        }
        depth[sample] *= weight[sample];
    }

    /** Splats and unlit surfaces show their own colour, which has no noise. */
    private boolean isRadiant(RayQueue paths, int path) {
        Placement placement = scene.placement(paths.instance[path]);
        if (placement.radiant || paths.triangle[path] == RayQueue.PREDICTED) {
            paths.findSurface(path, scene, paths.rays.get(path, ray), surface);
            return surface.radiant;
        }
        return placement.shadedMesh.materialOf(paths.triangle[path]).unlit();
    }

    private void follow(RayQueue paths, int path, int sample) {
        paths.rays.get(path, ray);
        if (leavesGlass[sample] && normal.get(sample, value).dot(ray.direction) > 0) {
            weight[sample] = STRAY_WEIGHT;
        }
        // A later ray's weight would bring the noise of Russian roulette into the guide.
        Vector3f tint = paths.bounces[path] == 0 ? paths.weight.get(path, value).min(WHITE) : albedo.get(sample, value);
        if (paths.instance[path] == RayQueue.NOTHING) {
            albedo.set(sample, tint);
            normal.set(sample, ray.direction.negate(value));
            isFollowed[sample] = false;
            return;
        }
        paths.findSurface(path, scene, ray, surface);
        surface.faceTheRay(ray.direction);
        albedo.set(sample, tint.mul(surface.baseColor));
        normal.set(sample, surface.normal);
        depth[sample] += surface.position.distance(ray.origin);
        Material material = surface.material;
        float metal = material.metallic() * surface.factors.z;
        float glass = (1 - metal) * material.transmission() * surface.factors.x;
        leavesGlass[sample] = glass > metal;
        isFollowed[sample] = !surface.radiant
                && material.roughness() * surface.factors.y <= MAX_SHARP_ROUGHNESS
                && metal + glass > MIN_SHARP_SHARE;
    }
}
