package org.niftrace.wavefront.internal.material;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.wavefront.internal.material.Bsdfs.albedo;
import static org.niftrace.wavefront.internal.material.Bsdfs.direction;
import static org.niftrace.wavefront.internal.material.Bsdfs.inputs;

import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Material;
import org.niftrace.core.testing.Slow;
import org.niftrace.wavefront.internal.ChiSquare;

@Slow
class BsdfTest {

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
        BsdfInputs inputs = inputs(material(metallic, roughness, specular, transmission), direction(cosine, 0.1f));
        inputs.baseColor.set(Bsdfs.TINT);
        inputs.front = front;
        Bsdfs.assertSamplesFollowTheDensity(inputs);
    }

    @Test
    void theTestNoticesADensityThatIsThreePercentOff() {
        Bsdf bsdf = Bsdfs.of(inputs(Material.DEFAULT, direction(0.7f, 0)));
        Vector3f value = new Vector3f();

        assertThat(ChiSquare.pValue(
                        Bsdfs.sampler(bsdf),
                        incoming -> bsdf.evaluate(incoming, value) * (incoming.y > 0 ? 1.03 : 0.97)))
                .isLessThan(ChiSquare.SIGNIFICANCE);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0.5, 0",
        "0, 0, 1",
        "0, 0.3, 1",
        "0, 0.6, 0.5",
        "0, 1, 1",
        "1, 0, 1",
        "1, 0.3, 1",
        "1, 0.6, 1",
        "1, 1, 1",
        "0.5, 0.8, 1"
    })
    void aWhiteSurfaceReflectsAllLight(float metallic, float roughness, float specular) {
        for (float cosine : new float[] {0.2f, 0.55f, 1}) {
            assertThat(albedo(inputs(material(metallic, roughness, specular, 0), direction(cosine, 0.3f))).x)
                    .isCloseTo(1, within(0.012));
        }
    }

    @Test
    void oneBounceOnRoughMetalLosesWhatItsFacetsShadow() {
        // At normal incidence and alpha 1, the single-scattering albedo of GGX is 1 - ln 2.
        assertThat((double) GgxAlbedo.at(1, 1, 1)).isCloseTo(1 - Math.log(2), within(0.004));
    }

    @ParameterizedTest(name = "roughness {0}, relative index {1}, specular {2}")
    @CsvSource({
        "0, 1.5, 1",
        "0.25, 1.5, 1",
        "0.5, 1.33, 1",
        "1, 1.5, 1",
        "0.7, 2.4, 0.5",
        "0.6, 0.887, 1",
        "0.8, 1.02, 1"
    })
    void clearGlassKeepsAllLightFromEitherSide(float roughness, float relativeIor, float specular) {
        for (float cosine : new float[] {0.2f, 0.55f, 1, -0.2f, -0.55f, -0.75f, -1}) {
            BsdfInputs inputs = inputs(material(0, roughness, specular, 1), direction(Math.abs(cosine), 0.3f));
            inputs.front = cosine > 0;
            inputs.relativeIor = relativeIor;

            assertThat(albedo(inputs).x).as("at %s", cosine).isCloseTo(1, within(0.015));
        }
    }

    @ParameterizedTest
    @CsvSource({"1.5, 0.04", "0.5, 0.1111"})
    void smoothGlassReflectsByItsRelativeIndex(float relativeIor, double reflected) {
        BsdfInputs inputs = inputs(material(0, 0, 1, 1), direction(1, 0));
        inputs.relativeIor = relativeIor;
        inputs.baseColor.set(1, 0, 0);

        assertThat(albedo(inputs).y).isCloseTo(reflected, within(0.001));
    }

    @ParameterizedTest
    @CsvSource({"0, 0.02", "0.7, 0.02", "1, 0.6"})
    void equalIndicesNeitherBendNorReflect(float roughness, float cosine) {
        BsdfInputs inputs = inputs(material(0, roughness, 1, 1), direction(cosine, 0.2f));
        inputs.relativeIor = 1;
        Vector3f incoming = new Vector3f();

        assertThat(Bsdfs.of(inputs).sample(0.01f, 0.9f, 0.3f, incoming)).isTrue();
        assertThat(incoming.add(inputs.outgoing).length()).isLessThan(1e-6f);
        assertThat(albedo(inputs).x).isCloseTo(1, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "0, 1"})
    void aRegularizedLobeIsThatOfARougherSurface(float metallic, float transmission) {
        BsdfInputs smooth = inputs(material(metallic, 0, 1, transmission), direction(0.6f, 0));
        smooth.regularized = true;
        Bsdf rough = Bsdfs.of(inputs(material(metallic, Bsdf.BLURRED_ROUGHNESS, 1, transmission), smooth.outgoing));
        Vector3f expected = new Vector3f();
        Vector3f found = new Vector3f();
        rough.sample(0.5f, 0.4f, 0.3f, expected);
        Bsdfs.of(smooth).sample(0.5f, 0.4f, 0.3f, found);

        assertThat(found).isEqualTo(expected);
        assertThat(Bsdfs.of(smooth).evaluate(found, new Vector3f()))
                .isPositive()
                .isEqualTo(rough.evaluate(found, new Vector3f()));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, true", "0, 1, true", "0, 1, false"})
    void aSteepShadingNormalLosesNoLightOfAMirrorOrOfGlass(float metallic, float transmission, boolean front) {
        for (float turns = 0; turns < 1; turns += 0.25f) {
            BsdfInputs inputs = inputs(material(metallic, 0, 1, transmission), direction(0.7f, 0));
            inputs.front = front;
            inputs.faceNormal.set(direction(0.72f, turns));

            assertThat(albedo(inputs).x).isCloseTo(1, within(0.003));
        }
    }

    @Test
    void samplesFollowTheDensityWhereTheyAreMirroredInTheFace() {
        Material material = material(0.4f, 0.5f, 1, 1).toBuilder()
                .clearcoat(Clearcoat.of(1, 0.5f))
                .build();
        BsdfInputs inputs = inputs(material, direction(0.5f, 0));
        inputs.faceNormal.set(direction(0.8f, 0.1f));
        inputs.coatNormal.set(direction(0.9f, 0.4f));
        Bsdfs.assertSamplesFollowTheDensity(inputs);
    }

    private static Material material(float metallic, float roughness, float specular, float transmission) {
        return Material.builder()
                .metallic(metallic)
                .roughness(roughness)
                .specular(specular)
                .transmission(transmission)
                .build();
    }
}
