package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.Intersector;
import org.niftrace.api.Primary;
import org.niftrace.api.Rays;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.TrainingTime;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn.Knob;

/** What happens when the GPU fails after the start. */
@OnGpu
@Slow
class CudaFallbackTest {
    private static final SceneObject BALL =
            SceneObject.of("ball", TestMeshes.sphere(6, 0.1f).build(), Interiors.CLAY);
    private static final Scene SCENE = lit().add(Instance.of(BALL)).build();

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path cache;

    @ParameterizedTest
    @EnumSource(names = {"JAVA", "AUTO"})
    void afterAnyFailureTheCpuFinishesThePicture(Primary primary) {
        RenderSettings settings = Pictures.small(2).size(6, 6).bounces(1).build();
        Image expected = Pictures.render(SCENE, options(Backend.CPU).primary(Primary.JAVA), settings.toBuilder());
        for (List<Knob> knobs :
                List.of(List.of(Knob.CALLS, Knob.FAILING_CALL), List.of(Knob.LAUNCHES, Knob.FAULTING_LAUNCH))) {
            int failures = 0;
            for (boolean failed = true; failed; failures++) {
                listener.warnings.clear();
                try (Renderer renderer =
                        Pictures.renderer(SCENE, options(Backend.AUTO).primary(primary))) {
                    long failing = knobs.get(0).get() + failures;
                    knobs.get(1).set(failing);
                    assertAlike(expected, renderer.render(settings, listener).image());
                    failed = knobs.get(0).get() > failing;
                    knobs.get(1).set(-1);
                    assertThat(renderer.backend()).isEqualTo(failed ? Backend.CPU : Backend.CUDA);
                    assertThat(listener.warnings)
                            .hasSize(failed ? 1 : 0)
                            .allMatch(text -> text.startsWith("using the CPU"));
                }
            }
            assertThat(failures).isGreaterThan(5);
        }
    }

    /** A lens makes a pass of each sample. The GPU is held up after its fourth, and faults in its seventh. */
    @Test
    void theSamplesThatWereCopiedBackAreKept() {
        Scene scene = lit().camera(Pictures.camera(0, 0, 5, 30).withLens(0.1, 5))
                .add(Instance.of(BALL))
                .build();
        RenderSettings.Builder settings = Pictures.small(8).size(10, 10);
        List<Long> totals = new ArrayList<>();
        ProgressListener failing = new ProgressListener() {
            @Override
            public void progress(String task, long done, long total) {
                if (task.equals("Rendering") && done == 0) {
                    totals.add(total);
                } else if (total == 800 && done == 400) {
                    LockSupport.parkNanos(4_200_000_000L);
                } else if (total == 800 && done == 600) {
                    Knob.FAULTING_LAUNCH.set(Knob.LAUNCHES.get() + 2);
                }
            }
        };

        try (Renderer renderer = Pictures.renderer(scene, options(Backend.AUTO))) {
            assertAlike(
                    Pictures.render(scene, options(Backend.CPU), settings),
                    renderer.render(settings.build(), failing).image());
        }
        assertThat(totals).containsExactly(800L, 400L);
    }

    @Test
    void anAdaptiveFrameGoesOnFromItsLastDecision() {
        RenderSettings.Builder settings =
                Pictures.small(96).size(12, 12).bounces(1).noiseThreshold(0.015f);
        Rendering whole = Pictures.rendering(SCENE, options(Backend.CUDA), settings);
        long before = Knob.LAUNCHES.get();
        Pictures.rendering(SCENE, options(Backend.CUDA), settings);
        Knob.FAULTING_LAUNCH.set(2 * Knob.LAUNCHES.get() - before - 3);

        try (Renderer renderer = Pictures.renderer(SCENE, options(Backend.AUTO))) {
            Rendering rescued = renderer.render(settings.build());

            assertThat(renderer.backend()).isEqualTo(Backend.CPU);
            assertThat(rescued.meanSamples()).isEqualTo(whole.meanSamples()).isBetween(33.0, 95.0);
            assertAlike(whole.image(), rescued.image());
        }
    }

    @Test
    void aFrameThatDoesNotFitGoesToTheCpuUnlessCudaWasAskedFor() {
        try (Renderer automatic = Pictures.renderer(SCENE, options(Backend.AUTO));
                Renderer forced = Pictures.renderer(SCENE, options(Backend.CUDA))) {
            Knob.MEMORY.set(Knob.BYTES_IN_USE.get() + 1000);

            assertThatThrownBy(() -> forced.render(Pictures.small(1).build())).hasMessageEndingWith("out of memory");
            assertAlike(
                    Pictures.render(SCENE, options(Backend.CPU), Pictures.small(1)),
                    automatic.render(Pictures.small(1).build(), listener).image());
            assertThat(listener.warnings).singleElement().asString().contains("using the CPU", "out of memory");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"EXACT", "NEURAL"})
    void aFailureInAnEditsTrainingOrUploadLeavesARendererThatWorks(Representation added) {
        Scene edited = lit().add(Instance.of(SceneObject.of("heap", TestMeshes.soup(3, 0.6f, 1), Interiors.CLAY)
                        .withRepresentation(added)))
                .build();
        RendererOptions.Builder options =
                options(Backend.AUTO).geometry(Geometry.NEURAL).training(Pictures.training(4, 9, 20, 128));
        try (Renderer renderer = Pictures.renderer(SCENE, options)) {
            Knob.MEMORY.set(1000);
            renderer.update(edited, listener);

            assertThat(renderer.backend()).isEqualTo(Backend.CPU);
            assertAlike(
                    Pictures.render(edited, options.backend(Backend.CPU), Pictures.small(1)),
                    Pictures.render(renderer, Pictures.small(1)));
        }
    }

    @Test
    void rayQueriesGoOnOnTheCpu() {
        try (Intersector intersector = Intersector.of(TestMeshes.quad(), Backend.AUTO, 1, listener)) {
            Knob.FAULTING_LAUNCH.set(Knob.LAUNCHES.get());

            assertThat(intersector.trace(new float[] {0.1f, 2, 0.2f, 0, -1, 0})[0])
                    .isEqualTo(2);
            assertThat(intersector.backend()).isEqualTo(Backend.CPU);
            assertThat(listener.warnings).singleElement().asString().contains("using the CPU");
        }
    }

    @Test
    void underAWatchdogLaunchesStartSmallAndThePictureIsTheSame() {
        RenderSettings.Builder settings = Pictures.small(16).size(64, 32).bounces(1);
        Image unpaced = Pictures.render(SCENE, options(Backend.CUDA), settings);
        assertThat(Knob.LARGEST_LAUNCH.get()).isEqualTo(64 * 32 * 16);
        Knob.WATCHDOG.set(1);
        Knob.LARGEST_LAUNCH.set(0);

        Pictures.assertIdentical(unpaced, Pictures.render(SCENE, options(Backend.CUDA), settings));
        assertThat(Knob.LARGEST_LAUNCH.get()).isEqualTo(64 * 32 * 16 / 2);
    }

    @Test
    void aMeshThatBendsIsWarnedOfOnceAlsoIfAnEditAddsIt() {
        Instance figure = Rigs.bending(SceneObject.of("figure", Interiors.FIGURE, Interiors.CLAY), 40, 0.3f);
        RendererOptions.Builder options =
                options(Backend.CUDA).geometry(Geometry.NEURAL).training(Pictures.training(4, 9, 20, 128));
        try (Renderer renderer = Pictures.renderer(SCENE, options, listener)) {
            assertThat(listener.warnings).isEmpty();
            renderer.update(lit().add(figure).build(), listener);
            renderer.update(lit().add(figure).add(Instance.of(BALL)).build(), listener);
        }
        assertThat(listener.warnings)
                .filteredOn(text -> text.startsWith("only the CPU bends models"))
                .hasSize(1);
    }

    @Test
    void whatStaysOnTheCpuIsSaidOnce() {
        Scene grounded = lit().add(Instance.of(BALL))
                .ground(new Ground(Ground.Kind.MATTE, -1))
                .build();
        try (Renderer renderer =
                Pictures.renderer(grounded, options(Backend.CUDA).primary(Primary.AUTO), listener)) {
            for (int call = 0; call < 2; call++) {
                renderer.closestHits(Rays.of(0, 0, 5, 0, 0, -1), 0, listener);
            }
        }
        assertThat(listener.notes)
                .containsExactly(
                        "rasterizing in Java, because the ground is hidden from below",
                        "ray queries against a scene run on the CPU");
    }

    @Test
    void pilotPathsAndDenoisingAreNotedOnceAndOnlyBesideAGpu() {
        RenderSettings settings = Pictures.small(2).size(8, 8).denoise(true).build();
        for (Backend backend : List.of(Backend.CPU, Backend.CUDA)) {
            try (Renderer renderer = Pictures.renderer(SCENE, options(backend), listener)) {
                assertThat(listener.notes).isEmpty();
                renderer.render(settings, listener);
                renderer.render(settings, listener);
            }
        }
        assertThat(listener.notes)
                .containsExactly(
                        "pilot paths, which find where the light comes from, are traced on the CPU",
                        "pictures are denoised on the CPU");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "NOW | meshes are planned, and the models of their surfaces trained, on the CPU",
                "BACKGROUND | training in the background runs on the CPU"
            })
    void planningIsNoted(TrainingTime time, String note) {
        Scene scene = lit().add(Instance.of(SceneObject.of("figure", Interiors.FIGURE, Interiors.CLAY)))
                .build();
        RendererOptions.Builder options = RendererOptions.builder()
                .cache(null)
                .backend(Backend.CUDA)
                .primary(Primary.JAVA)
                .trainingTime(time);
        Pictures.renderer(scene, options, listener).close();
        assertThat(listener.notes).containsExactly(note);
    }

    @Test
    void rasterizingSplatsIsNoted() {
        Scene scene = lit().add(Instance.of(SceneObject.of("cloud", TestSplats.sphere(100))))
                .build();
        Pictures.renderer(scene, options(Backend.CUDA), listener).close();
        assertThat(listener.notes).containsExactly("splats are culled and rasterized on the CPU");
    }

    private static void assertAlike(Image expected, Image found) {
        assertThat(found.toArray()).containsExactly(expected.toArray(), within(2e-3f));
    }

    private static Scene.Builder lit() {
        return Pictures.underSky(Rgb.gray(0.5f), Pictures.camera(0, 0, 5, 30))
                .add(new Light.Directional(new Vector3d(-1, -1, -1), Rgb.gray(2)));
    }

    private RendererOptions.Builder options(Backend backend) {
        return Pictures.options(Geometry.EXACT).cache(cache).backend(backend).primary(Primary.JAVA);
    }
}
