package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.light.EnvironmentSampler;
import org.niftrace.wavefront.internal.light.Lights;

/** Adds the environment's light to the paths that hit nothing. One thread's scratch memory. */
final class MissShader {
    private final Lights lights;
    private final @Nullable EnvironmentSampler map;
    private final RadianceAccumulator accumulator;
    private final int[] block = new int[Lanes.COUNT];
    private final Lanes3 direction = new Lanes3();
    private final Lanes3 radiance = new Lanes3();
    private final Lanes pdf = new Lanes();
    private final Vector3f value = new Vector3f();

    MissShader(Lights lights, RadianceAccumulator accumulator) {
        this.lights = lights;
        this.accumulator = accumulator;
        map = lights.environment == null ? null : new EnvironmentSampler(lights.environment);
    }

    void run(RayQueue paths, int[] missed, int count) {
        for (int first = 0; map != null && first < count; first += Lanes.COUNT) {
            int size = Math.min(Lanes.COUNT, count - first);
            System.arraycopy(missed, first, block, 0, size);
            addMap(map, paths, size);
        }
        if (map == null && lights.uniformRadiance.max() > 0) {
            addUniform(lights.uniformRadiance, paths, missed, count);
        }
    }

    private void addMap(EnvironmentSampler map, RayQueue paths, int count) {
        map.evaluate(direction.gather(paths.rays.direction, block, count), count, radiance, pdf);
        pdf.mul(1f / lights.kinds);
        for (int lane = 0; lane < count; lane++) {
            accumulator.addWithMis(paths, block[lane], radiance.get(lane, value), pdf.get(lane));
        }
    }

    private void addUniform(Rgb sky, RayQueue paths, int[] missed, int count) {
        for (int index = 0; index < count; index++) {
            int path = missed[index];
            accumulator.add(paths, path, paths.weight.get(path, value).mul(sky.red(), sky.green(), sky.blue()));
        }
    }
}
