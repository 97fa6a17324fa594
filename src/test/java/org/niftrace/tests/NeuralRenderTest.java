package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Geometry;
import org.niftrace.api.Model;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

@Slow
class NeuralRenderTest {
    private static final SceneObject BALL = SceneObject.of(
                    "ball",
                    TestMeshes.sphere(70, 0.25f).smoothNormals().build(),
                    Material.matte(new Rgb(0.8f, 0.4f, 0.2f)))
            .withRepresentation(Representation.NEURAL);

    @TempDir
    static Path cache;

    @Test
    void modelsGiveThePictureOfTheTrianglesWithoutTheirBvh() {
        try (Renderer neural = Pictures.renderer(stillLife(), neural().cache(cache));
                Renderer exact = Pictures.renderer(stillLife(), Pictures.options(Geometry.EXACT))) {
            RenderSettings settings = Pictures.small(128).size(96, 64).build();
            Image reference = exact.render(settings).image();
            Image predicted = neural.render(settings).image();
            assertThat(Pictures.flip(reference, predicted)).isBetween(1e-4, 0.02);
            assertThat(Pictures.mean(predicted)).isCloseTo(Pictures.mean(reference), withinPercentage(0.5));
            assertThat(List.of(neural.neuralObjects(), exact.neuralObjects())).containsExactly(1, 0);
            assertThat(neural.accelerationBytes()).isLessThan(exact.accelerationBytes() / 2);
        }
    }

    @Test
    void oneImageAtAnyThreadCountAlsoFromAnEmptyCache(@TempDir Path fresh) {
        RenderSettings.Builder settings = Pictures.small(70).size(150, 40).seed(5);
        Function<RendererOptions.Builder, float[]> pixels = options -> Pictures.pixels(stillLife(), options, settings);
        float[] alone = pixels.apply(neural().cache(fresh).threads(1));

        assertThat(pixels.apply(neural().threads(5))).as("trained anew").isEqualTo(alone);
        assertThat(pixels.apply(neural().cache(fresh).threads(2)))
                .as("from the cache")
                .isEqualTo(alone);
        assertThat(Pictures.pixels(stillLife(), neural().cache(fresh), settings.seed(6)))
                .isNotEqualTo(alone);
    }

    @Test
    void twoThinInstancesInARowMultiplyTheirTransmittance() {
        SceneObject dust = SceneObject.of("dust", TestMeshes.soup(250_000, 0.0062f, 1), Material.matte(Rgb.BLACK))
                .withRepresentation(Representation.NEURAL);
        double one = transmittance(dust, 1, Geometry.NEURAL);
        assertThat(one).isBetween(0.3, 0.7).isCloseTo(transmittance(dust, 1, Geometry.EXACT), within(0.03));
        assertThat(transmittance(dust, 2, Geometry.NEURAL)).isCloseTo(one * one, within(0.015));
        // So many that the rays of one queue overflow the list of pairs.
        assertThat(transmittance(dust, 5, Geometry.NEURAL)).isCloseTo(Math.pow(one, 5), withinPercentage(20));
    }

    @Test
    void aRoomOfSheetsIsLitByALampOnItsCeiling() {
        SceneObject room = SceneObject.of("room", TestMeshes.cube(), Material.matte(Rgb.gray(0.5f)))
                .withRepresentation(Representation.NEURAL);
        Scene scene = Scene.builder()
                .camera(Pictures.camera(0, 0, 0.9, 60))
                .add(Instance.of(room))
                .add(Pictures.quad(
                        Material.builder()
                                .baseColor(Rgb.BLACK)
                                .emission(Rgb.gray(10))
                                .build(),
                        new Matrix4d().translate(0, 0.998, 0).scale(0.3)))
                .build();
        double exact = Pictures.mean(scene, Pictures.options(Geometry.EXACT), Pictures.small(64));
        double neural = Pictures.mean(scene, neural(), Pictures.small(64));
        assertThat(neural).isCloseTo(exact, withinPercentage(5));
    }

    @Test
    void aNamedModelIsUsedAndOneOfAnotherMeshIsRefused(@TempDir Path folder) {
        Path file = folder.resolve("ball.nif");
        Model.train(
                        BALL,
                        TrainingSettings.builder(Preset.DEFAULT)
                                .steps(1)
                                .batch(64)
                                .build())
                .save(file);
        RecordingListener listener = new RecordingListener();
        try (Renderer renderer = Pictures.renderer(Pictures.sceneOf(BALL.withModel(file)), neural(), listener)) {
            assertThat(renderer.neuralObjects()).isEqualTo(1);
            assertThat(listener.tasks).isEmpty();
        }
        Scene other = Pictures.sceneOf(
                SceneObject.of("quad", TestMeshes.quad(), Material.DEFAULT).withModel(file));
        assertRefused(() -> Renderer.create(other), "trained on another mesh than quad");
    }

    @Test
    void aListenerCanCancel() {
        ProgressListener cancelling = new RecordingListener() {
            @Override
            public boolean isCancelled() {
                return !tasks.isEmpty();
            }
        };
        assertThatThrownBy(() -> Pictures.renderer(stillLife(), neural(), cancelling))
                .isInstanceOf(CancellationException.class);
    }

    private static RendererOptions.Builder neural() {
        return Pictures.options(Geometry.NEURAL);
    }

    /** Looks through a row of instances at a white sky, by way of a mirror, since camera rays meet no model. */
    private static double transmittance(SceneObject object, int count, Geometry geometry) {
        Scene.Builder scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 1, 3));
        scene.add(Pictures.quad(Pictures.MIRROR, new Matrix4d().rotateX(Math.PI / 2)));
        for (int index = 0; index < count; index++) {
            scene.add(Instance.of(
                    object, new Matrix4d().translate(0, 0, 10 + 2.2 * index).rotateZ(index)));
        }
        return Pictures.mean(scene.build(), Pictures.options(geometry).cache(cache), Pictures.small(64));
    }

    /** One object, placed plainly, and also mirrored, stretched and in another material, under a lamp. */
    private static Scene stillLife() {
        return Pictures.underSky(Rgb.gray(0.3f), Pictures.camera(0, 3, 7, 35))
                .add(Pictures.quad(
                        Material.matte(Rgb.gray(0.7f)),
                        new Matrix4d().translate(0, -1, 0).scale(20)))
                .add(Pictures.quad(
                        Material.builder().emission(Rgb.gray(12)).build(), new Matrix4d().translate(-2, 4, 0)))
                .add(Instance.of(BALL, new Matrix4d().translate(-1.2, 0, 0)))
                .add(Instance.of(
                                BALL,
                                new Matrix4d().translate(1.2, 0.3, 0).rotateY(1).scale(-0.6, 1.3, 1))
                        .withMaterial(Material.DEFAULT))
                .build();
    }
}
