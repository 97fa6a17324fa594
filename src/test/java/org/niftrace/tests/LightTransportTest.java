package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.niftrace.tests.Pictures.cube;
import static org.niftrace.tests.Pictures.exact;
import static org.niftrace.tests.Pictures.exactMean;
import static org.niftrace.tests.Pictures.quad;
import static org.niftrace.tests.Pictures.small;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Aov;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.Renderer;
import org.niftrace.api.Rendering;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Volume;
import org.niftrace.core.testing.Slow;

/** Scenes whose light is known: lamps and suns with a size, many lamps, panes, glass in glass, and faces back to back. */
class LightTransportTest {
    private static final Material WHITE = Material.matte(Rgb.WHITE);
    private static final Material GLASS =
            Material.builder().baseColor(Rgb.WHITE).roughness(0).transmission(1).build();
    private static final Material PANE = GLASS.toBuilder().thinWalled(true).build();
    private static final Light SUN = new Light.Directional(new Vector3d(0, -1, 0), Rgb.gray((float) Math.PI));

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01, 1.5})
    void aBallLightsAFloorAsAPointDoes(double radius) {
        Scene.Builder scene =
                floor(WHITE).add(new Light.Point(new Vector3d(0, 2, 0), Rgb.gray(4), Double.POSITIVE_INFINITY, radius));

        assertThat(exactMean(scene, small(16))).isCloseTo(1 / Math.PI, withinPercentage(0.5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.53, 30, 180})
    void aSunOfAnySizeGivesItsIrradiance(double angle) {
        Scene.Builder scene =
                floor(WHITE).add(new Light.Directional(new Vector3d(0, -1, 0), Rgb.gray((float) Math.PI), angle));

        assertThat(exactMean(scene, small(16))).isCloseTo(1, withinPercentage(0.5));
    }

    @Test
    void halfOfASunGivesHalfItsLight() {
        Scene.Builder scene = floor(WHITE)
                .add(new Light.Directional(new Vector3d(0, -1, 0), Rgb.gray((float) Math.PI), 10))
                .add(quad(
                        Material.matte(Rgb.BLACK),
                        new Matrix4d().translate(50, 20, 0).scale(50)));

        assertThat(exactMean(scene, small(16))).isCloseTo(0.5, within(0.01));
    }

    /** Once without a pane between them, and once with one that passes 96 %. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1.5, 4})
    void aMirrorShowsALampsRadianceAndTheCameraDoesNot(double paneHeight) {
        Light lamp = new Light.Point(new Vector3d(0, 3, 0), Rgb.gray((float) Math.PI), Double.POSITIVE_INFINITY, 1);
        Scene.Builder scene = floor(Pictures.MIRROR).add(lamp);
        if (paneHeight > 0) {
            scene.add(quad(PANE, new Matrix4d().translate(0, paneHeight, 0)));
        }
        Scene.Builder seen = Scene.builder()
                .camera(Camera.perspective(new Vector3d(0, 3, 5), new Vector3d(0, 3, 0), 5))
                .add(lamp)
                .add(quad(WHITE, new Matrix4d()));

        assertThat(exactMean(scene, small(16).bounces(1))).isCloseTo(paneHeight == 1.5 ? 0.96 : 1, within(0.005));
        assertThat(exactMean(seen, small(1))).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void hundredsOfLampsCostLittleNoise(boolean glowing) {
        Scene.Builder scene = floor(WHITE);
        double expected = 0;
        for (int lamp = 0; lamp < 400; lamp++) {
            Vector3d place = new Vector3d(3 * (lamp % 20) - 28.5, 2, 3 * (lamp / 20) - 28.5);
            double cosine = 2 / place.length();
            expected += (glowing ? cosine : 1) * cosine / place.lengthSquared() / Math.PI;
            if (glowing) {
                scene.add(quad(
                        Pictures.emitter(Rgb.gray(100)),
                        new Matrix4d().translate(place).scale(0.05)));
            } else {
                scene.add(Light.Point.of(place, Rgb.WHITE));
            }
        }

        Image image = exact(scene, small(16).bounces(1));

        assertThat(Pictures.mean(image)).isCloseTo(expected, withinPercentage(2));
        assertThat(deviation(image)).isLessThan(0.2 * expected);
    }

    @Test
    void aFaintLampTakesNoSamplesFromTheSun() {
        Image image =
                exact(floor(WHITE).add(SUN).add(Light.Point.of(new Vector3d(1, 5, 0), Rgb.gray(1e-5f))), small(1));

        assertThat(Pictures.mean(image)).isCloseTo(1, within(1e-3));
        assertThat(deviation(image)).isLessThan(0.01);
    }

    @Test
    void aSunThatIsShutOutTakesFewSamples() {
        Scene.Builder scene = floor(WHITE)
                .add(cube(Material.matte(Rgb.BLACK), new Matrix4d().scale(6)))
                .add(new Light.Directional(new Vector3d(0, -1, 0), Rgb.gray(1e4f)))
                .add(Light.Point.of(new Vector3d(0, 2, 0), Rgb.gray(4)));

        Image image = exact(scene, small(1));

        assertThat(Pictures.mean(image)).isCloseTo(1 / Math.PI, withinPercentage(3));
        assertThat(deviation(image)).isLessThan(0.3 / Math.PI);
    }

    @Test
    void theSunPassesPanesTintedAndWithoutNoise() {
        Scene.Builder scene = floor(WHITE)
                .add(SUN)
                .add(quad(
                        PANE.toBuilder().baseColor(new Rgb(1, 0.5f, 0.25f)).build(), new Matrix4d().translate(0, 2, 0)))
                .add(quad(PANE, new Matrix4d().translate(0, 3, 0)));

        Image image = exact(scene, small(1).bounces(1));

        assertThat(image.get(3, 3, 0)).isCloseTo(0.96f * 0.96f, within(1e-3f));
        assertThat(image.get(20, 9, 2)).isCloseTo(0.96f * 0.96f / 4, within(1e-3f));
    }

    @Test
    void panesInAFurnaceKeepAllLight() {
        Scene.Builder scene = floor(WHITE)
                .environment(Environment.of(Image.of(1, 1, new float[] {1, 1, 1}), 1))
                .add(quad(PANE, new Matrix4d().translate(0, 0.5, 0)))
                .add(quad(PANE, new Matrix4d().translate(0, 2, 0).rotateX(0.5)));

        assertThat(exactMean(scene, small(32).bounces(32))).isCloseTo(1, within(0.015));
    }

    @Test
    void glassAbsorbsByBeersLaw() {
        Material tinted = GLASS.toBuilder()
                .ior(1)
                .volume(new Volume(new Rgb(1, 0.5f, 0.1f), 0.2f, 0))
                .build();

        Image image = exact(overLamp().add(slab(tinted, 0.1, 0.5)), small(4));

        assertThat(image.get(5, 5, 0)).isCloseTo(1, within(0.005f));
        assertThat(image.get(5, 5, 1)).isCloseTo(0.25f, within(0.005f));
    }

    /** Head on, a face between the indices a and b passes 4ab / (a + b)². With three bounces, only the straight way counts. */
    @ParameterizedTest
    @ValueSource(doubles = {0.4, 0.3})
    void bodiesThatTouchOrOverlapRefractByTheIndicesThatMeet(double bottomOfUpper) {
        Scene.Builder scene = overLamp()
                .add(slab(GLASS.toBuilder().ior(2.5f).build(), bottomOfUpper, 0.7))
                .add(slab(GLASS.toBuilder().ior(2).build(), 0.1, 0.4));
        double expected = 10 / 12.25 * (20 / 20.25) * (8 / 9.0);

        assertThat(exactMean(scene, small(64).bounces(bottomOfUpper == 0.4 ? 3 : 4)))
                .isCloseTo(expected, withinPercentage(1));
    }

    /** The camera looks into a tank, in which a lamp lies 2 from the spot that it sees. Both ways together are 2.5 long. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1})
    void aLampsLightIsAbsorbedToo(double radius) {
        Material water = GLASS.toBuilder()
                .ior(1)
                .volume(new Volume(Rgb.gray(0.5f), 2.5f - (float) radius / 1.5f, 0))
                .build();
        Scene.Builder scene = floor(WHITE)
                .add(cube(water, new Matrix4d().translate(0, -0.5, 0).scale(4, 1, 4)))
                .add(new Light.Point(
                        new Vector3d(Math.sqrt(4 - 0.09), 0.3, 0), Rgb.gray(4), Double.POSITIVE_INFINITY, radius));

        assertThat(exactMean(scene, small(16).bounces(2))).isCloseTo(0.5 * 0.15 / Math.PI, withinPercentage(1.5));
    }

    @Test
    void aScreenWithABackingShinesOnlyForwards() {
        Material glowing =
                Pictures.emitter(Rgb.gray(9)).toBuilder().doubleSided(false).build();
        Material backing = Pictures.diffuse(Rgb.BLACK).doubleSided(false).build();
        Mesh faces = Mesh.builder(
                        new float[] {-1, 2, -1, -1, 2, 1, 1, 2, 1, 1, 2, -1},
                        new int[] {0, 1, 2, 0, 2, 3, 1, 0, 3, 1, 3, 2})
                .materialSlots(new int[] {0, 0, 1, 1})
                .build();

        assertThat(exactMean(
                        floor(WHITE).add(Instance.of(SceneObject.of("screen", faces, List.of(glowing, backing)))),
                        small(4)))
                .isZero();
        assertThat(exactMean(
                        floor(WHITE).add(Instance.of(SceneObject.of("screen", faces, List.of(backing, glowing)))),
                        small(4)))
                .isCloseTo(9 * 0.2394, withinPercentage(1));
    }

    @Test
    void aLoneSheetOfSolidGlassTintsNothingBehindIt() {
        Material tinted = GLASS.toBuilder()
                .ior(1)
                .volume(new Volume(Rgb.gray(0.1f), 0.1f, 0))
                .build();

        assertThat(exactMean(overLamp().add(quad(tinted, new Matrix4d().translate(0, 0.5, 0))), small(4)))
                .isCloseTo(1, within(0.005));
    }

    /** A slanted slab shifts blue further than red, so an edge behind it gets a blue fringe, and white stays white. */
    @Test
    void dispersionPartsTheColoursAndKeepsTheirMean() {
        Material prism = GLASS.toBuilder()
                .volume(new Volume(Rgb.WHITE, Float.POSITIVE_INFINITY, 5))
                .build();
        Scene.Builder scene = Scene.builder()
                .camera(Camera.perspective(new Vector3d(0, 50, 0), new Vector3d(), new Vector3d(0, 0, 1), 1))
                .add(cube(prism, new Matrix4d().translate(0, 9, 0).rotateZ(0.7).scale(5, 0.5, 5)));

        Image whole = exact(
                scene.environment(Environment.uniform(Rgb.WHITE)), small(64).bounces(32));
        Image edge = exact(
                scene.environment(Environment.BLACK)
                        .add(quad(
                                Pictures.emitter(Rgb.WHITE),
                                new Matrix4d().translate(5, 0, 0).scale(5))),
                small(64));

        assertThat(mean(whole, 0)).isCloseTo(1, within(0.02));
        assertThat(mean(whole, 2)).isCloseTo(1, within(0.02));
        assertThat(IntStream.range(0, 32)
                        .mapToDouble(x -> edge.get(x, 16, 2) - edge.get(x, 16, 0))
                        .max()
                        .orElseThrow())
                .isGreaterThan(0.5);
    }

    @ParameterizedTest
    @EnumSource(names = {"JAVA", "TRACED"})
    void facesBackToBackShowTheSideThatFacesTheRay(Primary primary) {
        for (int order = 0; order < 2; order++) {
            Scene.Builder scene =
                    Pictures.underSky(Rgb.WHITE, Camera.perspective(new Vector3d(1, 3, 1), new Vector3d(), 10));
            for (int face = order; face < order + 2; face++) {
                Material material = Pictures.diffuse(Rgb.gray(face == 1 ? 0.75f : 0.25f))
                        .doubleSided(false)
                        .build();
                scene.add(quad(material, new Matrix4d().rotateZ(0.1).rotateX(face == 1 ? 0 : Math.PI)));
            }

            Rendering rendering = Pictures.rendering(
                    scene.build(),
                    Pictures.options(Geometry.EXACT).primary(primary),
                    small(4).aovs(Set.of(Aov.ALBEDO)));

            assertThat(Pictures.mean(rendering.image())).isCloseTo(0.75, within(0.002));
            assertThat(Pictures.mean(rendering.layer(Aov.ALBEDO))).isCloseTo(0.75, within(0.002));
        }
    }

    /** Turned by a quarter about Y, what lay towards +X lies towards -Z. */
    @Test
    void anEnvironmentTurnsAsAnInstanceDoes() {
        float[] pixels = new float[3 * 64];
        Arrays.fill(pixels, 3 * 28, 3 * 36, 1);
        Scene.Builder scene = Scene.builder()
                .camera(Camera.perspective(new Vector3d(), new Vector3d(0, 0, -1), 5))
                .environment(new Environment(Rgb.WHITE, Image.of(64, 1, pixels), 90))
                .add(quad(WHITE, new Matrix4d().translate(0, -9, 0)));

        assertThat(exactMean(scene, small(1))).isCloseTo(1, within(1e-4));
    }

    @Test
    void aSmallSunOnAMirrorMakesNoFirefliesUnlessCausticsAreSharp() {
        Scene.Builder scene = floor(WHITE)
                .add(new Light.Directional(new Vector3d(1, -1, 0), Rgb.gray(3), 2))
                .add(quad(Pictures.MIRROR, new Matrix4d().translate(1, 1, 0).rotateZ(Math.PI / 2)));

        Image blurred = exact(scene, small(64));
        Image sharp = exact(scene, small(256).sharpCaustics(true));

        assertThat(deviation(blurred)).isLessThan(0.2).isLessThan(deviation(sharp) / 4);
        assertThat(Pictures.mean(sharp)).isCloseTo(2 * 3 * Math.sqrt(0.5) / Math.PI, withinPercentage(12));
    }

    /** A picture too small for pilot paths is sampled by the BSDF alone, so many such give the mean and the noise to beat. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Slow
    void aRoomLitThroughAHoleHasTheSameMeanAndFarLessNoiseWithWhatIsLearnt(boolean sunlit) {
        try (Renderer renderer =
                Pictures.renderer(LitScenes.roomWithHole(sunlit).build(), Pictures.options(Geometry.EXACT))) {
            double[] plain = IntStream.range(0, 128)
                    .mapToDouble(seed -> Pictures.mean(Pictures.render(renderer, small(7).seed(seed))))
                    .toArray();
            double plainVariance =
                    variance(Pictures.render(renderer, small(7).seed(1)), Pictures.render(renderer, small(7).seed(2)))
                            * 7;
            Image first = Pictures.render(renderer, small(256).seed(1));
            Image second = Pictures.render(renderer, small(256).seed(2));

            assertThat((Pictures.mean(first) + Pictures.mean(second)) / 2)
                    .isCloseTo(Arrays.stream(plain).average().orElseThrow(), withinPercentage(2));
            assertThat(variance(first, second) * 256).isLessThan(plainVariance / 3);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"MATTE", "SHADOW"})
    @Slow
    void aGroundUnderARoomAddsNoNoise(Ground.Kind kind) {
        assertThat(noiseOf(LitScenes.roomWithHole(false).ground(new Ground(kind, -3))))
                .isLessThan(1.3 * noiseOf(LitScenes.roomWithHole(false)));
    }

    private static double noiseOf(Scene.Builder scene) {
        return variance(
                Pictures.exact(scene, small(128).seed(1)),
                Pictures.exact(scene, small(128).seed(2)));
    }

    /** A wide floor, of which the camera sees one spot from just above. */
    private static Scene.Builder floor(Material material) {
        return Scene.builder()
                .camera(Camera.perspective(new Vector3d(0, 1, 0), new Vector3d(), new Vector3d(0, 0, 1), 0.5))
                .add(quad(material, new Matrix4d().scale(5)));
    }

    private static Scene.Builder overLamp() {
        return floor(Pictures.emitter(Rgb.WHITE));
    }

    private static Instance slab(Material material, double bottom, double top) {
        return cube(
                material, new Matrix4d().translate(0.3, (bottom + top) / 2, 0).scale(1, (top - bottom) / 2, 1));
    }

    private static double mean(Image image, int channel) {
        float[] values = image.toArray();
        return IntStream.range(0, values.length / 3)
                .mapToDouble(pixel -> values[3 * pixel + channel])
                .average()
                .orElseThrow();
    }

    private static double deviation(Image image) {
        float[] mean = new float[image.toArray().length];
        Arrays.fill(mean, (float) Pictures.mean(image));
        return Math.sqrt(2 * variance(image, Image.of(image.width(), image.height(), mean)));
    }

    private static double variance(Image first, Image second) {
        float[] these = first.toArray();
        float[] those = second.toArray();
        return IntStream.range(0, these.length)
                .mapToDouble(index -> Math.pow(these[index] - those[index], 2) / 2)
                .average()
                .orElseThrow();
    }
}
