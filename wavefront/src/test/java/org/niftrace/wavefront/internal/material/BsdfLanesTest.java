package org.niftrace.wavefront.internal.material;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.joml.Vector3f;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

class BsdfLanesTest {
    @ParameterizedTest(name = "metallic {0}, roughness {1}, specular {2}")
    @CsvSource({"0, 0.5, 0", "0, 0.5, 1", "0, 0.1, 0.4", "1, 0.3, 1", "1, 1, 0", "0.4, 0.7, 0.8"})
    void theLanesAgreeWithTheScalarBsdf(float metallic, float roughness, float specular) {
        Material material = Material.builder()
                .metallic(metallic)
                .roughness(roughness)
                .specular(specular)
                .build();
        BsdfLanes lanes = BsdfLanes.ofEachKind().get(BsdfLanes.kindOf(material));
        assertThat(lanes).isNotInstanceOf(GeneralBsdfLanes.class);
        Scattering actual = scatter(lanes, material);
        Scattering expected = scatter(new GeneralBsdfLanes(false), material);
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            assertClose(actual.lightPdf, actual.lightValue, expected.lightPdf, expected.lightValue, lane);
            assertClose(actual.sampledPdf, actual.sampledValue, expected.sampledPdf, expected.sampledValue, lane);
            assertThat(actual.sampled.get(lane, new Vector3f()).distance(expected.sampled.get(lane, new Vector3f())))
                    .isLessThan(1e-5f);
        }
    }

    private static void assertClose(Lanes pdf, Lanes3 value, Lanes truePdf, Lanes3 trueValue, int lane) {
        assertThat(pdf.get(lane)).isCloseTo(truePdf.get(lane), withinPercentage(0.1));
        if (truePdf.get(lane) > 0) {
            Vector3f truth = trueValue.get(lane, new Vector3f());
            assertThat(value.get(lane, new Vector3f()).distance(truth)).isLessThanOrEqualTo(1e-3f * truth.length());
        }
    }

    /** Among the surfaces are a black one, some with steep shading normals, and some whose textures take the metal away. */
    private static Scattering scatter(BsdfLanes bsdf, Material material) {
        Random random = new Random(1);
        Surface surface = new Surface();
        SurfaceLanes surfaces = new SurfaceLanes(false);
        Scattering scattering = new Scattering();
        Vector3f direction = new Vector3f();
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            surface.baseColor
                    .set(random.nextFloat(), random.nextFloat(), random.nextFloat())
                    .mul(Math.min(lane, 1));
            surface.factors.set(1, random.nextFloat(0.5f, 1), lane % 3 / 2f);
            surfaces.color.set(surfaces.count++, surface.baseColor);
            surfaces.normal.set(lane, direction.set(0, 0, 1));
            surfaces.faceNormal.set(lane, Bsdfs.direction(lane % 4 < 2 ? 1 : 0.7f, random.nextFloat()));
            bsdf.set(lane, material, surface.factors);
            scattering.outgoing.set(
                    lane, Directions.cosineHemisphere(random.nextFloat(), random.nextFloat(), direction));
            scattering.toLight.set(lane, Directions.uniformSphere(random.nextFloat(), random.nextFloat(), direction));
            scattering.blurred.set(lane, lane % 2);
            scattering.choice.set(lane, random.nextFloat());
            scattering.u.set(lane, random.nextFloat());
            scattering.v.set(lane, random.nextFloat());
        }
        bsdf.scatter(surfaces, scattering);
        return scattering;
    }
}
