package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Backend;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Environments;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Refusals;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.scenes.internal.staging.Framing;
import org.niftrace.scenes.internal.staging.SceneLighting;

/** Frames of scenes whose meshes bend, appear and change their materials, and motion blur. */
class AnimatedScenesTest {
    private static final Camera FRONT =
            Camera.orthographic(new Vector3d(0, 0, 5), new Vector3d(), new Vector3d(0, 1, 0), 8);

    @TempDir
    Path folder;

    Backend backend() {
        return Backend.CPU;
    }

    @Test
    void eachFrameIsThePictureOfItsStillWhateverCameBefore() {
        Scene scene = changingScene();
        try (Renderer renderer = Pictures.renderer(scene, options())) {
            for (int frame : new int[] {4, 1, 2, 4}) {
                Image image = Pictures.render(renderer, Pictures.small(4).frame(frame));

                assertThat(Pictures.flip(Pictures.render(scene.at(frame), options(), Pictures.small(4)), image))
                        .isLessThan(1e-3);
                assertThat(Pictures.flip(Pictures.render(scene.at(0), options(), Pictures.small(4)), image))
                        .isGreaterThan(5e-3);
            }
        }
    }

    @Test
    void aConvertedSceneKeepsItsAnimation() {
        Scene scene = changingScene();
        Path file = Pictures.convert(scene, folder, ConversionOptions.builder().cache(null))
                .sceneFile();

        Scene stored = Scenes.load(file);

        assertThat(stored.keyFrames()).containsExactly(0, Rigs.LAST_FRAME);
        for (int frame : new int[] {1, 4}) {
            RenderSettings.Builder settings = Pictures.small(64).size(16, 16).frame(frame);
            assertThat(Pictures.flip(
                            Pictures.render(scene, options(), settings), Pictures.render(stored, options(), settings)))
                    .isLessThan(0.02);
            assertThat(stored.at(frame).bounds()).isEqualTo(scene.at(frame).bounds());
        }
        Refusals.assertRefused(
                () -> Scenes.load(file, LoadOptions.DEFAULT.withFps(30), ProgressListener.NONE),
                "converted at 4.0 frames per second");
    }

    @ParameterizedTest
    @EnumSource(
            value = Primary.class,
            names = {"JAVA", "TRACED"})
    void aMovingEdgeBlursIntoARampAsLongAsItsTravel(Primary primary) {
        // A glowing square of side 2 moves 4 units in a frame, so a shutter of 0.5 spreads each edge over 2 units.
        Instance square = glowingSquare()
                .withMotion(Track.linear(
                        0, Pose.IDENTITY.withTranslation(-4, 0, 0), 2, Pose.IDENTITY.withTranslation(4, 0, 0)));

        Image image = Pictures.render(
                Scene.builder().camera(FRONT).add(square).build(), options().primary(primary), blurred());

        assertRamp(image);
    }

    @Test
    void aMovingCameraBlursAlike() {
        Camera panning = Camera.animated(Track.linear(
                0,
                FRONT.transformed(new Matrix4d().translation(-4, 0, 0)),
                2,
                FRONT.transformed(new Matrix4d().translation(4, 0, 0))));

        assertRamp(Pictures.render(
                Scene.builder().camera(panning).add(glowingSquare()).build(), options(), blurred()));
    }

    @Test
    void theShutterDoesNotReachPastACut() {
        Camera aside = FRONT.transformed(new Matrix4d().translation(20, 0, 0));
        Scene scene = Scene.builder()
                .camera(Camera.animated(new Track<>(
                        List.of(new Track.Key<>(0, aside, Track.Interpolation.STEP), Track.Key.linear(1, FRONT)))))
                .add(glowingSquare())
                .build();

        assertThat(Pictures.render(scene, options(), blurred().samples(16)).get(8, 8, 0))
                .isEqualTo(1);
        assertThat(Pictures.render(
                                scene, options(), blurred().samples(16).frame(0).shutter(4))
                        .get(8, 8, 0))
                .isZero();
    }

    @Test
    void anAnimatedGlowCountsAsALight() {
        Scene dark = Scene.builder()
                .add(Rigs.changing(Pictures.cube(Interiors.CLAY, new Matrix4d()), Pictures.emitter(Rgb.gray(500))))
                .build();

        assertThat(SceneLighting.suffices(dark)).isTrue();
        assertThat(SceneLighting.mayOverexpose(dark)).isTrue();
    }

    @Test
    void whatAnAnimationMovesIsNoFloater() {
        Scene scene = Scene.builder()
                .add(Instance.of(
                        SceneObject.of("statue", TestMeshes.sphere(64, 0).build(), Interiors.CLAY)))
                .add(Rigs.appearing(Pictures.cube(
                        Interiors.CLAY, new Matrix4d().translation(30, 0, 0).scale(0.02))))
                .build();

        assertThat(Framing.of(scene, 1).position().length()).isGreaterThan(30);
    }

    @Test
    void aLiveRendererFollowsEditsOfAnAnimatedScene() {
        Scene scene = changingScene();
        Scene moved = scene.withInstance(
                4,
                scene.instances()
                        .get(4)
                        .withTransform(new Matrix4d().translation(0, -2, 0).scale(5)));
        Scene relit = moved.toBuilder()
                .environment(Environments.studio().withRotation(160))
                .ground(new Ground(Ground.Kind.MATTE, -1.8))
                .build();
        RenderSettings.Builder settings = Pictures.small(2).frame(3);
        try (Renderer renderer = Pictures.renderer(scene, options())) {
            for (Scene edit : List.of(
                    moved,
                    relit,
                    relit.toBuilder().background(Background.TRANSPARENT).build())) {
                renderer.update(edit);

                assertThat(Pictures.flip(
                                Pictures.render(edit, options().backend(Backend.CPU), settings),
                                Pictures.render(renderer, settings)))
                        .isLessThan(5e-3);
            }
        }
    }

    @Test
    void blurredPartsMergeIntoTheWholeFrame() {
        RenderSettings.Builder settings =
                Pictures.small(8).size(16, 16).frame(4).shutter(2);
        try (Renderer renderer = Pictures.renderer(changingScene(), options())) {
            Image whole = Pictures.render(renderer, settings);
            renderer.render(settings.sampleRange(3, 7).build()).save(folder.resolve("b.exr"));
            renderer.render(settings.sampleRange(0, 2).build()).save(folder.resolve("a.exr"));

            Image merged = Rendering.merge(
                            List.of(folder.resolve("a.exr"), folder.resolve("b.exr")), ProgressListener.NONE)
                    .image();

            assertThat(merged.toArray()).containsExactly(whole.toArray(), within(1e-5f));
        }
    }

    @Test
    void aShutterWithNothingToBlurIsAWarning() {
        RecordingListener listener = new RecordingListener();
        try (Renderer renderer = Pictures.renderer(changingScene().at(0), options())) {
            renderer.render(Pictures.small(1).shutter(1).build(), listener);
        }

        assertThat(listener.warnings).singleElement().asString().contains("no motion blur");
    }

    private static Instance glowingSquare() {
        return Pictures.quad(Pictures.emitter(Rgb.WHITE), new Matrix4d().rotationX(Math.PI / 2));
    }

    private static RenderSettings.Builder blurred() {
        return Pictures.small(256).size(16, 16).frame(1).shutter(0.5f).bounces(0);
    }

    private static void assertRamp(Image image) {
        for (int column = 0; column < 16; column++) {
            double x = (column - 7.5) / 2;
            assertThat(image.get(column, 8, 0)).isCloseTo((float) Math.max(0, 1 - Math.abs(x) / 2), within(0.02f));
        }
    }

    /** A glowing ball and a matte one bend, a cube appears, and another starts to glow. */
    private static Scene changingScene() {
        Mesh ball = TestMeshes.sphere(12, 0.1f).smoothNormals().build();
        Instance glowing =
                Rigs.bending(SceneObject.of("glowing", ball, Pictures.emitter(new Rgb(1, 0.5f, 0.2f))), 120, 1);
        Instance matte = Rigs.bending(SceneObject.of("matte", ball, Interiors.CLAY), -120, 1);
        return Pictures.underSky(new Rgb(0.1f, 0.1f, 0.1f), Pictures.camera(0, 1, 7, 45))
                .add(new Instance(glowing.object(), new Matrix4d().translation(-1.2, 1, 0), null, null, glowing.rig()))
                .add(new Instance(matte.object(), new Matrix4d().translation(1.2, 1, 0), null, null, matte.rig()))
                .add(Rigs.appearing(Pictures.cube(
                        Interiors.CLAY, new Matrix4d().translation(-1, -1, 0).scale(0.5))))
                .add(Rigs.changing(
                        Pictures.cube(
                                Interiors.CLAY,
                                new Matrix4d().translation(1, -1, 0).scale(0.5)),
                        Pictures.emitter(Rgb.WHITE)))
                .add(Pictures.quad(
                        Interiors.CLAY,
                        new Matrix4d()
                                .translation(0, 0, -1.5)
                                .rotateX(Math.PI / 2)
                                .scale(5)))
                .build();
    }

    private RendererOptions.Builder options() {
        return Pictures.options(Geometry.EXACT).backend(backend());
    }
}
