package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.FlatTriangle;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Samples points on {@link MeshLights}. */
public final class MeshLightSampler implements LightSampler {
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

    private final Lanes runProbability = Lanes.of(1);
    private final LightTreeWalker walker;

    public MeshLightSampler(MeshLights lights) {
        this.lights = lights;
        walker = new LightTreeWalker(lights.tree);
    }

    @Override
    public void sample(SurfaceLanes receivers, LightDraws draws, LightSample sample) {
        Lanes root = draws.u.sqrt(scratch);
        draws.v.oneMinus(secondWeight).mul(root);
        draws.v.mul(root, thirdWeight);
        for (int lane = 0; lights.tree.hasOneLeaf() && lane < receivers.count; lane++) {
            chosen[lane] = lights.choose(0, draws.choice.get(lane));
        }
        for (int lane = 0; !lights.tree.hasOneLeaf() && lane < receivers.count; lane++) {
            int run = walker.choose(receivers, lane, draws.choice.get(lane));
            chosen[lane] = lights.choose(run, walker.remainder);
            runProbability.set(lane, walker.probability);
        }
        for (int lane = 0; lane < receivers.count; lane++) {
            placeOn(chosen[lane], lane);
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
                .mul(runProbability)
                .div(emitters.faceNormal.dot(direction, scratch).abs(scratch));
        for (int lane = 0; !lights.backed.isEmpty() && lane < receivers.count; lane++) {
            if (lights.backed.get(chosen[lane])
                    && emitters.faceNormal
                                    .get(lane, radiance)
                                    .dot(direction.x.get(lane), direction.y.get(lane), direction.z.get(lane))
                            > 0) {
                sample.pdf.set(lane, 0);
            }
        }
        distance.mul(LightSample.SHADOW_REACH);
        sample.canBeHit.set(Lanes.ONE);
    }

    /**
     * The pdf per solid angle with which a receiver samples the point of an emissive triangle that its ray hit. The receiver is
     * as in {@link LightTreeWalker#moveTo}, and matters only if {@link Lights#dependOnReceiver}. The cosine is between the ray and the front's normal.
     */
    public float pdf(Vector3f receiver, Vector3f normal, int id, int triangle, float cosine, float distance) {
        int light = lights.find(id, triangle);
        if (light < 0 || (cosine > 0 && lights.backed.get(light))) {
            return 0;
        }
        walker.moveTo(receiver, normal);
        float ratio = distance / lights.pdfLengths[light];
        return walker.probabilityOf(lights.runOf(light)) * ratio * ratio / Math.abs(cosine);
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
