package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector2f;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.ray.Ray;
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
    private final Vector2f choices = new Vector2f();
    private final Vector2f numbers = new Vector2f();

    ShadeStage(TracedScene scene, Lights lights, TileSamples samples) {
        this.scene = scene;
        this.lights = lights;
        this.samples = samples;
    }

    void run(RayQueue paths, int maxBounces, RayQueue shadows, RayQueue nextPaths) {
        shadows.rays.clear();
        nextPaths.rays.clear();
        for (int path = 0; path < paths.size(); path++) {
            paths.rays.get(path, arriving);
            paths.weight.get(path, throughput);
            if (paths.instance[path] == RayQueue.NOTHING) {
                addFoundLight(paths, path, lights.escaped(arriving.direction, value));
                continue;
            }
            findSurface(paths, path);
            if (surface.material.isEmissive() && paths.triangle[path] != RayQueue.PREDICTED) {
                addEmission(paths, path);
            }
            if (paths.bounces[path] < maxBounces) {
                basis.around(surface.normal).toLocal(arriving.direction, local).negate();
                bsdf.set(surface.material, surface.baseColor, surface.factors, local, surface.front);
                samples.stratified(paths.sample[path], paths.bounces[path], TileSamples.CHOICES, choices);
                queueShadowRay(paths, path, shadows);
                queueNextRay(paths, path, nextPaths);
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

    private void queueShadowRay(RayQueue paths, int path, RayQueue shadows) {
        samples.stratified(paths.sample[path], paths.bounces[path], TileSamples.LIGHT, numbers);
        if (!lights.sample(surface, choices.x, numbers.x, numbers.y, light)) {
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

    private void queueNextRay(RayQueue paths, int path, RayQueue nextPaths) {
        int bounces = paths.bounces[path];
        samples.stratified(paths.sample[path], bounces, TileSamples.SCATTERING, numbers);
        if (!bsdf.sample(choices.y, numbers.x, numbers.y, local)) {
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
