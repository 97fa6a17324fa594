package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Aov;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Culling;
import org.niftrace.api.CullingReport;
import org.niftrace.api.Geometry;
import org.niftrace.api.Machine;
import org.niftrace.api.Primary;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.Slow;
import org.niftrace.formats.internal.splat.SplatPlyFormat;

class SplatsTest {
    private static final SceneObject SPHERE = SplatScenes.SPHERE;

    @TempDir
    Path folder;

    @Test
    @Slow
    void aModelCastsTheShadowAndShowsTheReflectionOfTheExactSplats() {
        Scene scene = SplatScenes.onGlossyFloor(SPHERE).build();
        Image bare =
                Pictures.exact(scene.toBuilder().instances(scene.instances().subList(0, 1)), Pictures.small(16));

        Image exact = Pictures.render(scene, SplatScenes.options(Geometry.EXACT), Pictures.small(16));
        Image neural = Pictures.render(scene, SplatScenes.options(Geometry.NEURAL), Pictures.small(16));

        assertThat(exact.get(26, 16, 1)).as("the shadow").isLessThan(0.7f * bare.get(26, 16, 1));
        assertThat(exact.get(16, 19, 2))
                .as("the blue underside's reflection")
                .isGreaterThan(exact.get(16, 19, 0) + 0.1f);
        assertThat(Pictures.flip(exact, neural)).isLessThan(0.03);
    }

    @ParameterizedTest
    @EnumSource(names = {"JAVA", "GL"})
    void splatsAndMeshesHideEachOther(Primary primary) {
        if (primary == Primary.GL) {
            Requirements.require(Machine.openGl().usable(), "OpenGL is needed");
        }
        Material emissive = Pictures.emitter(new Rgb(0, 1, 0));
        Scene scene = Scene.builder()
                .camera(Camera.perspective(new Vector3d(0, 0.7, 9), new Vector3d(0, 0.7, 0), 20))
                .add(Instance.of(SPHERE))
                .add(Pictures.cube(emissive, new Matrix4d().translate(-2, 0, 2).scale(2, 9, 0.1)))
                .add(Pictures.cube(emissive, new Matrix4d().translate(2, 0, -2).scale(2, 9, 0.1)))
                .build();

        Rendering picture = Pictures.rendering(
                scene,
                Pictures.options(Geometry.EXACT).primary(primary),
                Pictures.small(4).aovs(Set.of(Aov.values())));

        assertThat(picture.image().get(13, 16, 1)).isCloseTo(1, within(0.01f));
        assertThat(picture.image().get(19, 16, 0)).isCloseTo(0.787f, within(0.01f));
        assertThat(picture.image().get(19, 16, 1)).isLessThan(0.02f);
        assertThat(picture.layer(Aov.DEPTH).get(19, 16, 0)).isBetween(7.9f, 8.4f);
        assertThat(picture.layer(Aov.ALPHA).get(19, 16, 0)).isCloseTo(1, within(1e-4f));
        assertThat(picture.splatsDrawn()).isBetween(200L, 400L);
    }

    @Test
    void tracedCameraRaysSeeWhatTheRasterizerDraws() {
        Scene scene = Scene.builder()
                .camera(Pictures.camera(0, 0, 30, 2))
                .add(Instance.of(SPHERE))
                .build();

        Image traced =
                Pictures.render(scene, Pictures.options(Geometry.EXACT).primary(Primary.TRACED), Pictures.small(4));

        assertThat(Pictures.mean(traced))
                .isCloseTo(Pictures.exactMean(scene.toBuilder(), Pictures.small(1)), within(0.02));
    }

    @ParameterizedTest
    @CsvSource({"NEURAL, TRACED, false, 1", "NEURAL, AUTO, true, 1", "NEURAL, AUTO, false, 0", "EXACT, AUTO, true, 0"})
    void aModelThatTheCameraSeesIsWarnedOfOnce(Geometry geometry, Primary primary, boolean panorama, int warnings) {
        Camera camera = Pictures.camera(0, 0, 5, 30);
        Scene scene = Scene.builder()
                .camera(panorama ? Camera.equirectangular(camera.position(), camera.target(), camera.up()) : camera)
                .add(Instance.of(SPHERE.withRepresentation(Representation.NEURAL)))
                .build();
        RecordingListener listener = new RecordingListener();
        RendererOptions.Builder options =
                Pictures.options(geometry).primary(primary).training(Pictures.training(4, 9, 20, 128));
        try (Renderer renderer = Pictures.renderer(scene, options)) {
            renderer.render(Pictures.small(1).build(), listener);
            renderer.render(Pictures.small(1).build(), listener);
        }
        assertThat(listener.warnings).hasSize(warnings).allMatch(text -> text.contains("will look gray and blurred"));
    }

    @Test
    void splatsMoveAndRepeatInTiles() {
        Instance moving = Instance.of(SPHERE)
                .withMotion(Track.linear(0, Pose.IDENTITY, 1, Pose.IDENTITY.withTranslation(0, 99, 0)));
        Scene scene = Scene.builder()
                .camera(Pictures.camera(0, 9, 30, 40))
                .tiling(Tiling.endless(4, 4, List.of(List.of(moving))).withCount(3, 3))
                .build();

        try (Renderer renderer = Pictures.renderer(scene, Pictures.options(Geometry.NEURAL))) {
            assertThat(renderer.render(Pictures.small(1).build()).splatsDrawn())
                    .isEqualTo(scene.placedSplats())
                    .isEqualTo(3600);
            assertThat(renderer.render(Pictures.small(1).frame(1).build()).splatsDrawn())
                    .isZero();
            assertThat(renderer.neuralObjects()).as("no ray meets them").isZero();
        }
    }

    @Test
    void aFileIsDescribedAndShownUpright() throws IOException {
        Path file = write("sphere.ply");

        Niftrace.runIn(folder, "render @/sphere.ply -o @/a.pfm --size 32x32 --spp 1 --report @/r.json")
                .succeeded();

        Image picture = Image.load(folder.resolve("a.pfm"));
        assertThat(picture.get(16, 11, 2)).as("blue, which is at -Y").isGreaterThan(0.7f);
        assertThat(picture.get(16, 20, 0)).isGreaterThan(0.7f);
        assertThat(folder.resolve("r.json")).content().contains("\"splatsDrawn\" : 400");
        assertThat(Niftrace.run("info", file).succeeded().out())
                .contains("400 distinct, 400 placed, with harmonics of degree 0");
    }

    @Test
    @Slow
    void splatsInAMirrorStayExactWhenConverted() {
        Scene.Builder scene = Pictures.underSky(Rgb.gray(0.3f), Pictures.camera(0, 3, 9, 40))
                .add(Instance.of(SPHERE))
                .add(Pictures.quad(
                        Pictures.MIRROR, new Matrix4d().translation(0, -1, 0).scale(9)));
        Conversion conversion = Pictures.convert(
                scene.build(),
                folder.resolve("out"),
                ConversionOptions.builder().training(SplatScenes.BRIEF));

        Pictures.assertIdentical(
                Pictures.exact(scene, Pictures.small(2)),
                Pictures.render(
                        Scenes.load(conversion.sceneFile()), Pictures.options(Geometry.NEURAL), Pictures.small(2)));
    }

    @Test
    @Slow
    void aConvertedSceneHasTheModelAndTheNetwork() {
        Scene scene = SplatScenes.onGlossyFloor(SPHERE).build();
        Path cache = folder.resolve("cache");
        Conversion conversion = Pictures.convert(
                scene,
                folder.resolve("out"),
                ConversionOptions.builder().training(SplatScenes.BRIEF).cache(cache));
        RecordingListener listener = new RecordingListener();
        RendererOptions.Builder options = SplatScenes.options(Geometry.NEURAL).culling(Culling.NEURAL);

        try (Renderer renderer = Pictures.renderer(Scenes.load(conversion.sceneFile()), options, listener)) {
            Rendering converted = renderer.render(Pictures.small(2).build());

            assertThat(listener.tasks).noneMatch(task -> task.contains("sphere"));
            assertThat(converted.splatsDrawn()).isLessThan(250);
            Pictures.assertIdentical(
                    Pictures.render(scene, options.cache(cache), Pictures.small(2)), converted.image());
        }
        CullingReport.OfSplats report = CullingReport.measure(
                        scene, options.build(), Pictures.small(1).build(), 1, 1, (frame, picture) -> {}, listener)
                .splats()
                .orElseThrow();
        assertThat(report.hiddenCulledShare()).isGreaterThan(0.5);
        assertThat(report.worstPsnr()).isGreaterThan(45);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'file': 'sphere.ply', 'materials': ['m']} | 0 | materials are ignored",
                "{'file': 'sphere.ply', 'splatNetwork': 'sphere.ply'} | 2 | this is not a visibility network of splats",
                "{'instances': [{'asset': 'b'}, {'asset': 'b'}]} | 2 | b is splats, so it cannot be merged",
            })
    void aSceneFilesMistakeIsNamed(String asset, int status, String message) throws IOException {
        write("sphere.ply");
        String text = "{'materials': {'m': {}}, 'assets': {'a': " + asset
                + ", 'b': {'file': 'sphere.ply'}}, 'instances': [{'asset': 'a'}]}";
        Files.writeString(folder.resolve("scene.json"), text.replace('\'', '"'));

        Niftrace run = Niftrace.runIn(
                folder, "render @/scene.json -o @/a.png --size 8x8 --culling " + (status == 0 ? "none" : "neural"));

        assertThat(run.status()).isEqualTo(status);
        assertThat(run.err()).contains(message);
    }

    private Path write(String name) {
        OutputFiles.write(folder.resolve(name), stream -> SplatPlyFormat.write(SPHERE.splats(), stream));
        return folder.resolve(name);
    }
}
