package org.niftrace.wavefront.internal.light;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.wavefront.internal.guiding.FocalBox;
import org.niftrace.wavefront.internal.guiding.FocalBoxSampler;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Samples the environment through the openings by which it lights an interior. */
final class PortalSampler implements LightSampler {
    final FocalBoxSampler boxes;

    private final @Nullable EnvironmentSampler map;
    private final Rgb uniform;
    private final Lanes mapPdf = new Lanes();

    PortalSampler(List<FocalBox> portals, Lights lights) {
        boxes = new FocalBoxSampler(portals);
        map = lights.environment == null ? null : new EnvironmentSampler(lights.environment);
        uniform = lights.uniformRadiance;
    }

    /** The boxes must have been weighed for the receivers. */
    @Override
    public void sample(SurfaceLanes receivers, LightDraws draws, LightSample sample) {
        boxes.sample(draws.choice, draws.u, draws.v, draws.w, receivers.count, sample.direction);
        boxes.pdf(sample.direction, sample.pdf);
        if (map == null) {
            sample.radiance.x.fill(uniform.red());
            sample.radiance.y.fill(uniform.green());
            sample.radiance.z.fill(uniform.blue());
        } else {
            map.evaluate(sample.direction, receivers.count, sample.radiance, mapPdf);
            sample.shareWith(mapPdf);
        }
        sample.distance.fill(Float.POSITIVE_INFINITY);
        sample.canBeHit.set(Lanes.ONE);
    }
}
