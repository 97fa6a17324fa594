package org.niftrace.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;
import org.joml.Matrix4d;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.BakeOptions;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Culling;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Geometry;
import org.niftrace.api.Model;
import org.niftrace.api.RemoteWork;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.ScenePlan;
import org.niftrace.api.Scenes;
import org.niftrace.api.VisibleSets;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.scenes.internal.demo.Canyon;
import org.niftrace.scenes.internal.paging.MeshPager;
import org.niftrace.scenes.internal.paging.PagingLimits;

@Slow
class ClusterTest {
    private static final Scene SCENE = ClusterFixture.scene();
    private static final Set<Integer> TRIED = ConcurrentHashMap.newKeySet();
    private static JavaSparkContext spark;

    @TempDir
    Path folder;

    /** Fails the first attempt of every task, and counts them. */
    public static final class FailFirstAttempt implements SparkPlugin, ExecutorPlugin {
        @Override
        public DriverPlugin driverPlugin() {
            return null;
        }

        @Override
        public ExecutorPlugin executorPlugin() {
            return this;
        }

        @Override
        public void onTaskStart() {
            TaskContext task = TaskContext.get();
            if (TRIED.add(1000 * task.stageId() + task.partitionId())) {
                task.addTaskCompletionListener((TaskCompletionListener) done -> {
                    throw new IllegalStateException("the work is done, but its result is lost");
                });
            }
        }
    }

    @BeforeAll
    static void start() {
        spark = new JavaSparkContext(new SparkConf()
                .setMaster("local[2,2]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.plugins", FailFirstAttempt.class.getName()));
    }

    @AfterAll
    static void stop() {
        spark.close();
    }

    @ParameterizedTest
    @EnumSource
    void framesEqualOneMachinesThoughEveryTaskRunsTwice(Geometry geometry) {
        RendererOptions options = RendererOptions.builder()
                .geometry(geometry)
                .training(ClusterFixture.BRIEF)
                .cache(null)
                .build();
        Map<Path, RenderSettings> frames = Map.of(
                folder.resolve("0.exr"), settings().build(),
                folder.resolve("5.exr"),
                        settings()
                                .frame(5)
                                .seed(3)
                                .bounces(3)
                                .clamp(0.5f)
                                .denoiser(Denoiser.BUILTIN)
                                .build());
        int triedBefore = TRIED.size();

        Cluster.of(spark).withParts(3).render(SCENE, options, frames, ToneMapping.NONE, ProgressListener.NONE);

        assertThat(TRIED.size() - triedBefore).as("parts and trainings").isEqualTo(geometry == Geometry.NEURAL ? 8 : 6);
        try (Renderer alone = Renderer.create(SCENE, options)) {
            frames.forEach((file, settings) -> ClusterFixture.assertEqualUpToRounding(
                    alone.render(settings).image(), file));
        }
    }

    @ParameterizedTest
    @EnumSource
    void bakedSetsStillFitAnObjectThatIsPartlyNeural(Geometry geometry) {
        Scene scene = ClusterFixture.lantern();
        Path sets = folder.resolve("lantern.pvs");
        BakeOptions coarse =
                BakeOptions.builder().cells(1).resolution(32).refinement(0).build();
        VisibleSets.bake(scene, coarse, ProgressListener.NONE).save(sets);
        RendererOptions options = RendererOptions.builder()
                .geometry(geometry)
                .training(ClusterFixture.BRIEF)
                .cache(folder.resolve("cache"))
                .culling(Culling.BAKED)
                .visibleSets(sets)
                .build();
        Path picture = folder.resolve("0.exr");

        Cluster.of(spark)
                .render(scene, options, Map.of(picture, settings().build()), ToneMapping.NONE, ProgressListener.NONE);

        try (Renderer alone = Renderer.create(scene, options)) {
            ClusterFixture.assertEqualUpToRounding(
                    alone.render(settings().build()).image(), picture);
        }
    }

    @Test
    void aRerunSkipsFinishedFrames() throws IOException {
        Path finished = Files.writeString(folder.resolve("0.png"), "done");
        Map<Path, RenderSettings> frames = Map.of(
                finished,
                settings().build(),
                folder.resolve("1.png"),
                settings().frame(1).build());

        assertThat(render(exact(), frames, ProgressListener.NONE)).containsExactly(folder.resolve("1.png"));
        assertThat(render(exact(), frames, ProgressListener.NONE)).isEmpty();
        assertThat(finished).hasContent("done");
    }

    @Test
    @Slow
    void aConversionTrainsNothingOnTheDriverAndNothingTwice() {
        Scene scene = SCENE.toBuilder()
                .add(Instance.of(SceneObject.of("splats", TestSplats.cloud(20, 1, 0.02))))
                .build();
        ConversionOptions options = ConversionOptions.builder()
                .training(ClusterFixture.BRIEF)
                .cache(null)
                .build();
        RecordingListener listener = new RecordingListener();
        int triedBefore = TRIED.size();

        Cluster.of(spark).convert(scene, folder, options, listener);
        Conversion again = Cluster.of(spark).convert(scene, folder, options, listener);

        assertThat(again.models()).hasSize(3).filteredOn(Model::canBeGlass).hasSize(1);
        assertThat(TRIED.size() - triedBefore).as("three models and a network").isEqualTo(4);
        assertThat(listener.tasks).containsExactlyInAnyOrder("Training on the cluster", "Writing meshes and textures");
    }

    @Test
    void eachRegionOfAPagedMeshIsATask() {
        Scene scene = Canyon.build(
                120_000,
                new MeshPager(folder.resolve("cache"), new PagingLimits(1 << 15, 128, 1 << 20), ProgressListener.NONE));
        ConversionOptions options = ConversionOptions.builder()
                .training(TrainingSettings.builder(Preset.DEFAULT).steps(20).build())
                .cache(folder.resolve("cache"))
                .build();
        int regions =
                RemoteWork.missingFiles(scene, folder.resolve("out"), options).size();
        int triedBefore = TRIED.size();

        Conversion conversion = Cluster.of(spark).convert(scene, folder.resolve("out"), options, ProgressListener.NONE);

        assertThat(TRIED.size() - triedBefore).isEqualTo(regions).isGreaterThan(3);
        assertThat(conversion.plan().neuralTriangleShare()).isGreaterThan(0.8);
        assertThat(folder.resolve("cache/locks").toFile().list())
                .as("what the driver planned: only the joined plan")
                .hasSize(1);
    }

    @Test
    @Slow
    void executorsPlanAnObjectIntoThePartsThatOneMachineDoes() {
        SceneObject figure = Scenes.group(
                "figure",
                List.of(
                        Instance.of(SceneObject.of(
                                "ball", TestMeshes.sphere(40, 0.1f).build(), Material.DEFAULT)),
                        Instance.of(
                                SceneObject.of("ground", TestMeshes.quad(), Material.DEFAULT),
                                new Matrix4d().translate(0, -2, 0).scale(50))));
        Scene scene = Scene.builder().add(Instance.of(figure)).build();
        ConversionOptions options =
                ConversionOptions.builder().neuralThreshold(0).cache(null).build();
        RecordingListener listener = new RecordingListener();

        ScenePlan plan =
                Cluster.of(spark).convert(scene, folder, options, listener).plan();

        assertThat(listener.tasks).containsExactlyInAnyOrder("Training on the cluster", "Writing meshes and textures");
        assertThat(plan.parts())
                .extracting(part -> part.reason() + " " + part.triangles())
                .containsExactly("SURFACE 6240", "LARGE 2");
    }

    @Test
    void aNoiseThresholdIsRefusedBeforeAnyTask() {
        int triedBefore = TRIED.size();

        assertRefused(
                () -> render(
                        exact(),
                        Map.of(
                                folder.resolve("0.png"),
                                settings().noiseThreshold(0.1f).build()),
                        ProgressListener.NONE),
                "no noise threshold");
        assertThat(TRIED).hasSize(triedBefore);
    }

    @Test
    void anExecutorsRefusalReachesTheCaller() {
        assertRefused(
                () -> render(
                        exact().culling(Culling.BAKED),
                        Map.of(folder.resolve("0.png"), settings().build()),
                        ProgressListener.NONE),
                "baked culling needs visible sets");
    }

    @Test
    void aCancelledRenderLeavesNoFile() {
        RecordingListener cancelling = new RecordingListener() {
            @Override
            public boolean isCancelled() {
                return tasks.contains("Rendering on the cluster");
            }
        };

        assertThatThrownBy(() -> render(
                        exact(), Map.of(folder.resolve("0.png"), settings().build()), cancelling))
                .isInstanceOf(CancellationException.class);
        assertThat(folder).isEmptyDirectory();
    }

    private static List<Path> render(
            RendererOptions.Builder options, Map<Path, RenderSettings> frames, ProgressListener listener) {
        return Cluster.of(spark).render(SCENE, options.build(), frames, ToneMapping.NONE, listener);
    }

    private static RendererOptions.Builder exact() {
        return RendererOptions.builder().geometry(Geometry.EXACT);
    }

    private static RenderSettings.Builder settings() {
        return RenderSettings.builder().size(32, 24).samples(8);
    }
}
