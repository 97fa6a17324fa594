package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.light.EnvironmentSampler;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.light.Sun;

/** Adds the light of the environment and of suns to the paths that hit nothing. One thread's scratch memory. */
final class MissShader {
    private final Rgb uniform;
    private final @Nullable EnvironmentSampler map;
    private final @Nullable EnvironmentSampler backdrop;
    private final Sun[] discs;
    private final RadianceAccumulator accumulator;
    private final int[] block = new int[Lanes.COUNT];
    private final Lanes3 direction = new Lanes3();
    private final Lanes3 radiance = new Lanes3();
    private final Lanes pdf = new Lanes();
    private final Lanes portalPdf = new Lanes();
    private final Vector3f value = new Vector3f();

    MissShader(Lights lights, RadianceAccumulator accumulator) {
        this.accumulator = accumulator;
        uniform = lights.uniformRadiance;
        map = lights.environment == null ? null : new EnvironmentSampler(lights.environment);
        backdrop = lights.backdrop == null ? null : new EnvironmentSampler(lights.backdrop);
        discs = lights.suns.stream().filter(sun -> sun.versine() > 0).toArray(Sun[]::new);
    }

    /** The camera's rays are listed last. */
    void run(RayQueue paths, int[] missed, int count) {
        int scattered = count;
        while (backdrop != null && scattered > 0 && paths.bounces[missed[scattered - 1]] == 0) {
            scattered--;
        }
        addMap(map, paths, missed, 0, scattered);
        addMap(backdrop, paths, missed, scattered, count);
        if (map == null && uniform.max() > 0) {
            addUniform(paths, missed, count);
        }
        for (Sun sun : discs) {
            addSun(sun, paths, missed, count);
        }
    }

    private void addMap(@Nullable EnvironmentSampler map, RayQueue paths, int[] missed, int from, int to) {
        for (int first = from; map != null && first < to; first += Lanes.COUNT) {
            int size = Math.min(Lanes.COUNT, to - first);
            System.arraycopy(missed, first, block, 0, size);
            addBlock(map, paths, size);
        }
    }

    private void addBlock(EnvironmentSampler map, RayQueue paths, int count) {
        map.evaluate(direction.gather(paths.rays.direction, block, count), count, radiance, pdf);
        // The power heuristic sums the squares of the two ways to sample the map.
        pdf.mul(pdf)
                .addProduct(portalPdf.gather(paths.portalPdf, block, count), portalPdf)
                .sqrt();
        for (int lane = 0; lane < count; lane++) {
            accumulator.addWithMis(paths, block[lane], radiance.get(lane, value), pdf.get(lane));
        }
    }

    private void addUniform(RayQueue paths, int[] missed, int count) {
        for (int index = 0; index < count; index++) {
            int path = missed[index];
            accumulator.addWithMis(
                    paths, path, value.set(uniform.red(), uniform.green(), uniform.blue()), paths.portalPdf[path]);
        }
    }

    private void addSun(Sun sun, RayQueue paths, int[] missed, int count) {
        for (int index = 0; index < count; index++) {
            int path = missed[index];
            if (sun.covers(paths.rays.direction.get(path, value)) && (sun.seenByCamera() || paths.bounces[path] > 0)) {
                accumulator.addWithMis(paths, path, value.set(sun.radiance()), sun.pdf());
            }
        }
    }
}
