package org.niftrace.wavefront.internal.material;

import java.io.Reader;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Sheen;

/**
 * The fibres of cloth: the Charlie distribution (Estevez and Kulla 2017) with Ashikhmin's visibility term, as glTF's
 * {@code KHR_materials_sheen} allows. Where that would reflect more light than arrives, it is scaled down.
 */
final class SheenLobe extends Lobe {
    private static final float MIN_ROUGHNESS = 0.07f;
    private static final int NODES = 17;
    private static final int STEPS = 32;

    /** Where the table has next to nothing, the lobe is still sampled as if it had this albedo. */
    private static final float MIN_SAMPLED_ALBEDO = 0.02f;

    /** By roughness. */
    static final AlbedoTable ALBEDO = new AlbedoTable(
            NODES, 1, 1, (roughness, unused, cosine, values) -> values[0] = integrate(roughness, cosine));

    private final AlbedoTable.Reader albedo = ALBEDO.new Reader();
    private final Vector3f color = new Vector3f();
    private final Vector3f outgoing = new Vector3f();
    private float roughness;
    private float strength;

    /** Returns the weight with which to sample it. */
    float set(BsdfInputs inputs, Vector3f outgoing) {
        Sheen sheen = inputs.material.sheen();
        strength = largest(tint(sheen.color(), inputs.layers.sheenColor, color));
        if (strength == 0) {
            return 0;
        }
        this.outgoing.set(outgoing);
        roughness = inputs.regularize(sheen.roughness() * inputs.layers.sheenRoughness);
        albedo.moveTo(roughness, 0);
        float reflected = albedo.at(0, outgoing.z);
        color.div(Math.max(reflected, 1));
        return strength * Scalars.clamp(reflected, MIN_SAMPLED_ALBEDO, 1);
    }

    /** The share of light that passes it, at a cosine of either sign. */
    float transmittance(float cosine) {
        return strength > 0 ? 1 - strength * Math.min(albedo.at(0, cosine), 1) : 1;
    }

    /** Uniform over the hemisphere, since the lobe is wide and brightest near the horizon. */
    @Override
    boolean sample(float choice, float u, float v, Vector3f incoming) {
        return Directions.ring(Scalars.sqrt(1 - u * u), u, v, incoming).z > 0;
    }

    @Override
    float evaluate(Vector3f incoming, Vector3f value) {
        if (probability == 0 || !(incoming.z > 0)) {
            return 0;
        }
        value.fma(lobe(roughness, outgoing, incoming) / Math.max(albedo.at(0, incoming.z), 1), color);
        return probability * Scalars.INVERSE_PI / 2;
    }

    /** The white lobe times the cosine of {@code incoming}. */
    private static float lobe(float roughness, Vector3f outgoing, Vector3f incoming) {
        float exponent = 1 / Math.max(roughness * roughness, MIN_ROUGHNESS * MIN_ROUGHNESS);
        float x = outgoing.x + incoming.x;
        float y = outgoing.y + incoming.y;
        float z = outgoing.z + incoming.z;
        float sineSquared = (x * x + y * y) / (x * x + y * y + z * z);
        // Unlike Math's, this logarithm gives the same bits before and after it is compiled.
        float power = Scalars.exp(exponent / 2 * (float) StrictMath.log(sineSquared));
        return (2 + exponent) * power * incoming.z / (8 * Scalars.PI * (z - outgoing.z * incoming.z));
    }

    private static float integrate(float roughness, float cosine) {
        Vector3f outgoing = new Vector3f(Scalars.sqrt(1 - cosine * cosine), 0, cosine);
        Vector3f incoming = new Vector3f();
        float sum = 0;
        for (int row = 0; row < STEPS; row++) {
            // The heights are squares, which puts most steps near the horizon.
            float root = (row + 0.5f) / STEPS;
            float height = root * root;
            for (int column = 0; column < STEPS; column++) {
                Directions.ring(Scalars.sqrt(1 - height * height), height, (column + 0.5f) / (2 * STEPS), incoming);
                sum += 2 * root * lobe(roughness, outgoing, incoming);
            }
        }
        return sum * 2 * Scalars.PI / (STEPS * STEPS);
    }
}
