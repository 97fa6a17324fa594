package org.niftrace.wavefront.internal.material;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.ChiSquare;

/** What the tests of lobes share. */
final class Bsdfs {
    static final Vector3f TINT = new Vector3f(0.9f, 0.5f, 0.2f);

    private static final int SAMPLES = 100_000;

    private Bsdfs() {}

    /** White, and seen from the front. */
    static BsdfInputs inputs(Material material, Vector3f outgoing) {
        BsdfInputs inputs = new BsdfInputs();
        inputs.material = material;
        inputs.relativeIor = material.ior();
        inputs.outgoing.set(outgoing);
        inputs.tangent.set(3, 1, 0);
        return inputs;
    }

    static Bsdf of(BsdfInputs inputs) {
        Bsdf bsdf = new Bsdf();
        bsdf.set(inputs);
        return bsdf;
    }

    static Vector3f direction(float cosine, float turns) {
        return Directions.ring(Scalars.sqrt(1 - cosine * cosine), cosine, turns, new Vector3f());
    }

    static ChiSquare.Sampler sampler(Bsdf bsdf) {
        return (random, incoming) -> bsdf.sample(random.nextFloat(), random.nextFloat(), random.nextFloat(), incoming);
    }

    static void assertSamplesFollowTheDensity(BsdfInputs inputs) {
        Bsdf bsdf = of(inputs);
        Vector3f value = new Vector3f();
        assertThat(ChiSquare.pValue(sampler(bsdf), incoming -> bsdf.evaluate(incoming, value)))
                .isGreaterThan(ChiSquare.SIGNIFICANCE);
    }

    /** The share of the viewer's power that leaves, on either side of both the shading normal and the face. */
    static Vector3d albedo(BsdfInputs inputs) {
        Bsdf bsdf = of(inputs);
        float eta = !inputs.isSolidGlass() ? 1 : inputs.front ? inputs.relativeIor : 1 / inputs.relativeIor;
        SplittableRandom random = new SplittableRandom(2);
        Vector3f incoming = new Vector3f();
        Vector3f value = new Vector3f();
        Vector3d sum = new Vector3d();
        for (int sample = 0; sample < SAMPLES; sample++) {
            boolean found = bsdf.sample((sample + 0.5f) / SAMPLES, random.nextFloat(), random.nextFloat(), incoming);
            float pdf = found && incoming.z * incoming.dot(inputs.faceNormal) > 0 ? bsdf.evaluate(incoming, value) : 0;
            if (pdf > 0) {
                sum.fma((incoming.z < 0 ? eta * eta : 1.0) / pdf / SAMPLES, value);
            }
        }
        return sum;
    }
}
