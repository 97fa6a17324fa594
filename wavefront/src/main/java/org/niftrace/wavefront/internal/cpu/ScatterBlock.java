package org.niftrace.wavefront.internal.cpu;

import java.util.Arrays;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.guiding.PatchGuide;
import org.niftrace.wavefront.internal.lanes.BasisLanes;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.light.LightDraws;
import org.niftrace.wavefront.internal.light.LightSample;
import org.niftrace.wavefront.internal.light.LightSelector;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.material.BsdfLanes;
import org.niftrace.wavefront.internal.material.Scattering;
import org.niftrace.wavefront.internal.scene.FlatTriangle;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/**
 * Collects paths that have hit one kind of material, and scatters them together, in SIMD lanes. Each queues a shadow ray
 * towards a light, and its next ray. The two get MIS weights by the power heuristic (Veach and Guibas 1995). One thread's
 * scratch memory.
 */
final class ScatterBlock {
    /** A path that has scattered this often faces Russian roulette at its next scattering. */
    private static final int ROULETTE_START_BOUNCE = 1;

    /** A path with this much throughput always survives. Below it, the probability is in proportion. */
    private static final float ROULETTE_THROUGHPUT = 0.5f;

    /** A lobe is wide if its pdf per solid angle stays below this. */
    static final float WIDE_LOBE_PDF = 4;

    private static final Lanes WIDE_LOBE_PDFS = Lanes.of(WIDE_LOBE_PDF);
    private static final Lanes ROULETTE_START_BOUNCES = Lanes.of(ROULETTE_START_BOUNCE);

    private static final Vector3f UNTEXTURED = new Vector3f(1);

    private final BsdfLanes bsdf;
    private final LightSelector lights;
    private final TileSamples samples;

    /** Only surface models need to know which side of the surface a ray starts on. */
    private final boolean tracksSides;

    private final @Nullable PatchGuide patches;
    private final boolean keepsReceivers;
    private final boolean keepsLightKinds;

    /** See {@link FrameSpec#regularizes}. */
    boolean regularizes;

    private final int[] pathOfLane = new int[Lanes.COUNT];
    private final SurfaceLanes surfaces;
    private final BasisLanes basis;
    private final Lanes3 throughput = new Lanes3();
    private final Lanes bounces = new Lanes();
    private final Lanes diffused = new Lanes();

    private final ScatteringNumbers numbers = new ScatteringNumbers();
    private final LightDraws lightDraws = new LightDraws();
    private final LightSample light = new LightSample();
    private final Scattering scattering = new Scattering();

    private final int[] queuedLanes = new int[Lanes.COUNT];
    private final Lanes3 direction = new Lanes3();
    private final Lanes3 origin = new Lanes3();
    private final Lanes faceCosine = new Lanes();
    private final Lanes first = new Lanes();
    private final Lanes second = new Lanes();

    ScatterBlock(BsdfLanes bsdf, Lights all, LightGuide guide, TileSamples samples, boolean tracksSides) {
        this.bsdf = bsdf;
        lights = new LightSelector(all, guide);
        patches = guide.patches().isEmpty() ? null : new PatchGuide(guide.patches());
        keepsReceivers = all.dependOnReceiver();
        keepsLightKinds = guide.choosesUniformly();
        this.samples = samples;
        this.tracksSides = tracksSides;
        surfaces = new SurfaceLanes(bsdf.isTransmissive());
        basis = new BasisLanes(surfaces.normal);
    }

    void add(int path, Surface surface) {
        int lane = surfaces.count++;
        pathOfLane[lane] = path;
        surfaces.place(lane, surface, surface.baseColor);
        bsdf.set(lane, surface);
        if (patches != null) {
            patches.set(lane, surface.material);
        }
    }

    void add(int path, FlatTriangle triangle, float u, float v) {
        int lane = surfaces.count++;
        pathOfLane[lane] = path;
        surfaces.place(lane, triangle, u, v);
        bsdf.set(lane, triangle.material(), UNTEXTURED);
        if (patches != null) {
            patches.set(lane, triangle.material());
        }
    }

    boolean isFull() {
        return surfaces.count == Lanes.COUNT;
    }

    /** Scatters the paths, and empties the block. */
    void flush(RayQueue paths, RayQueue shadows, RayQueue nextPaths) {
        if (surfaces.count == 0) {
            return;
        }
        loadPaths(paths);
        numbers.draw(samples, paths, pathOfLane, surfaces.count, lights.hasLights() ? lightDraws : null, scattering);
        if (lights.needsMoreDraws()) {
            numbers.drawMore(TileSamples.LIGHT_KIND, surfaces.count, lightDraws.kind, lightDraws.w);
        }
        if (lights.hasLights()) {
            lights.sample(surfaces, lightDraws, light);
            basis.toLocal(light.direction, scattering.toLight);
            // Such a light is left to the shadow ray alone, through a blurred BSDF.
            light.isSmall(scattering.blurred).mul(regularizes ? diffused : Lanes.ZERO);
            light.canBeHit.mul(scattering.blurred.oneMinus(first));
        }
        if (patches != null) {
            numbers.drawMore(TileSamples.GUIDE, surfaces.count, patches.choice, patches.w);
            patches.guide(surfaces, basis, scattering);
        }
        bsdf.scatter(surfaces, scattering);
        if (lights.hasLights()) {
            queueShadowRays(paths, shadows);
        }
        queueNextRays(paths, nextPaths);
        surfaces.count = 0;
    }

    private void loadPaths(RayQueue paths) {
        int count = surfaces.count;
        surfaces.loadHits(direction.gather(paths.rays.direction, pathOfLane, count));
        basis.update();
        basis.toLocal(direction, scattering.outgoing).negate();
        throughput.gather(paths.weight, pathOfLane, count);
        diffused.gather(paths.diffused, pathOfLane, count);
        for (int lane = 0; lane < count; lane++) {
            bounces.set(lane, paths.bounces[pathOfLane[lane]]);
        }
    }

    private void queueShadowRays(RayQueue paths, RayQueue shadows) {
        Lanes ratio = scattering.lightPdf.mul(light.canBeHit, first).div(light.pdf);
        Lanes misWeightOverPdf =
                ratio.mulAdd(ratio, Lanes.ONE, first).mul(light.pdf).invert();
        Lanes3 radiance =
                scattering.lightValue.mul(throughput).mul(light.radiance).mul(misWeightOverPdf);
        Lanes isWorthwhile =
                radiance.largest(first).zeroUnlessPositive(light.pdf).zeroUnlessPositive(scattering.lightPdf);
        int start = shadows.size();
        int count = queue(paths, isWorthwhile, light.direction, scattering.toLight, radiance, shadows);
        light.distance.compress(queuedLanes, count, shadows.rays.maxDistance, start);
        if (keepsLightKinds) {
            light.kind.compress(queuedLanes, count, shadows.lightKind, start);
        }
    }

    private void queueNextRays(RayQueue paths, RayQueue nextPaths) {
        Lanes pdf = scattering.sampledPdf;
        Lanes3 weight = scattering.sampledValue.mul(throughput).mul(Lanes.ONE.div(pdf, first));
        Lanes largest = weight.largest(first);
        basis.toWorld(scattering.sampled, direction);
        if (patches != null) {
            // A ray at a patch has a low weight, but brings much light, so Russian roulette must not see that.
            weight.mul(pdf.div(patches.mixturePdf(direction, pdf, second), second));
            largest.mul(second.max(Lanes.ONE));
        }
        Lanes survival = largest.affine(1 / ROULETTE_THROUGHPUT, 0, second)
                .min(Lanes.ONE)
                .select(ROULETTE_START_BOUNCES, bounces, Lanes.ONE, second);
        Lanes survives =
                largest.select(survival, numbers.roulette, largest, Lanes.ZERO).zeroUnlessPositive(pdf);
        weight.mul(survival.invert());

        int start = nextPaths.size();
        int count = queue(paths, survives, direction, scattering.sampled, weight, nextPaths);
        Arrays.fill(nextPaths.rays.maxDistance, start, start + count, Float.POSITIVE_INFINITY);
        pdf.compress(queuedLanes, count, nextPaths.pdf, start);
        (regularizes ? diffused : Lanes.ZERO).compress(queuedLanes, count, nextPaths.ignoresSmallLights, start);
        diffused.select(WIDE_LOBE_PDFS, pdf, Lanes.ONE, diffused)
                .compress(queuedLanes, count, nextPaths.diffused, start);
        if (lights.hasPortals()) {
            lights.portalPdf(direction, first).compress(queuedLanes, count, nextPaths.portalPdf, start);
        }
        if (keepsReceivers) {
            surfaces.position.compress(queuedLanes, count, nextPaths.sourcePoint, start);
            surfaces.normal
                    .mul(surfaces.transmissive ? Lanes.ZERO : Lanes.ONE, origin)
                    .compress(queuedLanes, count, nextPaths.sourceNormal, start);
        }
        for (int index = start; samples.keepsIndirect && index < start + count; index++) {
            if (nextPaths.bounces[index] == 1) {
                samples.startsWide[nextPaths.sample[index]] = nextPaths.diffused[index] > 0;
            }
        }
    }

    /**
     * Queues a ray, but for its length, in each lane where {@code wanted} is positive. Lists those in {@link #queuedLanes}, and
     * returns their number.
     */
    private int queue(RayQueue paths, Lanes wanted, Lanes3 world, Lanes3 local, Lanes3 weight, RayQueue target) {
        // Light must not leak through a surface where its shading normal disagrees with its triangle.
        wanted.zeroUnlessPositive(surfaces.faceNormal.dot(world, faceCosine).mul(local.z, second));
        int count = wanted.listPositive(surfaces.count, queuedLanes);
        int start = target.rays.grow(count);
        surfaces.originTowards(world, origin).compress(queuedLanes, count, target.rays.origin, start);
        world.compress(queuedLanes, count, target.rays.direction, start);
        weight.compress(queuedLanes, count, target.weight, start);
        Arrays.fill(target.instance, start, start + count, RayQueue.NOTHING);
        for (int index = 0; index < count; index++) {
            target.inherit(start + index, paths, pathOfLane[queuedLanes[index]]);
        }
        for (int index = 0; surfaces.hasLifts() && index < count; index++) {
            if (surfaces.isLifted(queuedLanes[index])) {
                // Like a camera ray, it skips no triangle.
                target.sourceInstance[start + index] = 0;
                target.sourceTriangle[start + index] = TriangleTracer.NONE;
            }
        }
        if (tracksSides) {
            Lanes.ONE.copySign(faceCosine, faceCosine).mul(surfaces.side).mul(surfaces.modelled);
            for (int index = 0; index < count; index++) {
                target.leaveOnSide(start + index, paths, (int) faceCosine.get(queuedLanes[index]));
            }
        }
        return count;
    }
}
