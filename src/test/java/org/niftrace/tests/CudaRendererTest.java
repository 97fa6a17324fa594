package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Backend;
import org.niftrace.api.Intersector;
import org.niftrace.api.Machine;
import org.niftrace.api.Model;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn.Knob;
import org.niftrace.lsnif.TrainingSettings;

/** How the CUDA back end deals with crowds, small memory, OpenGL and failures. */
@OnGpu
@Slow
class CudaRendererTest {
    private static final TrainingSettings TINY = Pictures.training(4, 9, 60, 512);
    private static final Scene FEW = crowd(2, 3);

    @TempDir
    static Path cache;

    @BeforeAll
    static void trainOnTheCpu() {
        Pictures.renderer(FEW, options(Backend.CPU)).close();
    }

    /** The GPU's first use in a process runs its self-check, whose calls the tests must not count. */
    @BeforeEach
    void passTheSelfCheck() {
        Intersector.of(TestMeshes.quad(), Backend.CUDA, 1, ProgressListener.NONE)
                .close();
    }

    @Test
    @Slow
    void manyModelsInNestedBoxesTakeRoundsAndLoseNoPair() {
        // More models than a warp has lanes, and a list that holds two of a ray's seventy pairs.
        Scene scene = crowd(35, 70);
        // In so small a picture, one path that diverges in half precision exceeds the limit. This seed has none.
        RenderSettings.Builder settings =
                RenderSettings.builder().size(12, 12).samples(2).bounces(2).seed(1);
        Image onGpu = Pictures.render(scene, options(Backend.CUDA), settings);
        assertAlike(Pictures.render(scene, options(Backend.CPU), settings), onGpu);

        // In another order of the threads, other rays find the list full.
        Knob.SEED.set(77);
        Pictures.assertIdentical(onGpu, Pictures.render(scene, options(Backend.CUDA), settings));
    }

    @Test
    @Slow
    void smallMemoryMeansSmallTilesAndTheSamePicture() {
        Knob.LAUNCHES.set(0);
        Image roomy = render(options(Backend.CUDA));
        long launches = Knob.LAUNCHES.get();
        Knob.MEMORY.set(500_000);
        Pictures.assertIdentical(roomy, render(options(Backend.CUDA)));
        assertThat(Knob.LAUNCHES.get()).isGreaterThan(5 * launches);
    }

    @Test
    void aSceneWithoutObjectsShowsItsSky() {
        Scene sky = Scene.builder()
                .environment(Environment.uniform(Rgb.gray(0.25f)))
                .build();
        assertThat(Pictures.pixels(sky, options(Backend.CUDA), Pictures.small(1)))
                .containsOnly(0.25f);
    }

    @Test
    void openGlsTextureIsReadInPlaceAndTheHostSeesOnlyCountersAndTheImage() {
        Requirements.require(Machine.openGl().usable(), "OpenGL is not usable");
        try (Renderer renderer = Pictures.renderer(FEW, options(Backend.CUDA).primary(Primary.AUTO))) {
            assertThat(renderer.primary()).isEqualTo(Primary.GL);
            assertAlike(render(options(Backend.CPU).primary(Primary.GL)), Pictures.render(renderer, Pictures.small(7)));
            Knob.BYTES_UPLOADED.set(0);
            Knob.BYTES_DOWNLOADED.set(0);
            renderer.render(Pictures.small(7).build());
            assertThat(Knob.SURFACES.get()).isPositive();
            assertThat(Knob.BYTES_UPLOADED.get()).isZero();
            assertThat(Knob.BYTES_DOWNLOADED.get() - 32 * 32 * 3 * Double.BYTES).isBetween(4L, 500L);
        }
    }

    @Test
    void withoutInteropTheHitsAreUploaded() {
        Requirements.require(Machine.openGl().usable(), "OpenGL is not usable");
        Image shared = render(options(Backend.CUDA).primary(Primary.GL));
        Knob.INTEROP.set(0);
        Knob.SURFACES.set(0);
        Pictures.assertIdentical(shared, render(options(Backend.CUDA).primary(Primary.GL)));
        assertThat(Knob.SURFACES.get()).isZero();
    }

    @Test
    void uploadedHitsTakeOneCopyForEachOfTheRasterizersArrays() {
        try (Renderer renderer = Pictures.renderer(FEW, options(Backend.CUDA))) {
            RenderSettings.Builder settings = Pictures.small(1).size(320, 240).bounces(0);
            Pictures.render(renderer, Pictures.small(1));
            Knob.UPLOADS.set(0);
            Knob.BYTES_UPLOADED.set(0);
            Pictures.render(renderer, settings);

            assertThat(Knob.UPLOADS.get()).isEqualTo(4);
            assertThat(Knob.BYTES_UPLOADED.get()).isEqualTo(320 * 240 * 16);
        }
    }

    @Test
    @Slow
    void anyFailedCallOfARenderGivesAnErrorAndLeavesNothing() {
        RenderSettings.Builder least =
                RenderSettings.builder().size(4, 4).samples(1).bounces(1);
        assertEachFailureIsReported(
                Knob.CALLS, Knob.FAILING_CALL, () -> Pictures.render(FEW, options(Backend.CUDA), least));
        assertEachFailureIsReported(
                Knob.LAUNCHES, Knob.FAULTING_LAUNCH, () -> Pictures.render(FEW, options(Backend.CUDA), least));
    }

    @Test
    @Slow
    void anyFailedLaunchOfATrainingGivesAnErrorAndLeavesNothing() {
        TrainingSettings twoSteps = Pictures.training(2, 8, 2, 64);
        assertEachFailureIsReported(
                Knob.LAUNCHES,
                Knob.FAULTING_LAUNCH,
                () -> Model.train(FEW.objects().get(0), twoSteps, Backend.CUDA, 1, ProgressListener.NONE));
    }

    @Test
    void aSceneThatDoesNotFitIsAnErrorOrElseGoesToTheCpu() {
        try (Renderer fits = Pictures.renderer(FEW, options(Backend.AUTO))) {
            assertThat(fits.backend()).isEqualTo(Backend.CUDA);
        }
        Knob.MEMORY.set(20_000);
        assertThatThrownBy(() -> render(options(Backend.CUDA)))
                .isInstanceOf(DeviceException.class)
                .hasMessageEndingWith("the GPU is out of memory");
        RecordingListener listener = new RecordingListener();
        try (Renderer renderer = Pictures.renderer(FEW, options(Backend.AUTO), listener)) {
            assertThat(renderer.backend()).isEqualTo(Backend.CPU);
            assertThat(listener.warnings).singleElement().asString().contains("using the CPU", "out of memory");
        }
    }

    private static void assertEachFailureIsReported(Knob counter, Knob failing, Runnable work) {
        counter.set(0);
        work.run();
        long count = counter.get();
        assertThat(count).isGreaterThan(5);
        for (long number = 0; number < count; number++) {
            counter.set(0);
            failing.set(number);
            assertThatThrownBy(work::run, "%s %d", failing, number)
                    .isInstanceOfAny(DeviceException.class, BadInputException.class)
                    .hasMessageStartingWith("CUDA could not");
            assertThat(Knob.CONTEXTS.get() + Knob.BYTES_IN_USE.get()).isZero();
            // Memory that a failed cuMemFree leaks is freed with the context.
            assertThat(Knob.LEAKS.get()).isLessThanOrEqualTo(1);
            Knob.LEAKS.set(0);
        }
        failing.set(-1);
    }

    private static void assertAlike(Image expected, Image found) {
        assertThat(Pictures.flip(expected, found)).isLessThan(0.003);
    }

    private static Image render(RendererOptions.Builder options) {
        return Pictures.render(FEW, options, Pictures.small(7));
    }

    private static RendererOptions.Builder options(Backend backend) {
        return RendererOptions.builder()
                .neuralThreshold(0)
                .training(TINY)
                .cache(cache)
                .backend(backend)
                .primary(Primary.JAVA);
    }

    /** Sparse heaps of triangles, all in one place. */
    private static Scene crowd(int objects, int instances) {
        List<SceneObject> heaps = IntStream.range(0, objects)
                .mapToObj(seed -> SceneObject.of("heap", TestMeshes.soup(3, 0.6f, seed), Material.DEFAULT))
                .toList();
        Scene.Builder scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 4, 30));
        for (int number = 0; number < instances; number++) {
            scene.add(Instance.of(heaps.get(number % objects), new Matrix4d().rotateXYZ(number, 2 * number, 0)));
        }
        return scene.build();
    }
}
