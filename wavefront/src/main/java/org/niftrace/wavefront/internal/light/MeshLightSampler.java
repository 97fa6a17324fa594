package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.FlatTriangle;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Samples points on {@link MeshLights}. */
final class MeshLightSampler implements LightSampler {
    private final MeshLights lights;
    private final int[] chosen = new int[Lanes.COUNT];
    private final Surface emitter = new Surface();
    private final Vector3f radiance = new Vector3f();
    private final SurfaceLanes emitters = new SurfaceLanes(false);
    private final Lanes secondWeight = new Lanes();
    private final Lanes thirdWeight = new Lanes();
    private final Lanes3 origin = new Lanes3();
    private final Lanes scratch = new Lanes();

    private final Lanes pdfLength = new Lanes();

    MeshLightSampler(MeshLights lights) {
        this.lights = lights;
    }

    @Override
    public void sample(SurfaceLanes receivers, LightDraws draws, int[] lanes, int count, LightSample sample) {
        Lanes root = draws.u.sqrt(scratch);
        draws.v.oneMinus(secondWeight).mul(root);
        draws.v.mul(root, thirdWeight);
        for (int index = 0; index < count; index++) {
            chosen[index] = lights.byPower.choose(draws.choice.get(lanes[index]));
        }
        for (int index = 0; index < count; index++) {
            placeOn(chosen[index], lanes[index]);
        }
        emitters.loadPoints();
        sample.radiance.set(emitters.color);

        Lanes3 direction = emitters.position.sub(receivers.position, sample.direction);
        receivers.originTowards(direction, origin);
        emitters.originTowards(direction.negate(), direction).sub(origin, direction);
        Lanes distance = direction.length(sample.distance);
        direction.mul(Lanes.ONE.div(distance, scratch));
        distance.div(pdfLength, sample.pdf)
                .mul(sample.pdf)
                .div(emitters.faceNormal.dot(direction, scratch).abs(scratch));
        distance.mul(LightSample.SHADOW_REACH);
        sample.canBeHit.set(Lanes.ONE);
    }

    private void placeOn(int light, int lane) {
        pdfLength.set(lane, lights.pdfLengths[light]);
        FlatTriangle flat = lights.flat[light];
        if (flat != null) {
            emitters.place(lane, flat, secondWeight.get(lane), thirdWeight.get(lane));
            return;
        }
        int id = lights.placements[light];
        Placement placement = lights.scene.placement(id);
        emitter.placeOnTriangle(placement, lights.triangles[light], secondWeight.get(lane), thirdWeight.get(lane));
        lights.scene.moveToTile(id, emitter);
        emitters.place(lane, emitter, emitter.emission(placement, radiance).mul(emitter.opacity(placement)));
    }
}
