package org.niftrace.wavefront.internal.material;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.ChiSquare;

class BsdfTest {
    private static final Vector3f TINT = new Vector3f(0.9f, 0.5f, 0.2f);

    @ParameterizedTest(name = "metallic {0}, roughness {1}, specular {2}, transmission {3}, cosine {4}, front {5}")
    @CsvSource({
        "0, 0.5, 0, 0, 0.7, true",
        "0, 0.5, 1, 0, 0.7, true",
        "0, 0.4, 1, 0, 0.15, true",
        "1, 0.3, 1, 0, 0.8, true",
        "1, 1, 1, 0, 0.3, true",
        "0, 0.6, 1, 1, 0.6, true",
        "0, 0.5, 1, 1, 0.7, false",
        "0.3, 0.7, 0.6, 0.5, 0.5, true"
    })
    void samplesFollowTheDensity(
            float metallic, float roughness, float specular, float transmission, float cosine, boolean front) {
        Bsdf bsdf = bsdf(material(metallic, roughness, specular, transmission), TINT, direction(cosine, 0.1f), front);
        Vector3f value = new Vector3f();
        assertThat(ChiSquare.pValue(sampler(bsdf), incoming -> bsdf.evaluate(incoming, value)))
                .isGreaterThan(ChiSquare.SIGNIFICANCE);
    }

    @Test
    void aThinSheetsSamplesFollowTheDensityAndASmoothOneLosesNothing() {
        Material.Builder sheet = Material.builder().transmission(1).thinWalled(true);
        Bsdf bsdf = bsdf(sheet.build(), TINT, direction(0.4f, 0.2f), false);
        Vector3f value = new Vector3f();
        assertThat(ChiSquare.pValue(sampler(bsdf), incoming -> bsdf.evaluate(incoming, value)))
                .isGreaterThan(ChiSquare.SIGNIFICANCE);
        assertThat(albedo(sheet.roughness(0).build(), 0.4f)).isCloseTo(1, within(0.002));
    }

    @Test
    void theTestNoticesADensityThatIsThreePercentOff() {
        Bsdf bsdf = bsdf(Material.DEFAULT, TINT, direction(0.7f, 0), true);
        Vector3f value = new Vector3f();
        assertThat(ChiSquare.pValue(
                        sampler(bsdf), incoming -> bsdf.evaluate(incoming, value) * (incoming.y > 0 ? 1.03 : 0.97)))
                .isLessThan(ChiSquare.SIGNIFICANCE);
    }

    @ParameterizedTest
    @CsvSource({"0, 0.5, 0", "0, 0, 1", "0, 0.3, 1", "0, 0.6, 0.5", "0, 1, 1", "1, 0, 1"})
    void aWhiteSurfaceReflectsAllLight(float metallic, float roughness, float specular) {
        for (float cosine : new float[] {0.2f, 0.55f, 1}) {
            assertThat(albedo(material(metallic, roughness, specular, 0), cosine))
                    .isCloseTo(1, within(0.012));
        }
    }

    @Test
    void aRoughMetalLosesOnlyWhatItsFacetsShadow() {
        // At normal incidence and alpha 1, the single-scattering albedo of GGX is 1 - ln 2.
        assertThat(albedo(material(1, 1, 1, 0), 1)).isCloseTo(1 - Math.log(2), within(0.004));
    }

    @Test
    void smoothGlassReflectsFourPercentHeadOnAndRefractsTheRest() {
        assertThat(albedo(material(0, 0, 1, 1), 1)).isCloseTo(0.04 + 0.96 / (1.5 * 1.5), within(0.003));
    }

    @Test
    void reflectionIsReciprocal() {
        Material mixed = material(0.4f, 0.45f, 0.8f, 0);
        Vector3f first = direction(0.3f, 0.1f);
        Vector3f second = direction(0.8f, 0.55f);
        Vector3f there = new Vector3f();
        Vector3f back = new Vector3f();
        bsdf(mixed, TINT, first, true).evaluate(second, there);
        bsdf(mixed, TINT, second, true).evaluate(first, back);
        assertThat(there.div(second.z).distance(back.div(first.z))).isLessThan(1e-5f * there.length());
    }

    private static double albedo(Material material, float cosine) {
        Bsdf bsdf = bsdf(material, new Vector3f(1), direction(cosine, 0.3f), true);
        Random random = new Random(2);
        Vector3f incoming = new Vector3f();
        Vector3f value = new Vector3f();
        double sum = 0;
        for (int sample = 0; sample < 200_000; sample++) {
            float pdf = sampler(bsdf).sample(random, incoming) ? bsdf.evaluate(incoming, value) : 0;
            sum += pdf > 0 ? value.x / pdf : 0;
        }
        return sum / 200_000;
    }

    private static ChiSquare.Sampler sampler(Bsdf bsdf) {
        return (random, incoming) -> bsdf.sample(random.nextFloat(), random.nextFloat(), random.nextFloat(), incoming);
    }

    private static Material material(float metallic, float roughness, float specular, float transmission) {
        return Material.builder()
                .metallic(metallic)
                .roughness(roughness)
                .specular(specular)
                .transmission(transmission)
                .build();
    }

    private static Bsdf bsdf(Material material, Vector3f color, Vector3f outgoing, boolean front) {
        Bsdf bsdf = new Bsdf();
        bsdf.set(material, color, new Vector3f(1), outgoing, front);
        return bsdf;
    }

    private static Vector3f direction(float cosine, float turns) {
        return Directions.ring(Scalars.sqrt(1 - cosine * cosine), cosine, turns, new Vector3f());
    }
}
