package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.wavefront.internal.light.LightDraws;
import org.niftrace.wavefront.internal.light.LightSample;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.material.Bsdf;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Stage 2: adds the light that each path found, then queues a shadow ray towards a light and the path's next ray. The
 * two ways of finding a light are combined by the power heuristic (Veach and Guibas 1995).
 */
final class ShadeStage {
    /** A path that has scattered this often may be ended at random at its next scattering. */
    private static final int SURE_BOUNCES = 1;

    /** A path with this much throughput always goes on. Below it, the chance is in proportion. */
    private static final float SURE_THROUGHPUT = 0.5f;

    /** A lobe is wide if its density by solid angle stays below this. */
    private static final float WIDE_LOBE_DENSITY = 4;

    /** Paths are shaded this many at a time, so that their numbers stay in the first-level cache. */
    private static final int BLOCK = 256;

    private final TracedScene scene;
    private final Lights lights;
    private final TileSamples samples;
    private final Surface surface = new Surface();
    private final Basis basis = new Basis();
    private final Bsdf bsdf = new Bsdf();
    private final LightSample light = new LightSample();
    private final Ray arriving = new Ray();
    private final Ray leaving = new Ray();
    private final Vector3f throughput = new Vector3f();
    private final Vector3f local = new Vector3f();
    private final Vector3f value = new Vector3f();
    private final ScatteringNumbers numbers = new ScatteringNumbers(BLOCK);
    private final LightDraws lightDraws = new LightDraws(numbers.choices.u(), numbers.light);

    // Each list has a spare place, because a path is written to both and then counted in only one.
    private final int[] escaped = new int[BLOCK + 1];
    private final int[] landed = new int[BLOCK + 1];

    ShadeStage(TracedScene scene, Lights lights, TileSamples samples) {
        this.scene = scene;
        this.lights = lights;
        this.samples = samples;
    }

    void run(RayQueue paths, int maxBounces, RayQueue shadows, RayQueue nextPaths) {
        shadows.rays.clear();
        nextPaths.rays.clear();
        for (int first = 0; first < paths.size(); first += BLOCK) {
            int count = Math.min(BLOCK, paths.size() - first);
            int landedCount = sortOut(paths, first, count);
            addEnvironment(paths, count - landedCount);
            numbers.draw(samples, paths, landed, landedCount);
            lights.prepare(lightDraws, landedCount);
            for (int place = 0; place < landedCount; place++) {
                shade(paths, place, maxBounces, shadows, nextPaths);
            }
        }
    }

    /** Adds the light of the shadow rays that nothing blocked. */
    void addUnblocked(RayQueue shadows) {
        for (int shadow = 0; shadow < shadows.size(); shadow++) {
            if (shadows.instance[shadow] == RayQueue.NOTHING) {
                add(shadows.sample[shadow], shadows.weight.get(shadow, value));
            }
        }
    }

    /** Lists a block's paths as escaped or landed, without a branch, and returns how many have landed. */
    private int sortOut(RayQueue paths, int first, int count) {
        int escapedCount = 0;
        for (int seen = 0; seen < count; seen++) {
            escaped[escapedCount] = first + seen;
            landed[seen - escapedCount] = first + seen;
            escapedCount += paths.missed(first + seen);
        }
        return count - escapedCount;
    }

    private void addEnvironment(RayQueue paths, int escapedCount) {
        for (int place = 0; place < escapedCount; place++) {
            int path = escaped[place];
            paths.weight.get(path, throughput);
            addFoundLight(paths, path, lights.escaped(paths.rays.direction.get(path, arriving.direction), value));
        }
    }

    private void shade(RayQueue paths, int place, int maxBounces, RayQueue shadows, RayQueue nextPaths) {
        int path = landed[place];
        paths.rays.get(path, arriving);
        paths.weight.get(path, throughput);
        findSurface(paths, path);
        if (surface.material.isEmissive() && paths.triangle[path] != RayQueue.PREDICTED) {
            addEmission(paths, path);
        }
        if (paths.bounces[path] < maxBounces) {
            basis.around(surface.normal).toLocal(arriving.direction, local).negate();
            bsdf.set(surface.material, surface.baseColor, surface.factors, local, surface.front);
            queueShadowRay(paths, place, shadows);
            queueNextRay(paths, place, nextPaths);
        }
    }

    private void findSurface(RayQueue paths, int path) {
        Placement placement = scene.placement(paths.instance[path]);
        if (paths.triangle[path] == RayQueue.PREDICTED) {
            surface.hitModel(placement, scene.models().get(placement.shape), arriving, paths.predicted, path);
        } else {
            surface.hitTriangle(placement, paths.triangle[path], paths.u[path], paths.v[path], arriving.direction);
        }
    }

    private void addEmission(RayQueue paths, int path) {
        int instance = paths.instance[path];
        surface.emission(scene.placement(instance), value);
        float cosine = surface.faceNormal.dot(arriving.direction);
        boolean fromCamera = paths.bounces[path] == 0;
        addFoundLight(
                paths,
                path,
                fromCamera ? 0 : lights.densityOf(instance, paths.triangle[path], cosine, arriving.maxDistance));
    }

    /** Adds the radiance in {@link #value}, which light sampling would have found with this density. */
    private void addFoundLight(RayQueue paths, int path, float lightDensity) {
        add(paths.sample[path], value.mul(throughput).mul(powerHeuristic(paths.density[path], lightDensity)));
    }

    private void queueShadowRay(RayQueue paths, int place, RayQueue shadows) {
        int path = landed[place];
        if (!lights.sample(surface, lightDraws, place, light)) {
            return;
        }
        basis.toLocal(light.direction, local);
        // The caustics of a light without a surface come as single bright pixels, unless they are blurred.
        boolean caustic = !light.canBeHit && paths.diffused[path];
        float density = caustic ? bsdf.evaluateBlurred(local, value) : bsdf.evaluate(local, value);
        if (density > 0 && sidesAgree(light.direction)) {
            float share = light.canBeHit ? powerHeuristic(light.density, density) : 1;
            value.mul(throughput).mul(light.radiance).mul(share / light.density);
            if (value.x + value.y + value.z > 0) {
                queue(paths, path, light.direction, light.distance, shadows);
            }
        }
    }

    private void queueNextRay(RayQueue paths, int place, RayQueue nextPaths) {
        int path = landed[place];
        int bounces = paths.bounces[path];
        if (!bsdf.sample(
                numbers.choices.v()[place],
                numbers.direction.u()[place],
                numbers.direction.v()[place],
                local)) {
            return;
        }
        float density = bsdf.evaluate(local, value);
        if (!(density > 0) || !sidesAgree(basis.toWorld(local, leaving.direction))) {
            return;
        }
        value.mul(throughput).mul(1 / density);
        float survival = Math.max(value.x, Math.max(value.y, value.z)) / SURE_THROUGHPUT;
        if (bounces >= SURE_BOUNCES && survival < 1) {
            if (samples.independent(paths.sample[path], bounces, TileSamples.ROULETTE) >= survival) {
                return;
            }
            value.mul(1 / survival);
        }
        if (survival > 0) {
            int next = queue(paths, path, leaving.direction, Float.POSITIVE_INFINITY, nextPaths);
            nextPaths.density[next] = density;
            nextPaths.diffused[next] = paths.diffused[path] || density < WIDE_LOBE_DENSITY;
        }
    }

    /** Light must not leak through a surface where its shading normal disagrees with its triangle. */
    private boolean sidesAgree(Vector3f direction) {
        return surface.faceNormal.dot(direction) * local.z > 0;
    }

    /** Queues a ray from the surface, with {@link #value} as its weight. */
    private int queue(RayQueue paths, int path, Vector3f direction, float maxDistance, RayQueue target) {
        leaving.set(surface.originTowards(direction, leaving.origin), direction, maxDistance);
        int index = target.add(leaving, paths.sample[path], paths.bounces[path] + 1, value);
        target.sourceInstance[index] = paths.instance[path];
        target.sourceTriangle[index] = paths.triangle[path];
        return index;
    }

    /** One sample that overflowed must not take its pixel with it. */
    private void add(int sample, Vector3f radiance) {
        if (radiance.x + radiance.y + radiance.z < Float.POSITIVE_INFINITY) {
            samples.radiance.add(sample, radiance);
        }
    }

    private static float powerHeuristic(float used, float other) {
        float ratio = other / used;
        return 1 / (1 + ratio * ratio);
    }
}
