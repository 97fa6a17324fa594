package org.niftrace.wavefront.internal.cpu;

import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.light.LightDraws;
import org.niftrace.wavefront.internal.light.LightSample;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Stage 2: adds the light that each path found, then queues a shadow ray towards a light and the path's next ray. The
 * light and BSDF samples get MIS weights by the power heuristic (Veach and Guibas 1995).
 */
final class ShadeStage {
    /** A path that has scattered this often faces Russian roulette at its next scattering. */
    private static final int ROULETTE_START_BOUNCE = 1;

    /** A path with this much throughput always survives. Below it, the probability is in proportion. */
    private static final float ROULETTE_THROUGHPUT = 0.5f;

    /** A lobe is wide if its pdf per solid angle stays below this. */
    private static final float WIDE_LOBE_PDF = 4;

    /** Light that has scattered this often is indirect, which alone is clamped. */
    private static final int INDIRECT_BOUNCES = 2;

    /** Stands for the length of a rasterized ray, which is not known. */
    private static final float MAX_SEGMENT_LENGTH = 0x1p50f;

    /** Paths are shaded this many at a time, so that their numbers stay in the first-level cache. */
    private static final int BLOCK = 256;

    /** Each step is taken for this many paths before the next, so that the processor overlaps their arithmetic. */
    private static final int GROUP = 16;

    private final TracedScene scene;
    private final Lights lights;
    private final TileSamples samples;

    /** Only surface models need to know which side of the surface a ray starts on. */
    private final boolean hasSurfaceModels;

    private final PathVertex[] vertices =
            Stream.generate(PathVertex::new).limit(GROUP).toArray(PathVertex[]::new);
    private final Ray leaving = new Ray();
    private final Vector3f local = new Vector3f();
    private final Vector3f segment = new Vector3f();
    private final Vector3f value = new Vector3f();
    private final ScatteringNumbers numbers = new ScatteringNumbers(BLOCK);
    private final LightDraws lightDraws = new LightDraws(numbers.choices.u(), numbers.light);

    // Each list has a spare place, because a path is written to both and then counted in only one.
    private final int[] escaped = new int[BLOCK + 1];
    private final int[] onSurface = new int[BLOCK + 1];

    private float clamp;
    private boolean keepsIndirect;

    ShadeStage(TracedScene scene, Lights lights, TileSamples samples) {
        this.scene = scene;
        this.lights = lights;
        this.samples = samples;
        hasSurfaceModels =
                scene.parts().stream().anyMatch(part -> part.geometry().grid() instanceof DistanceGrid);
    }

    void run(RayQueue paths, TileJob job, RayQueue shadows, RayQueue nextPaths) {
        FrameSpec frame = job.frame();
        clamp = frame.clamp();
        keepsIndirect = job.film().hasFeatures();
        shadows.rays.clear();
        nextPaths.rays.clear();
        for (int first = 0; first < paths.size(); first += BLOCK) {
            int count = Math.min(BLOCK, paths.size() - first);
            int surfaceCount = partition(paths, first, count);
            addEnvironment(paths, count - surfaceCount);
            numbers.draw(samples, paths, onSurface, surfaceCount);
            lights.prepare(lightDraws, surfaceCount);
            for (int draw = 0; draw < surfaceCount; draw += GROUP) {
                int scattering = findSurfaces(paths, draw, Math.min(GROUP, surfaceCount - draw), frame.bounces());
                scatter(paths, scattering, shadows, nextPaths);
            }
        }
    }

    /** Adds the light of the shadow rays that nothing blocked. */
    void addUnblocked(RayQueue shadows) {
        for (int shadow = 0; shadow < shadows.size(); shadow++) {
            if (shadows.instance[shadow] == RayQueue.NOTHING) {
                add(shadows, shadow, shadows.weight.get(shadow, value));
            }
        }
    }

    /** Lists a block's paths as misses or hits, without a branch, and returns the number of hits. */
    private int partition(RayQueue paths, int first, int count) {
        int escapedCount = 0;
        for (int seen = 0; seen < count; seen++) {
            escaped[escapedCount] = first + seen;
            onSurface[seen - escapedCount] = first + seen;
            escapedCount += paths.missed(first + seen);
        }
        return count - escapedCount;
    }

    private void addEnvironment(RayQueue paths, int escapedCount) {
        for (int place = 0; place < escapedCount; place++) {
            int path = escaped[place];
            addWithMis(paths, path, lights.escaped(paths.rays.direction.get(path, local), value));
        }
    }

    /** Finds the surfaces of a group's paths and adds their emission. Returns how many vertices may scatter again. */
    private int findSurfaces(RayQueue paths, int firstDraw, int count, int maxBounces) {
        int scattering = 0;
        for (int draw = firstDraw; draw < firstDraw + count; draw++) {
            PathVertex vertex = vertices[scattering];
            int path = onSurface[draw];
            vertex.path = path;
            vertex.draw = draw;
            paths.weight.get(path, vertex.throughput);
            paths.findSurface(path, scene, paths.rays.get(path, vertex.arriving), vertex.surface);
            if (vertex.surface.radiant) {
                add(paths, path, vertex.throughput.mul(vertex.surface.baseColor, value));
                continue;
            }
            if (vertex.surface.material.isEmissive() && paths.triangle[path] != RayQueue.PREDICTED) {
                addEmission(paths, vertex);
            }
            scattering += (paths.bounces[path] - maxBounces) >>> 31;
        }
        return scattering;
    }

    private void scatter(RayQueue paths, int count, RayQueue shadows, RayQueue nextPaths) {
        for (int place = 0; place < count; place++) {
            PathVertex vertex = vertices[place];
            vertex.hasLight = lights.sample(vertex.surface, lightDraws, vertex.draw, vertex.light);
        }
        for (int place = 0; place < count; place++) {
            sampleMaterial(vertices[place]);
        }
        for (int place = 0; place < count; place++) {
            if (vertices[place].hasLight) {
                queueShadowRay(paths, vertices[place], shadows);
            }
        }
        for (int place = 0; place < count; place++) {
            if (vertices[place].scatters) {
                queueNextRay(paths, vertices[place], nextPaths);
            }
        }
    }

    private void addEmission(RayQueue paths, PathVertex vertex) {
        int path = vertex.path;
        int instance = paths.instance[path];
        vertex.surface.emission(scene.placement(instance), value);
        float cosine = vertex.surface.faceNormal.dot(vertex.arriving.direction);
        boolean fromCamera = paths.bounces[path] == 0;
        addWithMis(
                paths,
                path,
                fromCamera ? 0 : lights.pdfOf(instance, paths.triangle[path], cosine, vertex.arriving.maxDistance));
    }

    /** Adds the radiance in {@link #value}, which light sampling would have found with this pdf. */
    private void addWithMis(RayQueue paths, int path, float lightPdf) {
        add(paths, path, value.mul(paths.weight.get(path, local)).mul(powerHeuristic(paths.pdf[path], lightPdf)));
    }

    private void sampleMaterial(PathVertex vertex) {
        Surface surface = vertex.surface;
        vertex.basis
                .around(surface.normal)
                .toLocal(vertex.arriving.direction, local)
                .negate();
        vertex.bsdf.set(surface.material, surface.baseColor, surface.factors, local, surface.front);
        int draw = vertex.draw;
        vertex.scatters = vertex.bsdf.sample(
                numbers.choices.v()[draw],
                numbers.direction.u()[draw],
                numbers.direction.v()[draw],
                vertex.scattered);
    }

    private void queueShadowRay(RayQueue paths, PathVertex vertex, RayQueue shadows) {
        LightSample light = vertex.light;
        vertex.basis.toLocal(light.direction, local);
        // The caustics of a light without a surface come as single bright pixels, unless they are blurred.
        boolean caustic = !light.canBeHit && paths.diffused[vertex.path];
        float pdf = caustic ? vertex.bsdf.evaluateBlurred(local, value) : vertex.bsdf.evaluate(local, value);
        if (pdf > 0 && sidesAgree(vertex, light.direction, local)) {
            float misWeight = light.canBeHit ? powerHeuristic(light.pdf, pdf) : 1;
            value.mul(vertex.throughput).mul(light.radiance).mul(misWeight / light.pdf);
            if (value.x + value.y + value.z > 0) {
                queue(paths, vertex, light.direction, light.distance, shadows);
            }
        }
    }

    private void queueNextRay(RayQueue paths, PathVertex vertex, RayQueue nextPaths) {
        int path = vertex.path;
        int bounces = paths.bounces[path];
        float pdf = vertex.bsdf.evaluate(vertex.scattered, value);
        if (!(pdf > 0)
                || !sidesAgree(vertex, vertex.basis.toWorld(vertex.scattered, leaving.direction), vertex.scattered)) {
            return;
        }
        value.mul(vertex.throughput).mul(1 / pdf);
        float survival = Math.max(value.x, Math.max(value.y, value.z)) / ROULETTE_THROUGHPUT;
        if (bounces >= ROULETTE_START_BOUNCE && survival < 1) {
            if (samples.independent(paths.sample[path], bounces, TileSamples.ROULETTE) >= survival) {
                return;
            }
            value.mul(1 / survival);
        }
        if (survival > 0) {
            int next = queue(paths, vertex, leaving.direction, Float.POSITIVE_INFINITY, nextPaths);
            nextPaths.pdf[next] = pdf;
            nextPaths.diffused[next] = paths.diffused[path] || pdf < WIDE_LOBE_PDF;
            if (keepsIndirect && bounces == 0) {
                samples.startsWide[paths.sample[path]] = nextPaths.diffused[next];
            }
        }
    }

    /** Light must not leak through a surface where its shading normal disagrees with its triangle. */
    private static boolean sidesAgree(PathVertex vertex, Vector3f direction, Vector3f local) {
        return vertex.surface.faceNormal.dot(direction) * local.z > 0;
    }

    /** Queues a ray from the surface, with {@link #value} as its weight. */
    private int queue(RayQueue paths, PathVertex vertex, Vector3f direction, float maxDistance, RayQueue target) {
        int path = vertex.path;
        leaving.set(vertex.surface.originTowards(direction, leaving.origin), direction, maxDistance);
        int index = target.add(leaving, paths.sample[path], paths.bounces[path] + 1, value);
        target.sourceInstance[index] = paths.instance[path];
        target.sourceTriangle[index] = paths.triangle[path];
        if (hasSurfaceModels) {
            recordSide(paths, vertex, direction, target, index);
        }
        return index;
    }

    private void recordSide(RayQueue paths, PathVertex vertex, Vector3f direction, RayQueue target, int index) {
        int path = vertex.path;
        boolean modelled = vertex.surface.modelled;
        target.leavesModel[index] = modelled;
        target.lastSide[index] = modelled ? vertex.surface.sideTowards(direction) : paths.lastSide[path];
        target.lastModelled[index] = modelled ? paths.instance[path] : paths.lastModelled[path];
        target.arrival.set(
                index,
                vertex.arriving.direction.mul(Math.min(vertex.arriving.maxDistance, MAX_SEGMENT_LENGTH), segment));
    }

    /** One sample that overflowed must not take its pixel with it. */
    private void add(RayQueue queue, int index, Vector3f radiance) {
        float sum = radiance.x + radiance.y + radiance.z;
        if (sum > clamp && queue.bounces[index] >= INDIRECT_BOUNCES) {
            radiance.mul(Math.min(1, clamp / radiance.get(radiance.maxComponent())));
        }
        if (sum < Float.POSITIVE_INFINITY) {
            samples.radiance.add(queue.sample[index], radiance);
            if (keepsIndirect && queue.bounces[index] >= INDIRECT_BOUNCES && samples.startsWide[queue.sample[index]]) {
                samples.indirect.add(queue.sample[index], radiance);
            }
        }
    }

    private static float powerHeuristic(float used, float other) {
        float ratio = other / used;
        return 1 / (1 + ratio * ratio);
    }
}
