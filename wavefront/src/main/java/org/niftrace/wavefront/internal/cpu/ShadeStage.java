package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Mesh;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.light.MeshLightSampler;
import org.niftrace.wavefront.internal.material.BsdfLanes;
import org.niftrace.wavefront.internal.scene.FlatTriangle;
import org.niftrace.wavefront.internal.scene.GlassBodies;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.SmallInstances;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Stage 2: adds the light that each path found. Paths that go on are sorted by their kind of material into
 * {@link ScatterBlock}s, which queue their shadow rays and next rays.
 */
final class ShadeStage {
    private static final int TOUCHED_AT_ONCE = 32;

    /** Null without solid glass. */
    final @Nullable MediumTracker media;

    private final TracedScene scene;
    private final SmallInstances small;
    private final @Nullable MeshLightSampler emitters;
    private final CoincidentFaces coincident;
    private final boolean hasSingleSidedFaces;

    private final RadianceAccumulator accumulator;
    private final MissShader missShader;
    private final ScatterBlock[] blocks;
    private final int[] listed;
    private final int[] listedSmall;
    private final Surface surface = new Surface();
    private final Ray ray = new Ray();
    private final Vector3f value = new Vector3f();
    private final Vector3f normal = new Vector3f();
    private float cameraConeWidth;
    private float cameraConeSpread;

    /** Keeps the compiler from dropping the loads that only fill the cache. */
    @SuppressWarnings("UnusedVariable")
    private float touched;

    ShadeStage(
            TracedScene scene,
            SceneBvhs bvhs,
            Lights lights,
            LightGuide guide,
            TileSamples samples,
            RadianceAccumulator accumulator,
            int capacity) {
        this.scene = scene;
        this.accumulator = accumulator;
        small = bvhs.small;
        listedSmall = new int[capacity];
        emitters = lights.meshes == null ? null : new MeshLightSampler(lights.meshes);
        coincident = new CoincidentFaces(scene, bvhs, samples);
        hasSingleSidedFaces = scene.hasMaterial(CoincidentFaces::hidesBack);
        media = bvhs.glass == null ? null : new MediumTracker(scene, bvhs.glass, coincident, samples);
        missShader = new MissShader(lights, accumulator);
        boolean tracksSides =
                scene.parts().stream().anyMatch(part -> part.geometry().isSurface());
        blocks = BsdfLanes.ofEachKind().stream()
                .map(bsdf -> new ScatterBlock(bsdf, lights, guide, samples, tracksSides))
                .toArray(ScatterBlock[]::new);
        listed = new int[capacity];
    }

    /** The paths must stay as they are until the new rays have been traced; see {@link RayQueue#parents}. */
    void run(RayQueue paths, TileJob job, RayQueue shadows, RayQueue nextPaths) {
        cameraConeWidth = job.frame().coneWidth();
        cameraConeSpread = job.frame().coneSpread();
        for (ScatterBlock block : blocks) {
            block.regularizes = job.frame().regularizes();
        }
        if (media != null) {
            media.absorb(paths);
        }
        shadows.startAfter(paths);
        nextPaths.startAfter(paths);
        missShader.run(paths, listed, paths.listMisses(listed));
        // One kind of hit after the other, so that the processor predicts which code each needs.
        int maxBounces = job.frame().bounces();
        shadeHits(paths, paths.listHits(true, listed), maxBounces, shadows, nextPaths);
        int triangleHits = paths.listHits(false, listed);
        int others = moveSmallHits(paths, triangleHits);
        shadeHits(paths, others, maxBounces, shadows, nextPaths);
        shadeSmallHits(paths, triangleHits - others, maxBounces, shadows, nextPaths);
        for (ScatterBlock block : blocks) {
            block.flush(paths, shadows, nextPaths);
        }
        if (media != null) {
            media.absorbOnShadowRays(shadows);
        }
    }

    /** Does early what shading would do, for the camera's rays from {@code first} on. See {@link CoincidentFaces}. */
    void showFronts(RayQueue paths, int first) {
        if (hasSingleSidedFaces) {
            coincident.showFronts(paths, first);
        }
    }

    /** Adds the light of the shadow rays that nothing blocked. */
    void addUnblocked(RayQueue shadows) {
        int count = shadows.listMisses(listed);
        for (int index = 0; index < count; index++) {
            accumulator.add(shadows, listed[index], shadows.weight.get(listed[index], value));
        }
    }

    /** Moves the listed hits on small instances to their own list, without a branch, and returns how many stay. */
    private int moveSmallHits(RayQueue paths, int count) {
        int others = 0;
        for (int index = 0; index < count; index++) {
            int path = listed[index];
            listedSmall[index - others] = path;
            listed[others] = path;
            others += small.merged(paths.instance[path], paths.triangle[path]) >>> 31;
        }
        return others;
    }

    private void shadeSmallHits(RayQueue paths, int count, int maxBounces, RayQueue shadows, RayQueue nextPaths) {
        int left = 0;
        for (int index = 0; index < count; index++) {
            int path = listedSmall[index];
            FlatTriangle triangle = small.flat(small.merged(paths.instance[path], paths.triangle[path]));
            if (triangle == null
                    || triangle.material().isGlass()
                    || (!triangle.material().doubleSided() && showsBack(triangle, paths, path))) {
                listed[left++] = path;
            } else if (paths.bounces[path] < maxBounces) {
                ScatterBlock block = blocks[BsdfLanes.kindOf(triangle.material())];
                block.add(path, triangle, paths.u[path], paths.v[path]);
                if (block.isFull()) {
                    block.flush(paths, shadows, nextPaths);
                }
            }
        }
        shadeHits(paths, left, maxBounces, shadows, nextPaths);
    }

    private boolean showsBack(FlatTriangle triangle, RayQueue paths, int path) {
        return paths.rays.direction.get(path, value).dot(triangle.normalX(), triangle.normalY(), triangle.normalZ())
                > 0;
    }

    /** Java cannot prefetch. But a short loop of loads has many cache misses under way at once, where shading has one. */
    private void touchMeshes(RayQueue paths, int from, int to) {
        float sum = 0;
        for (int index = from; index < to && paths.triangle[listed[index]] != RayQueue.PREDICTED; index++) {
            Mesh mesh = scene.placement(paths.instance[listed[index]]).shadedMesh.mesh;
            for (int corner = 0; corner < 3 && !mesh.isPaged(); corner++) {
                int vertex = mesh.vertex(paths.triangle[listed[index]], corner);
                sum += mesh.position(vertex, 1) + (mesh.hasNormals() ? mesh.normal(vertex, 1) : 0);
            }
        }
        touched = sum;
    }

    private void shadeHits(RayQueue paths, int count, int maxBounces, RayQueue shadows, RayQueue nextPaths) {
        for (int index = 0; index < count; index++) {
            if (index % TOUCHED_AT_ONCE == 0) {
                touchMeshes(paths, index, Math.min(index + TOUCHED_AT_ONCE, count));
            }
            ScatterBlock block = shadeHit(paths, listed[index], maxBounces);
            if (block != null && block.isFull()) {
                block.flush(paths, shadows, nextPaths);
            }
        }
    }

    /** Returns the block that the path has joined, or null if it ends here. */
    private @Nullable ScatterBlock shadeHit(RayQueue paths, int path, int maxBounces) {
        paths.rays.get(path, ray);
        // The cone is as wide as the camera's would be at this ray's origin, which needs no state in the path.
        surface.coneWidth = cameraConeWidth + cameraConeSpread * ray.origin.length();
        surface.coneSpread = cameraConeSpread + Surface.WIDE_CONE * paths.diffused[path];
        paths.findSurface(path, scene, ray, surface);
        coincident.showFront(paths, path, ray, surface);
        if (surface.radiant) {
            accumulator.add(paths, path, paths.weight.get(path, value).mul(surface.baseColor));
            return null;
        }
        if (surface.material.isEmissive() && paths.triangle[path] != RayQueue.PREDICTED) {
            addEmission(paths, path);
        }
        if (paths.bounces[path] >= maxBounces) {
            return null;
        }
        if (media != null && GlassBodies.isSolid(surface.material)) {
            media.meet(paths, path, ray, surface);
        }
        ScatterBlock block = blocks[BsdfLanes.kindOf(surface.material)];
        block.add(path, surface);
        return block;
    }

    private void addEmission(RayQueue paths, int path) {
        int instance = paths.instance[path];
        float cosine = surface.faceNormal.dot(ray.direction);
        float lightPdf = emitters == null || paths.bounces[path] == 0
                ? 0
                : emitters.pdf(
                        paths.sourcePoint.get(path, value),
                        paths.sourceNormal.get(path, normal),
                        instance,
                        paths.triangle[path],
                        cosine,
                        ray.maxDistance);
        accumulator.addWithMis(paths, path, surface.emission(scene.placement(instance), value), lightPdf);
    }
}
