package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Aov;
import org.niftrace.api.Backend;
import org.niftrace.api.BakeOptions;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Culling;
import org.niftrace.api.ExactReason;
import org.niftrace.api.Geometry;
import org.niftrace.api.Intersector;
import org.niftrace.api.Model;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.ScenePart;
import org.niftrace.api.ScenePlan;
import org.niftrace.api.Scenes;
import org.niftrace.api.VisibleSets;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** One plan for every way to render a scene, and what the user is told of it. */
@Slow
class PlanTest {
    private static final SceneObject ROOM = Interiors.room();
    private static final Scene SCENE = Interiors.inRoom(ROOM).build();

    @TempDir
    static Path cache;

    @TempDir
    Path folder;

    @Test
    void eachPartHasAReasonAndEveryTriangleIsInOne() {
        ScenePlan plan = plan(SCENE, options());
        assertThat(plan.parts())
                .extracting(part -> part.object() + " " + part.reason() + " " + part.triangles())
                .containsExactly("room SURFACE 39600", "room SURFACE 39600", "room LARGE 106");
        assertThat(plan.neuralTriangleShare()).isEqualTo(79_200.0 / 79_306);
        assertThat(plan.savedBytes()).isBetween(3_000_000L, 79_200L * 56);
    }

    @Test
    void threadsAndCamerasChangeNothingAndASecondRunTrainsNothing() throws IOException {
        RecordingListener first = new RecordingListener();
        Scene turned = SCENE.toBuilder().camera(Pictures.camera(9, 9, 9, 20)).build();
        ScenePlan.of(turned, options().cache(folder).threads(3).build(), first);
        assertThat(first.tasks).containsExactly("Training models");

        RecordingListener second = new RecordingListener();
        ScenePlan.of(SCENE, options().cache(folder).build(), second);
        assertThat(second.tasks).isEmpty();

        plan(SCENE, options());
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.filter(Files::isRegularFile))
                    .singleElement()
                    .satisfies(file -> assertThat(file).hasSameBinaryContentAs(cache.resolve(file.getFileName())));
        }
    }

    @Test
    void aConvertedFolderAndEachCullingGiveTheSamePicture() {
        float[] expected = Pictures.pixels(SCENE, options(), Pictures.small(2));
        Conversion conversion = convert(ConversionOptions.builder());
        Scene converted = Scenes.load(conversion.sceneFile());
        assertThat(Pictures.pixels(converted, options().cache(null), Pictures.small(2)))
                .isEqualTo(expected);
        assertThat(Pictures.pixels(SCENE, options().culling(Culling.NONE), Pictures.small(2)))
                .isEqualTo(expected);
        assertThat(converted.objects()).extracting(SceneObject::name).containsExactly("room");
        assertThat(conversion.plan().parts())
                .isEqualTo(plan(converted, options()).parts());
    }

    @Test
    void withoutMeshesTheWallsStayAndTheFileAloneHasThemToo() {
        Image exact =
                Pictures.render(SCENE, options().geometry(Geometry.EXACT).primary(Primary.TRACED), Pictures.small(16));
        Model whole = convert(ConversionOptions.builder()).models().get(0);
        whole.save(folder.resolve("whole.nif"));
        Conversion meshless = convert(ConversionOptions.builder().meshes(false));
        assertThat(meshless.trianglesKept()).isEqualTo(106);
        Image image = Pictures.render(Scenes.load(meshless.sceneFile()), options(), Pictures.small(16));
        assertThat(Pictures.mean(image)).isCloseTo(Pictures.mean(exact), withinPercentage(1));

        assertThat(plan(Scenes.load(folder.resolve("whole.nif")), options()).parts())
                .extracting(ScenePart::triangles)
                .containsExactly(39_600L, 39_600L, 106L);
        try (Intersector rays = Intersector.of(whole, Backend.CPU, 1, ProgressListener.NONE)) {
            float[] hits = rays.trace(new float[] {0, 0, 0, 0, 1, 0, 0.2f, 0, -0.5f, 0, -1, 0});
            assertThat(hits[0]).as("the ceiling").isCloseTo(2, within(1e-5f));
            assertThat(hits[Intersector.HIT_SIZE]).as("a figure's top").isCloseTo(0.95f, within(0.01f));
        }
    }

    @Test
    void trimmingKeepsTheExactTrianglesThatTheCameraCannotSee() {
        Path sets = folder.resolve("room.pvs");
        Vector3dc eye = SCENE.camera().orElseThrow().position();
        VisibleSets.bake(
                        SCENE,
                        BakeOptions.builder()
                                .region(Bounds.at(eye).grown(0.01))
                                .cells(1)
                                .build(),
                        ProgressListener.NONE)
                .save(sets);
        Conversion trimmed = convert(ConversionOptions.builder().trimmedTo(sets));
        assertThat(trimmed.trianglesKept()).isLessThan(trimmed.triangles() * 3 / 4);
        Image image = Pictures.render(Scenes.load(trimmed.sceneFile()), options(), Pictures.small(4));
        assertThat(Pictures.flip(Pictures.render(SCENE, options(), Pictures.small(4)), image))
                .isLessThan(0.005);
    }

    @Test
    void aSplitObjectHasOneIdAndMovesAsOne() {
        Matrix4d moved = new Matrix4d().translate(40, 5, -3).rotateY(1).scale(2);
        Camera camera = SCENE.camera().orElseThrow();
        Scene two = SCENE.toBuilder()
                .add(Instance.of(ROOM, moved))
                .camera(Camera.perspective(
                        moved.transformPosition(camera.position(), new Vector3d()),
                        moved.transformPosition(new Vector3d(0, -1.4, -1)),
                        60))
                .build();
        RenderSettings.Builder settings = Pictures.small(16).aovs(Set.of(Aov.INSTANCE));
        Rendering neural = Pictures.rendering(two, options(), settings);
        Rendering exact = Pictures.rendering(two, options().geometry(Geometry.EXACT), settings);
        assertThat(neural.layer(Aov.INSTANCE).toArray())
                .isEqualTo(exact.layer(Aov.INSTANCE).toArray())
                .contains(1);
        assertThat(Pictures.mean(neural.image())).isCloseTo(Pictures.mean(exact.image()), withinPercentage(1));
    }

    @Test
    void aModelThatWasForcedOnARoomIsNamedWithTheWayOut() {
        RecordingListener chosen = new RecordingListener();
        TrainingSettings tiny = Pictures.training(8, 10, 50, 512);
        assertThat(ScenePlan.of(SCENE, options().training(tiny).build(), chosen).parts())
                .extracting(ScenePart::reason)
                .containsExactly(PartReason.FORCED);
        assertThat(chosen.warnings)
                .singleElement()
                .asString()
                .contains("\"room\" failed its check", "--geometry exact");

        Path file = folder.resolve("room.nif");
        Model.train(ROOM, tiny).save(file);
        for (int run = 0; run < 2; run++) {
            RecordingListener named = new RecordingListener();
            Pictures.renderer(Interiors.inRoom(ROOM.withModel(file)).build(), options(), named)
                    .close();
            assertThat(named.warnings)
                    .singleElement()
                    .asString()
                    .contains("\"room\" failed its check", "remove its \"model\"");
        }
    }

    @Test
    void aGoodModelOfASolidWarnsOnlyOfACameraInsideIt() {
        SceneObject figure = SceneObject.of("figure", Interiors.FIGURE, Interiors.CLAY);
        Path file = folder.resolve("figure.nif");
        Model.train(figure, Pictures.QUICK).save(file);
        Function<Double, List<String>> warningsFrom = distance -> {
            RecordingListener listener = new RecordingListener();
            Scene scene = Scene.builder()
                    .camera(Pictures.camera(0, 0, distance, 40))
                    .add(Instance.of(figure.withModel(file)))
                    .build();
            ScenePlan.of(scene, options().build(), listener);
            return listener.warnings;
        };
        assertThat(warningsFrom.apply(4.0)).isEmpty();
        assertThat(warningsFrom.apply(0.5)).singleElement().asString().contains("\"figure\" leaks light from inside");
    }

    @Test
    void whatNoModelFitsStaysExactUnlessItIsForced() {
        SceneObject confetti = SceneObject.of("confetti", TestMeshes.soup(3000, 0.02f, 1), Interiors.CLAY);
        TrainingSettings brief =
                TrainingSettings.builder(Preset.DEFAULT).steps(20).batch(512).build();
        Function<SceneObject, ScenePlan> plan = object ->
                plan(Pictures.sceneOf(object), options().neuralThreshold(0).training(brief));
        assertThat(plan.apply(confetti).neuralTriangleShare()).isZero();
        assertThat(plan.apply(confetti.withRepresentation(Representation.NEURAL))
                        .neuralTriangleShare())
                .isEqualTo(1);

        Scene scene = Pictures.sceneOf(confetti);
        Conversion conversion = Pictures.convert(
                scene, folder, ConversionOptions.builder().neuralThreshold(0).cache(null));
        assertThat(conversion.objects().get(0).exactReason()).contains(ExactReason.NO_MODEL_FITS);
        assertThat(plan(Scenes.load(conversion.sceneFile()), options()).parts())
                .isEqualTo(conversion.plan().parts());
    }

    @Test
    void aPlanOfOtherTrianglesIsRefused() {
        Path file = folder.resolve("room.nif");
        convert(ConversionOptions.builder()).models().get(0).save(file);
        SceneObject nudged = Scenes.group("nudged", List.of(Instance.of(ROOM, new Matrix4d().translate(0.001, 0, 0))));
        assertRefused(
                () -> Renderer.create(Interiors.inRoom(nudged.withModel(file)).build()),
                "trained on another mesh than nudged");
    }

    @Test
    void theCommandsTellTheShareTheSavingAndEachReason() throws IOException {
        Path scene = convert(ConversionOptions.builder()).sceneFile();
        Path report = folder.resolve("report.json");
        assertThat(Niftrace.runIn(
                                folder, "render @/room/scene.json -o @/a.png --size 8x8 --spp 1 --report @/report.json")
                        .succeeded()
                        .out())
                .containsPattern("99.9 % of the triangles are neural, which saves about \\d.\\d MB");
        assertThat(report)
                .content()
                .contains(
                        "\"neuralTriangleShare\" : 0.99",
                        "\"representation\" : \"exact\"",
                        "\"reason\" : \"large triangles\"",
                        "\"object\" : \"room\"");
        assertThat(Niftrace.run("info", scene).succeeded().out())
                .containsPattern("106 +[\\d,]+ +exact +room: large triangles");
        assertThat(Niftrace.run("convert", scene, "-o", folder.resolve("again"), "--report", report)
                        .succeeded()
                        .out())
                .contains("99.9 % of the triangles");
        assertThat(report).content().contains("\"parts\"", "\"neuralTriangleShare\" : 0.99");
    }

    private static ScenePlan plan(Scene scene, RendererOptions.Builder options) {
        return ScenePlan.of(scene, options.build(), ProgressListener.NONE);
    }

    private Conversion convert(ConversionOptions.Builder options) {
        return Pictures.convert(SCENE, folder.resolve("room"), options.cache(cache));
    }

    private static RendererOptions.Builder options() {
        return RendererOptions.builder().cache(cache);
    }
}
