package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.niftrace.core.testing.Refusals.assertRefused;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.BakeOptions;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Culling;
import org.niftrace.api.CullingReport;
import org.niftrace.api.Geometry;
import org.niftrace.api.Machine;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.api.VisibleSets;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;

/** A camera walks along a wall with a gap, behind which balls stand in tiles. One more ball moves. */
@Slow
class VisibleSetsTest {
    private static final String SCENE = """
            {"camera": {"target": [0, 1, -6], "fov": 60,
                        "keys": [{"frame": 0, "position": [-1, 1, 9]}, {"frame": 9, "position": [2, 1.2, 9]}]},
             "environment": {"color": 1},
             "assets": {"box": {"file": "box.obj"}, "ball": {"file": "ball.obj", "neural": true}},
             "instances": [{"asset": "box", "scale": [20, 9, 0.1], "translate": [-20.5, 0, 6]},
                           {"asset": "box", "scale": [20, 9, 0.1], "translate": [20.5, 0, 6]},
                           {"asset": "box", "scale": 0.3, "keys": [{"frame": 0, "translate": [0, 2, 6]},
                                                                   {"frame": 9, "translate": [0, 1, 30]}]}],
             "tiling": {"size": [3, 3], "count": [9, 3], "seed": 4,
                        "tiles": [{"instances": [{"asset": "ball", "translate": [0, 1, 0]}]}, {},
                                  {"instances": [{"asset": "ball", "scale": 0.5, "rotate": [0, 10, 0]}]}]}}
            """;

    @TempDir
    static Path folder;

    private static Path scene;
    private static Path sets;
    private static Path trimmed;

    @BeforeAll
    static void bakeAndTrim() throws IOException {
        Niftrace.writeObj(folder.resolve("box.obj"), TestMeshes.cube());
        Niftrace.writeObj(
                folder.resolve("ball.obj"), TestMeshes.sphere(12, 0.1f).build());
        scene = Files.writeString(folder.resolve("walk.json"), SCENE);
        sets = folder.resolve("walk.pvs");
        Niftrace.run("pvs", "bake", scene, "-o", sets, "--cells", 8, "--resolution", 640, "--budget", 0)
                .succeeded();
        Conversion conversion = convert("trimmed", ConversionOptions.builder().trimmedTo(sets));
        assertThat(conversion.trianglesKept()).isLessThan(conversion.triangles() * 2 / 3);
        trimmed = conversion.sceneFile();
    }

    @Test
    void theSetsCullMuchAndMissLittle() throws IOException {
        JsonNode baked = evaluate(scene, "--pvs", sets, "--picture", folder.resolve("wrong-#.png"));
        assertThat(baked.get("frames").asInt()).isEqualTo(10);
        assertThat(baked.get("culledShare").asDouble()).isGreaterThan(0.85);
        assertThat(baked.get("pixelErrorRate").asDouble()).isLessThan(0.001);
        assertThat(baked.get("falseNegativeRate").asDouble()).isLessThan(0.06);
        assertThat(folder.resolve("wrong-9.png")).exists();

        JsonNode occlusion = evaluate(scene, "--culling", "occlusion");
        assertThat(occlusion.get("pixelErrorRate").asDouble()
                        + occlusion.get("falseNegativeRate").asDouble())
                .isZero();
        assertThat(occlusion.get("falsePositiveRate").asDouble())
                .isLessThan(evaluate(scene, "--culling", "none")
                        .get("falsePositiveRate")
                        .asDouble());
    }

    @Test
    void coarseSetsAreFoundOutAndDrawnInRed() throws IOException {
        Path coarse = folder.resolve("coarse.pvs");
        Niftrace.run("pvs", "bake", scene, "-o", coarse, "--cells", 1, "--resolution", 8, "--refinement", 0)
                .succeeded();
        JsonNode report = evaluate(scene, "--pvs", coarse, "--steps", 1, "--picture", folder.resolve("red.pfm"));
        float[] pixels = Image.load(folder.resolve("red.pfm")).toArray();

        assertThat(report.get("falseNegativeRate").asDouble()).isGreaterThan(0.5);
        assertThat(report.get("largestErrorRegion").asInt()).isGreaterThan(20);
        assertThat(IntStream.range(0, 128 * 128)
                                .filter(pixel -> pixels[3 * pixel] == 1)
                                .count()
                        / (128.0 * 128))
                .isEqualTo(report.get("pixelErrorRate").asDouble());
    }

    @Test
    void aBakeRepeatsAtAnyThreadCountAndStopsAtItsBudget() {
        Path again = folder.resolve("again.pvs");
        Niftrace.runIn(folder, "pvs bake @/walk.json -o @/again.pvs --cells 8 --resolution 640 --budget 0 --threads 1")
                .succeeded();
        assertThat(again).hasSameBinaryContentAs(sets);
        assertThat(Niftrace.run("info", sets).succeeded().out()).contains("Cells      8,");
        assertThat(VisibleSets.bake(
                                Scenes.load(scene),
                                BakeOptions.builder()
                                        .cells(4)
                                        .resolution(16)
                                        .budget(100_000)
                                        .build(),
                                ProgressListener.NONE)
                        .cells())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"false, BAKED, JAVA", "false, BAKED, GL", "true, BAKED, JAVA", "true, OCCLUSION, JAVA"})
    void withinTheCellsThePictureHolds(boolean isTrimmed, Culling culling, Primary primary) {
        Requirements.require(primary != Primary.GL || Machine.openGl().usable(), "OpenGL is not usable");
        RendererOptions.Builder options =
                options().culling(culling).primary(primary).visibleSets(isTrimmed ? null : sets);
        RenderSettings.Builder settings = Pictures.small(4).size(64, 64).frame(isTrimmed ? 4 : 0);
        Rendering whole = Pictures.rendering(Scenes.load(scene), options().primary(primary), settings);
        Rendering culled = Pictures.rendering(Scenes.load(isTrimmed ? trimmed : scene), options, settings);

        assertThat(Pictures.flip(whole.image(), culled.image())).isLessThan(0.002);
        assertThat(primary == Primary.GL || culled.trianglesDrawn() < whole.trianglesDrawn())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"false, JAVA, occlusion culling is used", "true, TRACED, its rays are traced"})
    void outsideTheCellsItFallsBackAndSaysSo(boolean isTrimmed, Primary primary, String warning) {
        Camera behind = Pictures.camera(0, 4, -12, 50);
        RecordingListener listener = new RecordingListener();
        RendererOptions.Builder options = options().culling(Culling.BAKED).visibleSets(isTrimmed ? null : sets);
        try (Renderer renderer = Pictures.renderer(
                Scenes.load(isTrimmed ? trimmed : scene).toBuilder()
                        .camera(behind)
                        .build(),
                options)) {
            Image found = renderer.render(Pictures.small(2).build(), listener).image();
            Image expected = Pictures.render(
                    Scenes.load(scene).toBuilder().camera(behind).build(),
                    options().primary(primary),
                    Pictures.small(2));

            assertThat(renderer.primary()).isEqualTo(primary);
            Pictures.assertIdentical(expected, found);
            assertThat(listener.warnings).singleElement().asString().contains(warning);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"-20.5|-20.4", "\"seed\": 4|\"seed\": 5", "\"file\": \"ball.obj\"|\"file\": \"box.obj\""})
    void setsOfOtherGeometryAreRefused(String own, String other) throws IOException {
        Path changed = Files.writeString(folder.resolve("changed.json"), SCENE.replace(own, other));
        for (Niftrace run : List.of(
                Niftrace.run("render", changed, "-o", folder.resolve("no.png"), "--culling", "baked", "--pvs", sets),
                Niftrace.run("convert", changed, "-o", folder.resolve("no"), "--pvs", sets))) {
            assertThat(run.refusal()).startsWith("niftrace: ").contains("baked for other geometry");
        }
        assertThat(folder.resolve("no")).doesNotExist();
    }

    @Test
    void setsSurviveConvertingButATrimmedSceneIsNeverExact() {
        Path converted = convert("whole", ConversionOptions.builder()).sceneFile();
        Niftrace.run("pvs", "eval", converted, "--pvs", sets, "--steps", 1, "--size", "8x8")
                .succeeded();
        assertThatThrownBy(
                        () -> Pictures.renderer(Scenes.load(trimmed), options().geometry(Geometry.EXACT)))
                .hasMessageContaining("was trimmed");
        assertThat(Niftrace.run("pvs", "bake", trimmed, "-o", folder.resolve("no.pvs"))
                        .err())
                .contains("was trimmed");
        Material emissive = Material.builder().emission(Rgb.WHITE).build();
        Scene lit = Scenes.load(trimmed).withEachReplaced(instance -> List.of(instance.withMaterial(emissive)));
        assertThatThrownBy(() -> Pictures.renderer(lit, options())).hasMessageContaining("was trimmed");
    }

    @Test
    void tilesBeyondTheFarDistanceHideNothing() {
        Instance tower = Pictures.cube(Material.DEFAULT, new Matrix4d().scale(0.5, 9, 0.5));
        Scene hill = Scene.builder()
                .camera(Camera.animated(
                        Track.linear(0, Pictures.camera(0, 12, 40, 20), 4, Pictures.camera(0, 12, 39, 20))))
                .add(Pictures.cube(Material.DEFAULT, new Matrix4d()))
                .tiling(Tiling.endless(1, 1, List.of(List.of(tower))).withFar(2))
                .build();
        Path file = folder.resolve("hill.pvs");
        BakeOptions.Builder bake = BakeOptions.builder()
                .region(new Bounds(-60, 11, 38, 60, 13, 41))
                .cells(4)
                .resolution(256)
                .refinement(0);
        VisibleSets.bake(hill, bake.budget(0).build(), ProgressListener.NONE).save(file);
        assertThat(measure(hill, file).pixelErrorRate()).isZero();
    }

    @Test
    void trianglesSmallerThanACubesPixelsAreNotLost() {
        Scene dense = Scene.builder()
                .camera(Camera.animated(
                        Track.linear(0, Pictures.camera(0, 0, 5, 25), 4, Pictures.camera(0.5, 0, 5, 25))))
                .add(Pictures.place(TestMeshes.sphere(150, 0).build(), Material.DEFAULT, new Matrix4d()))
                .build();
        Path file = folder.resolve("dense.pvs");
        VisibleSets.bake(dense, BakeOptions.builder().cells(1).resolution(256).build(), ProgressListener.NONE)
                .save(file);
        CullingReport report = measure(dense, file);
        assertThat(report.pixelErrorRate()).isLessThan(0.01);
        assertThat(report.culledShare()).isGreaterThan(0.5);
    }

    @Test
    void noDamageToTheFileGoesUnnoticed() throws IOException {
        byte[] valid = Files.readAllBytes(sets);
        Path damaged = folder.resolve("damaged.pvs");
        for (int place = 0; place < valid.length; place += place < 200 ? 1 : 37) {
            byte[] changed = valid.clone();
            changed[place] ^= (byte) (1 << place % 8);
            for (byte[] bytes : List.of(changed, Arrays.copyOf(valid, place))) {
                Files.write(damaged, bytes);
                assertRefused(() -> VisibleSets.load(damaged), "damaged.pvs");
            }
        }
    }

    private static Conversion convert(String name, ConversionOptions.Builder options) {
        options.training(Pictures.QUICK).cache(folder.resolve("cache"));
        return Pictures.convert(Scenes.load(scene), folder.resolve(name), options);
    }

    private static RendererOptions.Builder options() {
        return Pictures.options(Geometry.NEURAL).cache(folder.resolve("cache"));
    }

    private static CullingReport measure(Scene walked, Path file) {
        RendererOptions baked =
                options().culling(Culling.BAKED).visibleSets(file).build();
        return CullingReport.measure(
                walked, baked, Pictures.small(1).build(), 2, 1, (frame, picture) -> {}, ProgressListener.NONE);
    }

    private static JsonNode evaluate(Path input, Object... options) throws IOException {
        Path report = folder.resolve("report.json");
        Niftrace.run(Stream.concat(
                                Stream.of("pvs", "eval", input, "--size", "128x128", "--report", report),
                                Stream.of(options))
                        .toArray())
                .succeeded();
        return new ObjectMapper().readTree(report.toFile());
    }

    @Test
    void aHeavySceneWithAStillCameraIsBakedAroundThatWithProgressFromTheStart() {
        SceneObject ball = SceneObject.of("ball", TestMeshes.sphere(60, 0).build(), Material.DEFAULT);
        Scene.Builder scene = Scene.builder()
                .camera(Pictures.camera(0, 0, 10, 40))
                .add(Pictures.cube(Material.DEFAULT, new Matrix4d().scale(40, 40, 0.1)));
        IntStream.range(0, 9)
                .forEach(copy -> scene.add(Instance.of(ball, new Matrix4d().translate(3 * copy - 12, 0, -5))));
        List<Double> shares = new ArrayList<>();
        RecordingListener listener = new RecordingListener() {
            @Override
            public void progress(String task, long done, long total) {
                shares.add((double) done / total);
            }
        };

        VisibleSets sets = VisibleSets.bake(
                scene.build(), BakeOptions.builder().resolution(64).build(), listener);

        assertThat(listener.warnings).singleElement().asString().contains("only around the camera");
        assertThat(sets.region().diagonal()).isLessThan(2);
        assertThat(sets.meanTriangles()).isBetween(1.0, 12.0);
        assertThat(shares).isSorted().endsWith(1.0).anyMatch(share -> share > 0 && share < 0.2);
    }
}
