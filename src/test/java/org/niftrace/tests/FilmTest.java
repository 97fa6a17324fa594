package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Aov;
import org.niftrace.api.Backend;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.formats.internal.image.ExrContent;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.tests.quality.QualityScene;

/** What layers, parts, checkpoints and animation promise. {@link CudaFilmTest} holds the GPU to the same. */
@Slow
class FilmTest {
    private static final Set<Aov> ALL = Set.of(Aov.values());
    private static final SceneObject BALL =
            SceneObject.of("ball", TestMeshes.sphere(8, 0.1f).build(), Material.DEFAULT);
    private static final Scene MATTE = QualityScene.MATTE.build();

    @TempDir
    Path folder;

    /** Stops the render early, once its progress reaches a given count. */
    private static class EarlyStop extends RecordingListener {
        private final long stopAt;
        private long done;

        EarlyStop(long stopAt) {
            this.stopAt = stopAt;
        }

        @Override
        public void progress(String task, long done, long total) {
            this.done = done;
        }

        @Override
        public boolean wantsPictureNow() {
            return done >= stopAt;
        }
    }

    Backend backend() {
        return Backend.CPU;
    }

    @Test
    void layersTellWhatTheCameraSees() {
        Scene scene = Scene.builder()
                .camera(Pictures.camera(0, 0, 2, 90))
                .add(Instance.of(BALL, new Matrix4d().translate(0, 0, 9)))
                .add(Pictures.quad(
                        Material.matte(new Rgb(0.2f, 0.4f, 0.6f)),
                        new Matrix4d().translate(0.125, 0, 0).rotateX(-Math.PI / 2)))
                .build();
        Rendering rendering = Pictures.rendering(
                scene, options(), Pictures.small(16).size(16, 16).aovs(ALL));

        assertThat(pixel(rendering, Aov.ALBEDO, 10)).containsExactly(new float[] {0.2f, 0.4f, 0.6f}, within(1e-6f));
        assertThat(pixel(rendering, Aov.NORMAL, 10)).containsExactly(new float[] {0, 0, 1}, within(1e-6f));
        assertThat(pixel(rendering, Aov.DEPTH, 10)[0])
                .isCloseTo((float) Math.sqrt(4 + 0.625 * 0.625 + 0.125 * 0.125), within(0.005f));
        assertThat(pixel(rendering, Aov.INSTANCE, 10)).containsOnly(1);
        assertThat(pixel(rendering, Aov.ALPHA, 12)).containsOnly(0.5f);
        assertThat(pixel(rendering, Aov.DEPTH, 0)).containsOnly(Float.POSITIVE_INFINITY);
        assertThat(pixel(rendering, Aov.INSTANCE, 0)).containsOnly(-1);

        rendering.save(folder.resolve("layers.exr"));
        assertThat(ExrContent.read(folder.resolve("layers.exr")).orElseThrow().channels())
                .containsOnlyKeys(
                        "R",
                        "G",
                        "B",
                        "albedo.R",
                        "albedo.G",
                        "albedo.B",
                        "normal.X",
                        "normal.Y",
                        "normal.Z",
                        "depth.Z",
                        "instance.id",
                        "alpha.A");
        Pictures.assertIdentical(rendering.image(), Image.load(folder.resolve("layers.exr")));
    }

    @ParameterizedTest
    @EnumSource(names = {"METAL", "THIN_LENS", "FISHEYE", "ALPHA_BLEND"})
    void partsMergeToTheWhole(QualityScene scene) {
        RenderSettings settings = tiny(70).aovs(ALL)
                .denoiser(Denoiser.BUILTIN)
                .denoise(scene == QualityScene.METAL)
                .build();
        try (Renderer renderer = Pictures.renderer(scene.build(), options())) {
            Rendering whole = renderer.render(settings);
            Path early = folder.resolve("early.exr");
            RecordingListener listener = new RecordingListener();
            Rendering.merge(List.of(part(renderer, settings, 3, 65), part(renderer, settings, 0, 2)), listener)
                    .save(early);
            Rendering merged = Rendering.merge(List.of(part(renderer, settings, 66, 69), early), listener);

            assertThat(listener.warnings).containsExactly("the parts hold only 66 of 70 samples");
            assertThat(merged.isComplete()).isTrue();
            assertThat(ImageComparison.of(whole.image(), merged.image()).psnr()).isGreaterThan(90);
            for (Aov aov : ALL) {
                assertThat(merged.layer(aov).toArray())
                        .containsExactly(whole.layer(aov).toArray(), within(1e-5f));
            }
        }
    }

    @Test
    void partsThatOverlapOrDifferAreRefused() {
        RenderSettings settings = tiny(8).build();
        try (Renderer renderer = Pictures.renderer(MATTE, options());
                Renderer other = Pictures.renderer(QualityScene.PLASTIC.build(), options())) {
            Path first = part(renderer, settings, 0, 3);
            Map.of(
                            part(renderer, settings, 3, 7),
                            "samples 3-7 overlap the samples 0-3",
                            part(renderer, tiny(8).seed(1).build(), 4, 4),
                            "with seed 1, not 0",
                            part(renderer, tiny(9).build(), 5, 5),
                            "9, not 8",
                            part(other, settings, 6, 6),
                            "from another scene",
                            first,
                            "overlap")
                    .forEach((second, reason) -> assertRefused(
                            () -> Rendering.merge(List.of(first, second), ProgressListener.NONE), reason));
        }
    }

    @Test
    void aRenderThatStopsAgainAndAgainEndsAsAnUnbrokenOne() {
        RenderSettings unbroken = tiny(130).aovs(ALL).build();
        RenderSettings kept =
                unbroken.toBuilder().checkpoint(folder.resolve("kept")).build();
        try (Renderer renderer = Pictures.renderer(QualityScene.METAL.build(), options())) {
            List<Integer> samples = new ArrayList<>();
            Rendering rendering = renderer.render(kept, new EarlyStop(0));
            for (; !rendering.isComplete(); rendering = renderer.render(kept, new EarlyStop(1))) {
                samples.add(rendering.samples());
            }
            assertThat(samples).startsWith(1).contains(64, 128);
            Rendering expected = renderer.render(unbroken);
            Pictures.assertIdentical(expected.image(), rendering.image());
            Pictures.assertIdentical(expected.layer(Aov.INSTANCE), rendering.layer(Aov.INSTANCE));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"METAL", "THIN_LENS", "FISHEYE"})
    void anAdaptiveRenderIsTheSameOnAnyThreadsAndHoweverOftenItStops(QualityScene scene) {
        // Wider than a region of one thread, so that it also stops within passes.
        RenderSettings unbroken = tiny(scene == QualityScene.THIN_LENS ? 50 : 200)
                .size(170, 3)
                .noiseThreshold(0.1f)
                .aovs(ALL)
                .denoiser(Denoiser.BUILTIN)
                .build();
        RenderSettings kept =
                unbroken.toBuilder().checkpoint(folder.resolve("kept")).build();
        Rendering expected = Pictures.rendering(scene.build(), options().threads(3), unbroken.toBuilder());
        try (Renderer renderer = Pictures.renderer(scene.build(), options().threads(1))) {
            Rendering rendering = renderer.render(kept, new EarlyStop(0));
            while (!rendering.isComplete()) {
                rendering = renderer.render(kept, new EarlyStop(1));
            }

            assertThat(rendering.meanSamples())
                    .isEqualTo(expected.meanSamples())
                    .isStrictlyBetween(32.0, (double) unbroken.samples());
            Pictures.assertIdentical(expected.image(), rendering.image());
            Pictures.assertIdentical(expected.layer(Aov.DEPTH), rendering.layer(Aov.DEPTH));
        }
    }

    @Test
    void adaptiveSamplingSpendsItsSamplesOnTheNoiseAndKeepsTheBrightness() {
        RenderSettings.Builder settings = tiny(512).size(36, 24);
        Image converged = Pictures.render(MATTE, options(), settings);
        Rendering adaptive = Pictures.rendering(MATTE, options(), settings.noiseThreshold(0.05f));

        assertThat(adaptive.isComplete()).isTrue();
        assertThat(adaptive.meanSamples()).isBetween(40.0, 256.0);
        assertThat(Pictures.mean(adaptive.image())).isCloseTo(Pictures.mean(converged), withinPercentage(0.5));
        float[] expected = converged.toArray();
        float[] found = adaptive.image().toArray();
        double meanSquare = IntStream.range(0, found.length)
                .mapToDouble(index -> Math.pow(found[index] / expected[index] - 1, 2))
                .average()
                .orElseThrow();
        assertThat(Math.sqrt(meanSquare)).isLessThan(0.05);
    }

    @Test
    void aPixelThatStopsEarlyHasCoveredItsAreaEvenly() {
        // The glowing square ends in the middle of a row and of a column of pixels.
        Scene scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 2, 90))
                .add(Pictures.quad(
                        Pictures.emitter(Rgb.gray(2)),
                        new Matrix4d().translate(0.125, 0.125, 0).rotateX(-Math.PI / 2)))
                .build();
        Rendering rendering =
                Pictures.rendering(scene, options(), tiny(4096).size(16, 16).noiseThreshold(0.2f));

        assertThat(rendering.meanSamples()).isEqualTo(32);
        float[] pixels = rendering.image().toArray();
        assertThat(pixels[3 * (8 * 16 + 12)]).isCloseTo(1.5f, within(1e-5f));
        assertThat(pixels[3 * (3 * 16 + 8)]).isCloseTo(1.5f, within(1e-5f));
    }

    @Test
    void theGuidesLieBehindAMirrorAndTheLayersOnIt() {
        Material mirror = Material.builder()
                .baseColor(Rgb.gray(0.5f))
                .metallic(1)
                .roughness(0)
                .build();
        Material wall =
                Pictures.diffuse(new Rgb(0.2f, 0.4f, 0.6f)).emission(Rgb.WHITE).build();
        Scene scene = Scene.builder()
                .camera(Pictures.camera(0, 0, 2, 1))
                .add(Pictures.quad(mirror, new Matrix4d().rotateX(Math.PI / 2)))
                .add(Pictures.quad(wall, new Matrix4d().translate(0, 0, 3).rotateX(Math.PI / 2)))
                .build();
        try (Renderer renderer = Pictures.renderer(scene, options())) {
            Path file =
                    part(renderer, tiny(4).size(1, 1).aovs(ALL).denoise(true).build(), 0, 3);
            Map<String, float[]> channels = ExrContent.read(file).orElseThrow().channels();

            Map.of(
                            "albedo.B",
                            0.5f,
                            "normal.Z",
                            1f,
                            "depth.Z",
                            2f,
                            "guide.albedo.B",
                            0.3f,
                            "guide.normal.Z",
                            -1f,
                            "guide.depth.Z",
                            5f,
                            "emitted.R",
                            0f)
                    .forEach((name, value) ->
                            assertThat(channels.get(name)[0]).as(name).isCloseTo(value, within(0.01f)));
        }
    }

    @Test
    void whatGlassReflectsBringsNoNoiseIntoTheGuides() {
        Material glass = Material.builder()
                .baseColor(Rgb.WHITE)
                .transmission(1)
                .roughness(0)
                .build();
        Scene scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 4, 1))
                .add(Pictures.cube(glass, new Matrix4d()))
                .add(Pictures.quad(
                        Material.matte(Rgb.gray(0.25f)),
                        new Matrix4d().translate(0, 0, -3).rotateX(Math.PI / 2)))
                .build();
        try (Renderer renderer = Pictures.renderer(scene, options())) {
            Path file = part(renderer, tiny(16).size(4, 4).denoise(true).build(), 0, 15);

            for (float albedo : ExrContent.read(file).orElseThrow().channels().get("guide.albedo.G")) {
                assertThat(albedo).isCloseTo(0.25f, within(0.005f));
            }
        }
    }

    @Test
    void aBrightBackgroundLeavesNoSparklesOnASilhouette() {
        // A convex matte object under an even sky has no noise, so every pixel must stay as it is.
        Scene scene = Pictures.underSky(Rgb.gray(50), Pictures.camera(2, 3, 4, 40))
                .add(Pictures.cube(Material.matte(Rgb.gray(0.01f)), new Matrix4d()))
                .build();
        Image plain = Pictures.render(scene, options(), tiny(16));
        Image denoised = Pictures.render(scene, options(), tiny(16).denoiser(Denoiser.BUILTIN));

        assertThat(denoised.toArray()).containsExactly(plain.toArray(), within(0.05f));
    }

    @Test
    void aCheckpointOfAnotherRenderOrADamagedOneIsRefusedAndKept() throws IOException {
        Path file = folder.resolve("kept");
        Pictures.render(MATTE, options(), tiny(2).checkpoint(file));
        byte[] bytes = Files.readAllBytes(file);

        assertThatThrownBy(() -> Pictures.render(QualityScene.PLASTIC.build(), options(), tiny(2).checkpoint(file)))
                .hasMessageContaining("from another scene");
        assertThatThrownBy(() ->
                        Pictures.render(MATTE, options(), tiny(2).bounces(3).checkpoint(file)))
                .hasMessageContaining("with bounces 8, not 3");
        assertThat(file).hasBinaryContent(bytes);

        bytes[bytes.length / 2] ^= 1;
        for (byte[] damaged : List.of(bytes, Arrays.copyOf(bytes, bytes.length - 9))) {
            Files.write(file, damaged);
            assertThatThrownBy(() -> Pictures.render(MATTE, options(), tiny(2).checkpoint(file)))
                    .hasMessageContaining("cut off or corrupt");
        }
    }

    @Test
    void aPartThatStopsEarlyMergesAsAShorterOne() {
        Path file = folder.resolve("short.exr");
        try (Renderer renderer = Pictures.renderer(MATTE, options())) {
            renderer.render(tiny(256).size(130, 2).sampleRange(60, 255).build(), new EarlyStop(1))
                    .save(file);
        }
        assertThat(Rendering.merge(List.of(file), ProgressListener.NONE).samples())
                .isEqualTo(4);
    }

    @Test
    void aCheckpointThatCanNoLongerBeWrittenCostsNoPicture() throws IOException {
        Path gone = Files.createDirectory(folder.resolve("gone"));
        RecordingListener listener = new RecordingListener() {
            @Override
            public void progress(String task, long done, long total) {
                if (Files.exists(gone)) {
                    Stream.of(gone.toFile().listFiles()).forEach(File::delete);
                    assertThat(gone.toFile().delete()).isTrue();
                }
            }
        };
        try (Renderer renderer = Pictures.renderer(MATTE, options())) {
            assertThat(renderer.render(tiny(2).checkpoint(gone.resolve("kept")).build(), listener)
                            .isComplete())
                    .isTrue();
        }
        assertThat(listener.warnings).singleElement().asString().contains("the render goes on");
    }

    @Test
    void aTimeLimitLeavesEveryPixelASample() {
        Rendering rendering = Pictures.rendering(MATTE, options(), tiny(1 << 20).timeLimit(Duration.ofNanos(1)));
        assertThat(rendering.isComplete()).isFalse();
        assertThat(rendering.samples()).isEqualTo(1);
        assertThat(Pictures.mean(rendering.image())).isBetween(0.2, 0.6);
    }

    @Test
    void theClampSparesDirectLightAndLimitsTheRest() {
        Scene scene = QualityScene.POINT_LIGHTS.build();
        Image direct = Pictures.render(scene, options(), tiny(4).bounces(1));
        assertThat(Pictures.pixels(scene, options(), tiny(4).clamp(1e-6f)))
                .containsExactly(direct.toArray(), within(1e-5f));
        assertThat(Pictures.mean(scene, options(), tiny(4))).isGreaterThan(1.1 * Pictures.mean(direct));
    }

    @ParameterizedTest
    @EnumSource
    void eachFrameIsThePictureOfTheSceneAtThatFrameAndNothingIsPreparedAgain(Geometry geometry) {
        Track<Pose> hop = Track.linear(
                0, Pose.IDENTITY, 4, Pose.IDENTITY.withTranslation(1, 0.5, 0).withDegrees(0, 90, 20));
        Material emissive = Material.builder().emission(Rgb.gray(4)).build();
        Scene scene = Scene.builder()
                .camera(Camera.animated(Track.linear(0, Pictures.camera(0, 2, 6, 40), 6, Pictures.camera(3, 2, 4, 60))))
                .add(new Light.Animated(Track.linear(
                        1,
                        Light.Point.of(new Vector3d(-3, 3, 0), Rgb.gray(9)),
                        5,
                        Light.Point.of(new Vector3d(3, 3, 0), Rgb.WHITE))))
                .add(Instance.of(BALL).withMotion(hop))
                .add(Pictures.quad(emissive, new Matrix4d().translate(0, 2, 0).scale(0.4))
                        .withMotion(hop))
                .add(Pictures.quad(
                        Material.DEFAULT, new Matrix4d().translate(0, -1, 0).scale(5)))
                .build();
        TrainingSettings brief = Pictures.training(4, 9, 20, 256);
        RendererOptions.Builder options = options()
                .geometry(geometry)
                .neuralThreshold(100)
                .training(brief)
                .cache(folder);
        try (Renderer renderer = Pictures.renderer(scene, options)) {
            RecordingListener listener = new RecordingListener();
            Image before = Pictures.render(renderer, tiny(4));
            for (int frame : new int[] {3, 9, 0}) {
                Image found =
                        renderer.render(tiny(4).frame(frame).build(), listener).image();
                assertThat(Pictures.flip(Pictures.render(scene.at(frame), options, tiny(4)), found))
                        .isLessThan(0.003);
                assertThat(Pictures.flip(before, found)).isGreaterThan(0.1);
                before = found;
            }
            assertThat(listener.tasks).containsExactly("Rendering");
        }
    }

    private Path part(Renderer renderer, RenderSettings settings, int first, int last) {
        Path file = folder.resolve(first + "-" + last + ".exr");
        renderer.render(settings.toBuilder().sampleRange(first, last).build()).save(file);
        return file;
    }

    private RendererOptions.Builder options() {
        return Pictures.options(Geometry.EXACT).backend(backend()).primary(Primary.JAVA);
    }

    private static RenderSettings.Builder tiny(int samples) {
        return Pictures.small(samples).size(18, 12);
    }

    private static float[] pixel(Rendering rendering, Aov aov, int column) {
        int start = 3 * (8 * 16 + column);
        return Arrays.copyOfRange(rendering.layer(aov).toArray(), start, start + 3);
    }
}
