package org.niftrace.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.device.TrialScene;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.wavefront.internal.Gpu;
import org.niftrace.wavefront.internal.PictureError;

/** The {@link Doctor}'s trials. All back ends get one model and the same random numbers, so only rounding may differ. */
final class BackendTrials {
    private static final TrainingSettings TRAINING = TrainingSettings.builder(Preset.DEFAULT)
            .voxels(8)
            .hashBits(12)
            .steps(150)
            .batch(1024)
            .build();
    private static final RenderSettings COMPARED =
            RenderSettings.builder().size(64, 48).samples(4).bounces(3).build();
    private static final RenderSettings TIMED = COMPARED.toBuilder()
            .size(192, 144)
            .samples(4096)
            .timeLimit(Duration.ofSeconds(1))
            .build();

    /** An untrained model gets over a third of its rays wrong. */
    private static final double MAX_WRONG_RAYS = 0.1;

    /** Mean absolute differences, relative to the brightness: of a briefly trained model from its mesh, and of rounding. */
    private static final double MAX_MODEL_ERROR = 0.08;

    private static final double MAX_ROUNDING_ERROR = 0.01;

    /** A picture, and what trials call it. */
    private record Reference(String name, Image image, double maxError) {}

    private final ProgressListener listener;
    private final List<Doctor.Trial> trials = new ArrayList<>();
    private final SceneObject subject = TrialScene.subject();

    /** The trials' renderers would repeat what the components have said. */
    private final ProgressListener quiet = new ProgressListener() {
        @Override
        public boolean isCancelled() {
            return listener.isCancelled();
        }
    };

    BackendTrials(ProgressListener listener) {
        this.listener = listener;
    }

    List<Doctor.Trial> run() {
        boolean hasCuda = Machine.find(this::openGpu).usable();
        boolean hasOpenGl = Machine.openGl().usable();
        Optional<Model> model = train("CPU, training", Backend.CPU);
        if (hasCuda) {
            train("CUDA, training", Backend.CUDA);
        }
        model.ifPresent(trained ->
                withFileOf(trained, file -> renderAll(TrialScene.around(subject.withModel(file)), hasCuda, hasOpenGl)));
        return List.copyOf(trials);
    }

    private void renderAll(Scene scene, boolean hasCuda, boolean hasOpenGl) {
        Image exact = render(
                        "CPU, exact", scene, options(Backend.CPU, Primary.JAVA).geometry(Geometry.EXACT), null)
                .orElse(null);
        Image neural = exact == null
                ? null
                : render(
                                "CPU",
                                scene,
                                options(Backend.CPU, Primary.JAVA),
                                new Reference("exact", exact, MAX_MODEL_ERROR))
                        .orElse(null);
        if (exact == null || neural == null) {
            return;
        }
        Reference cpu = new Reference("the CPU", neural, MAX_ROUNDING_ERROR);
        if (hasOpenGl) {
            render("CPU, OpenGL", scene, options(Backend.CPU, Primary.GL), cpu);
        }
        if (hasCuda) {
            render(
                    "CUDA, exact",
                    scene,
                    options(Backend.CUDA, Primary.JAVA).geometry(Geometry.EXACT),
                    new Reference("the CPU", exact, MAX_ROUNDING_ERROR));
            render("CUDA", scene, options(Backend.CUDA, Primary.JAVA), cpu);
        }
        if (hasCuda && hasOpenGl) {
            render("CUDA, OpenGL", scene, options(Backend.CUDA, Primary.GL), cpu);
        }
    }

    private Optional<Model> train(String name, Backend backend) {
        return attempt(name, () -> {
            long start = System.nanoTime();
            Model model = Model.train(subject, TRAINING, backend, Machine.threads(), quiet);
            double perSecond = 1e9 * TRAINING.steps() * TRAINING.batch() / (System.nanoTime() - start);
            double wrong = model.accuracy().wrongShare();
            trials.add(new Doctor.Trial(
                    name, wrong <= MAX_WRONG_RAYS, percent(wrong) + " of the model's rays are wrong", perSecond));
            return model;
        });
    }

    private Optional<Image> render(
            String name, Scene scene, RendererOptions.Builder options, @Nullable Reference reference) {
        return attempt(name, () -> {
            try (Renderer renderer = Renderer.create(scene, options.build(), quiet)) {
                Image image = renderer.render(COMPARED, quiet).image();
                Rendering timed = renderer.render(TIMED, quiet);
                double perSecond = 1e9 * timed.rays() / timed.renderTime().toNanos();
                double error =
                        reference == null ? 0 : PictureError.relative(reference.image.toArray(), image.toArray());
                trials.add(
                        reference == null
                                ? new Doctor.Trial(name, true, "the reference", perSecond)
                                : new Doctor.Trial(
                                        name,
                                        error <= reference.maxError,
                                        percent(error) + " from " + reference.name,
                                        perSecond));
                return image;
            }
        });
    }

    private <T> Optional<T> attempt(String name, Supplier<T> trial) {
        Progress progress = new Progress(listener, "Trying " + name, 1);
        try {
            return Optional.of(trial.get());
        } catch (BadInputException | DeviceException failure) {
            trials.add(new Doctor.Trial(name, false, String.valueOf(failure.getMessage()), 0));
            return Optional.empty();
        } finally {
            progress.finish();
        }
    }

    private String openGpu() {
        try (Gpu gpu = Hardware.driver().open(listener)) {
            return gpu.description();
        }
    }

    private static RendererOptions.Builder options(Backend backend, Primary primary) {
        return RendererOptions.builder().cache(null).backend(backend).primary(primary);
    }

    private static void withFileOf(Model model, Consumer<Path> use) {
        try {
            Path file = Files.createTempFile("niftrace-doctor", "." + Model.EXTENSION);
            try {
                model.save(file);
                use.accept(file);
            } finally {
                Files.deleteIfExists(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot write a temporary file: " + failure.getMessage(), failure);
        }
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f %%", 100 * share);
    }
}
