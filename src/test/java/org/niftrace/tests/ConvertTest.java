package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Converter;
import org.niftrace.api.Geometry;
import org.niftrace.api.Renderer;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

class ConvertTest {
    private static final int THRESHOLD = 100;
    private static final TrainingSettings TINY = TrainingSettings.builder(Preset.DEFAULT)
            .steps(5)
            .batch(256)
            .voxels(8)
            .hashBits(10)
            .width(16)
            .build();

    @TempDir
    Path folder;

    private Path output;

    /** Counts the trainings that start. */
    private static class Trainings extends RecordingListener {
        int count;

        @Override
        public void progress(String task, long done, long total) {
            count += task.startsWith("Training") && done == 0 ? 1 : 0;
        }
    }

    static ConversionOptions.Builder options() {
        return ConversionOptions.builder()
                .neuralThreshold(THRESHOLD)
                .training(TINY)
                .cache(null);
    }

    @BeforeEach
    void nameTheOutput() {
        output = folder.resolve("out");
    }

    @ParameterizedTest
    @EnumSource
    void aMovedFolderRendersTheSameWithoutSourcesOrTraining(Geometry geometry) throws IOException {
        Scene input = load(SampleScene.TEXT);
        Image expected = Pictures.render(
                input, Pictures.options(geometry).training(TINY).neuralThreshold(THRESHOLD), Pictures.small(2));
        convert(SampleScene.TEXT);
        for (Path source : files(folder.resolve("sources")).keySet()) {
            Files.delete(source);
        }
        Scene moved = Scenes.load(Files.move(output, folder.resolve("moved")).resolve("scene.json"));

        Trainings trainings = new Trainings();
        try (Renderer renderer =
                Pictures.renderer(moved, Pictures.options(geometry).neuralThreshold(0), trainings)) {
            Pictures.assertIdentical(expected, Pictures.render(renderer, Pictures.small(2)));
        }
        assertThat(trainings.count).isZero();
        assertThat(moved)
                .usingRecursiveComparison()
                .ignoringFieldsMatchingRegexes(".*(model|representation|name|properties|mesh)")
                .isEqualTo(input);
    }

    @Test
    void tellsWhatBecameOfEachObjectAndKeepsItsName() throws IOException {
        Trainings trainings = new Trainings();
        Conversion conversion =
                Converter.convert(load(SampleScene.TEXT), output, options().build(), trainings);
        assertThat(conversion.objects())
                .extracting(row ->
                        row.name() + " " + row.exactReason().map(Enum::name).orElse("model"))
                .containsExactly(
                        "../ball model",
                        "twin model",
                        "pair model",
                        "floor UNDER_THRESHOLD",
                        "tagged TAGGED",
                        "lamp GLOWS",
                        "lens GLASS",
                        "bulb REPLACED");
        assertThat(conversion.models()).hasSize(2).hasSize(trainings.count);
        assertThat(trainings.warnings).anyMatch(warning -> warning.contains("\"pair\" measures badly"));
        assertThat(conversion.sceneFile())
                .content(StandardCharsets.UTF_8)
                .contains(
                        "{\"asset\": \"../ball\", \"scale\": 0.7, \"rotate\": [0, 35, 0], \"translate\": [-3, 0, 0]}",
                        "\"crème \\\"1e5\\\"\": {");
        assertThat(files(folder).keySet())
                .allMatch(file -> file.startsWith(output) || file.startsWith(folder.resolve("sources")));
    }

    @Test
    void aRepeatRedoesOnlyWhatChanged() throws IOException {
        convert(SampleScene.TEXT);
        Path notes = Files.writeString(output.resolve("models/notes.txt"), "mine");
        Map<Path, FileTime> before = files(output);
        assertThat(convert(SampleScene.TEXT)).isZero();
        assertThat(files(output)).isEqualTo(before);

        assertThat(convert(SampleScene.TEXT.replace("[0, 2, 0]", "[0, 3, 0]").replace("[0, 35, 0]", "[0, 9, 0]")))
                .isZero();
        assertThat(convert(SampleScene.TEXT.replace("[{\"asset\": \"twin\"}", "[{\"asset\": \"twin\", \"scale\": 2}")))
                .isOne();
        assertThat(files(output)).hasSameSizeAs(before).containsKey(notes);
    }

    @Test
    void aConvertedSceneConvertsOntoItselfUnchanged() throws IOException {
        convert(SampleScene.TEXT);
        Map<Path, FileTime> before = files(output);
        Pictures.convert(Scenes.load(output.resolve("scene.json")), output, options());
        assertThat(files(output)).isEqualTo(before);
    }

    @Test
    void aCancelledConversionLeavesTheEarlierSceneWholeAndResumes() throws IOException {
        convert(SampleScene.TEXT);
        Map<Path, FileTime> before = files(output);
        before.remove(output.resolve(".niftrace-files"));
        String repainted = SampleScene.TEXT.replace("[0.8, 0.1, 0.1]", "0.5");
        Trainings cancelling = new Trainings() {
            @Override
            public boolean isCancelled() {
                return count == 2;
            }
        };
        assertThatThrownBy(() ->
                        Converter.convert(load(repainted), output, options().build(), cancelling))
                .isInstanceOf(CancellationException.class);
        assertThat(files(output)).containsAllEntriesOf(before);
        assertThat(convert(repainted)).isOne();
    }

    @Test
    void anEditedSceneIsNeitherOverwrittenNorRobbedOfItsFiles() throws IOException {
        convert(SampleScene.TEXT);
        Path scene = output.resolve("scene.json");
        Files.writeString(scene, Files.readString(scene).replace("[0, 35, 0]", "[0, 70, 0]"));
        assertRefused(() -> convert("{}"), "was edited");

        Path renamed = Files.move(scene, output.resolve("mine.json"));
        convert("{}");
        Trainings trainings = new Trainings();
        try (Renderer renderer =
                Pictures.renderer(Scenes.load(renamed), Pictures.options(Geometry.NEURAL), trainings)) {
            assertThat(renderer.neuralObjects()).isEqualTo(2);
        }
        assertThat(trainings.count).isZero();
        Files.delete(renamed);
        convert("{}");
        assertThat(output.resolve("models")).isEmptyDirectory();
    }

    @Test
    void changedFilesAreLeftAloneAndAreNotUsed() throws IOException {
        convert(SampleScene.TEXT);
        Set<Path> changed = files(output.resolve("models")).keySet();
        for (Path model : changed) {
            Files.writeString(model, "mine");
        }
        assertThat(convert(SampleScene.TEXT)).isEqualTo(2);
        assertThat(convert(SampleScene.TEXT)).isZero();
        assertThat(changed).allSatisfy(model -> assertThat(model).hasContent("mine"));
        assertThat(Scenes.load(output.resolve("scene.json")).objects().get(0).model())
                .isNotIn(changed);
    }

    @Test
    void aFolderCopiedWithoutItsHiddenFilesIsTakenUpAgain() throws IOException {
        convert(SampleScene.TEXT);
        Files.delete(output.resolve(".niftrace-files"));
        int count = files(output).size();
        convert(SampleScene.TEXT);
        assertThat(files(output)).hasSize(count + 1);
    }

    @Test
    void badOutputsFailBeforeTrainingAndChangeNothing() throws IOException {
        Path input = Files.move(SampleScene.write(output, SampleScene.TEXT), output.resolve("scene.json"));
        Path linked = Files.createDirectory(folder.resolve("linked"));
        Files.createSymbolicLink(linked.resolve("models"), output);
        Map<Path, FileTime> before = files(folder);
        for (Path bad : List.of(output, input, input.resolve("below"), linked)) {
            assertThat(Niftrace.run("convert", input, "-o", bad).refusal().lines())
                    .hasSize(1);
        }
        assertThat(files(folder)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void threadsThatShareAFolderOrACacheTrainEachModelOnce(boolean oneFolder) throws Exception {
        Scene scene = load(SampleScene.TEXT);
        ConversionOptions options =
                options().cache(oneFolder ? null : folder.resolve("cache")).build();
        Function<Path, Callable<Integer>> job = target -> () -> {
            Trainings trainings = new Trainings();
            Converter.convert(scene, target, options, trainings);
            return trainings.count;
        };
        ExecutorService pool = Executors.newFixedThreadPool(2);
        List<Future<Integer>> counts =
                pool.invokeAll(List.of(job.apply(output), job.apply(oneFolder ? output : folder.resolve("other"))));
        pool.shutdown();
        assertThat(counts.get(0).get() + counts.get(1).get()).isEqualTo(2);
    }

    @Test
    @Timeout(120)
    @Slow
    void aKilledProcessBlocksNoLaterConversion() throws Exception {
        Path input = SampleScene.write(folder.resolve("sources"), SampleScene.TEXT);
        Process holder = Niftrace.process(folder, List.of(), "convert", input, "-o", output, "--steps", 1_000_000)
                .start();
        try {
            assertThat(holder.errorReader().lines().anyMatch(line -> line.startsWith("Training")))
                    .isTrue();
            RecordingListener killer = new RecordingListener() {
                @Override
                public void progress(String task, long done, long total) {
                    super.progress(task, done, total);
                    if (task.startsWith("Waiting")) {
                        holder.destroyForcibly();
                    }
                }
            };
            Converter.convert(
                    Scenes.load(input),
                    output,
                    options().cache(folder.resolve("cache")).build(),
                    killer);
            assertThat(killer.tasks).first().asString().startsWith("Waiting for another conversion");
            assertThat(output).isDirectoryContaining("glob:**scene.json").isDirectoryNotContaining("glob:**staging");
        } finally {
            holder.destroyForcibly().waitFor();
        }
    }

    @Test
    void theCommandPrintsATableAndKeepsAMeshsStudioLight() throws IOException {
        Path mesh = SampleScene.write(folder, "{}").resolveSibling("floor.obj");
        Path report = folder.resolve("report.json");
        assertThat(Niftrace.run("convert", mesh, "-o", output, "--report", report)
                        .succeeded()
                        .out())
                .contains("BVH bytes", "exact: under the threshold");
        assertThat(report).content().contains("\"triangles\" : 2");
        Pictures.assertIdentical(
                Scenes.load(mesh).environment().image(),
                Scenes.load(output.resolve("scene.json")).environment().image());
    }

    private Scene load(String text) throws IOException {
        return Scenes.load(SampleScene.write(folder.resolve("sources"), text));
    }

    /** Returns how many models were trained. */
    private int convert(String text) throws IOException {
        Trainings trainings = new Trainings();
        Converter.convert(load(text), output, options().build(), trainings);
        return trainings.count;
    }

    private static Map<Path, FileTime> files(Path root) throws IOException {
        Map<Path, FileTime> times = new HashMap<>();
        try (Stream<Path> entries = Files.walk(root)) {
            for (Path file : entries.filter(Files::isRegularFile).toList()) {
                times.put(file, Files.getLastModifiedTime(file));
            }
        }
        return times;
    }
}
