package org.niftrace.cli.internal.view;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Geometry;
import org.niftrace.api.PictureListener;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.TrainingTime;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Scene;

/** Renders what the controls say: first a draft that is quick enough to follow a hand, then the full picture, until they change. */
final class RenderLoop implements AutoCloseable {
    private static final double DRAFT_SECONDS = 0.04;
    private static final int MIN_DRAFT_PIXELS = 96 * 54;
    private static final int DRAFT_BOUNCES = 3;
    private static final int SECOND_DRAFT_GROWTH = 4;
    private static final int SECOND_DRAFT_SAMPLES = 4;

    /** With fewer samples, the full picture is worse than the second draft. */
    private static final int MIN_SHOWN_SAMPLES = 2;

    /** The full picture starts once the controls have rested for this long. */
    private static final Duration REST = Duration.ofMillis(150);

    private static final Duration POLL = Duration.ofMillis(200);
    private static final int FIRST_DIFFERENCE_SAMPLES = 4;

    /** Where the controls come from. */
    interface Input {
        Controls controls();

        /** Waits until the controls need other samples than {@code seen}, and returns whether they do. */
        boolean awaitChange(Controls seen, Duration patience) throws InterruptedException;
    }

    private final ViewStart start;
    private final EditedScene scenes;
    private final Input input;
    private final Screen screen;
    private final Status status;
    private final Map<Geometry, Renderer> renderers = new ConcurrentHashMap<>();
    private double draftPixels = 4 * MIN_DRAFT_PIXELS;
    private volatile @Nullable PickBuffer picks;
    private volatile float automaticExposure;

    /** The controls whose picture is finished or has failed; null while the loop works. */
    private volatile @Nullable Controls finished;

    RenderLoop(ViewStart start, EditedScene scenes, Input input, Screen screen, Status status) {
        this.start = start;
        this.scenes = scenes;
        this.input = input;
        this.screen = screen;
        this.status = status;
    }

    /** Ends only when its thread is interrupted. A failure is shown, and the next change of the controls tries again. */
    void run() throws InterruptedException {
        Controls drafted = null;
        while (true) {
            Controls controls = input.controls();
            finished = null;
            try {
                Scene scene = scenes.with(controls);
                Renderer renderer = rendererFor(controls.sampling().mode(), scene);
                if (drafted == null || !controls.rendersAs(drafted)) {
                    drafted = controls;
                    draft(renderer, controls);
                    if (input.awaitChange(controls, REST)) {
                        continue;
                    }
                    secondDraft(renderer, controls);
                }
                refine(renderer, scene, controls);
                status.enter(Status.Phase.DONE, "");
            } catch (CancellationException outdated) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                continue;
            } catch (RuntimeException | OutOfMemoryError failure) {
                status.enter(Status.Phase.FAILED, describe(failure));
                close();
            }
            finished = controls;
            while (!input.awaitChange(controls, POLL) && !hasNewModels(controls)) {
                // Nothing is rendered while nothing changes.
            }
        }
    }

    /** Empty until the camera has come to rest once. */
    Optional<PickBuffer> picks() {
        return Optional.ofNullable(picks);
    }

    /** Whether it has nothing left to do for these controls. */
    boolean isUpToDate(Controls controls) {
        Controls last = finished;
        return last != null && last.rendersAs(controls) && !hasNewModels(controls);
    }

    float automaticExposure() {
        return automaticExposure;
    }

    OptionalDouble trainingProgress() {
        Renderer neural = renderers.get(Geometry.NEURAL);
        return neural == null ? OptionalDouble.empty() : neural.trainingProgress();
    }

    @Override
    public void close() {
        renderers.values().forEach(Renderer::close);
        renderers.clear();
    }

    private Renderer rendererFor(Controls.Mode mode, Scene scene) {
        if (mode == Controls.Mode.NEURAL) {
            // The exact renderer's BVHs would take the memory that the models save.
            Optional.ofNullable(renderers.remove(Geometry.EXACT)).ifPresent(Renderer::close);
        }
        return rendererOf(mode == Controls.Mode.EXACT ? Geometry.EXACT : Geometry.NEURAL, scene);
    }

    private Renderer rendererOf(Geometry geometry, Scene scene) {
        Renderer renderer = renderers.get(geometry);
        if (renderer != null) {
            renderer.update(scene, status);
            return renderer;
        }
        status.enter(Status.Phase.LOADING, "Preparing the geometry");
        RendererOptions options = start.options().toBuilder()
                .geometry(geometry)
                .trainingTime(TrainingTime.BACKGROUND)
                .build();
        Renderer created = Renderer.create(scene, options, status);
        renderers.put(geometry, created);
        return created;
    }

    private void draft(Renderer renderer, Controls controls) {
        RenderSettings settings =
                draftOf(controls, draftPixels).samples(1).denoise(false).build();
        long before = System.nanoTime();
        Rendering draft = renderer.render(settings, status);
        double seconds = (System.nanoTime() - before) / 1e9;
        // Half of the correction, so that the size does not swing.
        draftPixels = Math.max(
                MIN_DRAFT_PIXELS, settings.width() * (double) settings.height() * Math.sqrt(DRAFT_SECONDS / seconds));
        status.enter(Status.Phase.RENDERING, "");
        status.set("samples", 0);
        screen.show(display -> draft.picture(display.toneMapping()));
    }

    /** Renders a larger, denoised draft, which is shown until the full picture is better. */
    private void secondDraft(Renderer renderer, Controls controls) {
        RenderSettings settings = draftOf(controls, SECOND_DRAFT_GROWTH * draftPixels)
                .samples(SECOND_DRAFT_SAMPLES)
                .denoise(true)
                .build();
        Rendering draft = renderer.render(settings, new Watcher(controls));
        screen.show(display -> draft.picture(display.toneMapping()));
    }

    private RenderSettings.Builder draftOf(Controls controls, double pixels) {
        Controls.Sampling sampling = controls.sampling();
        double scale = Math.min(1, Math.sqrt(pixels / sampling.width() / sampling.height()));
        return settingsOf(controls)
                .size(Math.max(1, (int) (scale * sampling.width())), Math.max(1, (int) (scale * sampling.height())))
                .bounces(Math.min(DRAFT_BOUNCES, start.settings().bounces()))
                .draft(true);
    }

    private void refine(Renderer renderer, Scene scene, Controls controls) {
        Controls.Sampling sampling = controls.sampling();
        RenderSettings settings = settingsOf(controls).build();
        status.enter(Status.Phase.RENDERING, "");
        PickBuffer seen = new PickBuffer(
                renderer,
                renderer.camera(settings),
                Math.max(1, sampling.width() / 2),
                Math.max(1, sampling.height() / 2),
                sampling.frame(),
                new Watcher(controls));
        picks = seen;
        // Only now, so that a pick agrees with the figures.
        status.set("bytes", renderer.accelerationBytes());
        status.set("neuralShare", renderer.plan().neuralTriangleShare());
        if (sampling.mode() == Controls.Mode.DIFFERENCE) {
            compare(renderer, rendererOf(Geometry.EXACT, scene), controls);
            return;
        }
        Consumer<Rendering> show = rendering -> {
            report(rendering);
            screen.show(display -> {
                Picture picture = rendering.picture(display.toneMapping());
                return display.showsPlan() ? seen.colored(picture) : picture;
            });
        };
        show.accept(renderer.render(settings, new PictureWatcher(controls, show)));
    }

    /** Both take the same random numbers, so the difference has little noise. */
    private void compare(Renderer neural, Renderer exact, Controls controls) {
        status.enter(Status.Phase.RENDERING, "");
        ProgressListener listener = new Watcher(controls);
        int most = start.settings().samples();
        for (long samples = Math.min(FIRST_DIFFERENCE_SAMPLES, most); ; samples = Math.min(4 * samples, most)) {
            RenderSettings settings =
                    settingsOf(controls).samples((int) samples).denoise(false).build();
            Rendering reference = exact.render(settings, listener);
            Rendering rendering = neural.render(settings, listener);
            ToneMapping tone = controls.toneMapping().resolve(reference.automaticExposure());
            ImageComparison comparison = ImageComparison.of(
                    reference.picture(tone).color(), rendering.picture(tone).color());
            Picture errors = Picture.of(comparison.errorMap());
            report(rendering);
            status.set("flip", comparison.flip());
            screen.show(any -> errors);
            if (samples == most) {
                return;
            }
        }
    }

    private void report(Rendering rendering) {
        automaticExposure = rendering.automaticExposure();
        status.set("samples", rendering.samples());
        status.set("raysPerSecond", rendering.rays() / (rendering.renderTime().toNanos() / 1e9));
    }

    /** Open Image Denoise could not be cancelled. */
    private RenderSettings.Builder settingsOf(Controls controls) {
        Controls.Sampling sampling = controls.sampling();
        return start.settings().toBuilder()
                .size(sampling.width(), sampling.height())
                .frame(sampling.frame())
                .denoiser(Denoiser.BUILTIN)
                .denoise(sampling.denoise());
    }

    private boolean hasNewModels(Controls controls) {
        Renderer neural = renderers.get(Geometry.NEURAL);
        return controls.sampling().mode() != Controls.Mode.EXACT && neural != null && neural.hasNewModels();
    }

    private static String describe(Throwable failure) {
        if (failure instanceof OutOfMemoryError) {
            return "Java ran out of memory. Make the window smaller, or start again with a larger JAVA_OPTS=-Xmx.";
        }
        return failure instanceof BadInputException || failure instanceof DeviceException
                ? String.valueOf(failure.getMessage())
                : "internal error: " + failure;
    }

    /** Cancels work that the controls or a new model have outdated. */
    private class Watcher implements ProgressListener {
        private final Controls controls;

        Watcher(Controls controls) {
            this.controls = controls;
        }

        @Override
        public void warning(String message) {
            status.warning(message);
        }

        @Override
        public boolean isCancelled() {
            return !controls.rendersAs(input.controls()) || hasNewModels(controls);
        }
    }

    private final class PictureWatcher extends Watcher implements PictureListener {
        private final Consumer<Rendering> show;

        PictureWatcher(Controls controls, Consumer<Rendering> show) {
            super(controls);
            this.show = show;
        }

        @Override
        public void picture(Rendering soFar) {
            if (soFar.samples() >= MIN_SHOWN_SAMPLES) {
                show.accept(soFar);
            }
        }
    }
}
