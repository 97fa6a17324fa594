package org.niftrace.wavefront.internal.material;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.wavefront.internal.material.Bsdfs.albedo;
import static org.niftrace.wavefront.internal.material.Bsdfs.direction;
import static org.niftrace.wavefront.internal.material.Bsdfs.inputs;

import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.testing.Slow;
import org.niftrace.wavefront.internal.scene.Surface;

/** Each lobe is sampled as its pdf says, is reciprocal, and keeps the light of a white furnace. */
@Slow
class LobesTest {
    private static final Sheen WHITE_SHEEN = Sheen.of(Rgb.WHITE, 0.5f);
    private static final Anisotropy BRUSHED = new Anisotropy(0.8f, 0, null);
    private static final Iridescence FILM = Iridescence.of(1, 1.3f, 350);

    /** A name, a material, and the least albedo of its brightest channel if it is white. */
    static Stream<Arguments> lobes() {
        return Stream.of(
                lobe("rough metal", metal(0.8f), 0.985),
                lobe("metal and plastic", plastic().metallic(0.4f).specular(0.8f), 0.985),
                lobe("solid glass", plastic().transmission(1).roughness(0.7f), 0.985),
                lobe("thin glass", plastic().transmission(1).roughness(0.7f).thinWalled(true), 0.985),
                lobe("clearcoat on plastic", plastic().clearcoat(Clearcoat.of(1, 0.35f)), 0.985),
                lobe("clearcoat on metal", metal(0.5f).clearcoat(Clearcoat.of(0.7f, 0.4f)), 0.97),
                lobe("sheen", plastic().specular(0).sheen(WHITE_SHEEN), 0.985),
                lobe(
                        "sheen under a clearcoat",
                        plastic().sheen(Sheen.of(Rgb.gray(0.6f), 0.9f)).clearcoat(Clearcoat.of(1, 0.4f)),
                        0.97),
                lobe("anisotropic metal", metal(0.35f).anisotropy(BRUSHED), 0.98),
                lobe("anisotropic plastic", plastic().anisotropy(BRUSHED), 0.985),
                lobe("specular colour", plastic().specularColor(new Rgb(10, 1, 0)), 0.985),
                lobe("iridescent metal", metal(0.4f).iridescence(FILM), 0.985),
                lobe("iridescent plastic", plastic().iridescence(Iridescence.of(1, 1.8f, 300)), 0.985),
                lobe("iridescent glass", plastic().transmission(1).iridescence(FILM), 0.98));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("lobes")
    void samplesFollowTheDensity(String name, Material material) {
        Bsdfs.assertSamplesFollowTheDensity(tinted(material, direction(0.45f, 0.15f), true));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("lobes")
    void aWhiteSurfaceKeepsTheLightOfAFurnace(String name, Material material, double least) {
        for (float cosine : new float[] {0.25f, 0.6f, 1}) {
            Vector3d albedo = albedo(inputs(material, direction(cosine, cosine / 3)));

            assertThat(albedo.get(albedo.maxComponent())).as("at %s", cosine).isBetween(least, 1.015);
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("lobes")
    void isReciprocal(String name, Material material) {
        Vector3f first = direction(0.3f, 0.1f);
        Vector3f second = direction(0.8f, 0.55f);
        assertEqual(bsdf(material, first, second, true), bsdf(material, second, first, true));
        if (material.isGlass()) {
            // Seen from behind, Z is mirrored. Radiance is denser in the glass.
            Vector3f there = bsdf(material, first, second.mul(1, 1, -1, new Vector3f()), true);
            Vector3f back = bsdf(material, second, first.mul(1, 1, -1, new Vector3f()), false);
            assertEqual(there.mul(material.thinWalled() ? 1 : material.ior() * material.ior()), back);
        }
    }

    @Test
    void layersOverBlackReflectWhatTheirExtensionsSay() {
        Material.Builder black = plastic().baseColor(Rgb.BLACK).roughness(0);

        assertThat(overBlack(black.specularColor(new Rgb(2, 1, 0)), 1).distance(0.08, 0.04, 0))
                .isLessThan(0.001);
        assertThat(overBlack(black.specular(0).clearcoat(Clearcoat.of(0.5f, 0)), 1).x)
                .isCloseTo(0.02, within(0.0005));
        assertThat(overBlack(black.clearcoat(Clearcoat.NONE).sheen(Sheen.of(new Rgb(1, 0, 0), 0.7f)), 0.5f)
                        .distance(0.27, 0, 0))
                .isLessThan(0.01);
    }

    @Test
    void aQuarterWaveFilmCancelsTheReflectionOfGreenAndAHalfWaveFilmDoesNot() {
        float ior = Scalars.sqrt(1.5f);
        Material.Builder lens = plastic().roughness(0);

        assertThat(overBlack(lens.iridescence(Iridescence.of(1, ior, 550 / (4 * ior))), 1).y)
                .isLessThan(0.002);
        assertThat(overBlack(lens.iridescence(Iridescence.of(1, ior, 550 / (2 * ior))), 1).y)
                .isCloseTo(0.04, within(0.002));
    }

    @Test
    void anisotropyStretchesTheHighlightAlongTheTangent() {
        Material brushed = metal(0.2f).anisotropy(BRUSHED).build();
        float along = (float) (Math.atan2(1, 3) / (2 * Math.PI));

        assertThat(bsdf(brushed, direction(1, 0), direction(0.8f, along), true).x)
                .isGreaterThan(10 * bsdf(brushed, direction(1, 0), direction(0.8f, along + 0.25f), true).x);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClearPanePassesExactlyWhatItsBsdfLeavesOut(boolean layered) {
        Surface surface = new Surface();
        Material.Builder pane = plastic().transmission(1).thinWalled(true).roughness(0);
        surface.material = (layered ? pane.clearcoat(Clearcoat.of(1, 0.3f)).specularColor(Rgb.gray(3)) : pane).build();
        surface.baseColor.set(1);
        surface.factors.set(1);
        surface.coatNormal.set(surface.normal.set(surface.faceNormal.set(0, 0, 1)));
        for (float cosine : new float[] {0.15f, 0.5f, 1}) {
            BsdfInputs inputs = inputs(surface.material, direction(cosine, 0.2f));
            Vector3f passed = ClearPane.transmittance(surface, inputs.outgoing, new Vector3f());

            assertThat(passed.x + albedo(inputs).x).isCloseTo(1, within(0.005));
            inputs.regularized = true;
            assertThat(Bsdfs.of(inputs).evaluate(inputs.outgoing.negate(new Vector3f()), passed))
                    .isZero();
        }
    }

    private static Vector3d overBlack(Material.Builder material, float cosine) {
        BsdfInputs inputs = inputs(material.build(), direction(cosine, 0));
        inputs.baseColor.zero();
        return albedo(inputs);
    }

    private static void assertEqual(Vector3f there, Vector3f back) {
        assertThat(there.distance(back)).isLessThan(1e-4f * there.length());
    }

    /** Without the cosine. */
    private static Vector3f bsdf(Material material, Vector3f outgoing, Vector3f incoming, boolean front) {
        Vector3f value = new Vector3f();
        Bsdfs.of(tinted(material, outgoing, front)).evaluate(incoming, value);
        return value.div(Math.abs(incoming.z));
    }

    private static BsdfInputs tinted(Material material, Vector3f outgoing, boolean front) {
        BsdfInputs inputs = inputs(material, outgoing);
        inputs.baseColor.set(Bsdfs.TINT);
        inputs.front = front;
        return inputs;
    }

    private static Material.Builder plastic() {
        return Material.builder().roughness(0.45f);
    }

    private static Material.Builder metal(float roughness) {
        return Material.builder().metallic(1).roughness(roughness);
    }

    private static Arguments lobe(String name, Material.Builder material, double leastAlbedo) {
        return Arguments.of(name, material.build(), leastAlbedo);
    }
}
