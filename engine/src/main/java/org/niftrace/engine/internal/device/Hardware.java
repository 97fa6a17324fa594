package org.niftrace.engine.internal.device;

import java.util.HashSet;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.options.RendererConfig.Backend;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Trainer;
import org.niftrace.splats.internal.trace.SplatModels;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.wavefront.internal.Gpu;

/** The threads, and perhaps the GPU, that one renderer, training or intersector works with. */
public final class Hardware implements AutoCloseable {
    /** A GPU runs its self-check until that has passed once in this process. */
    private static final AtomicBoolean GPU_PASSED_CHECK = new AtomicBoolean();

    private final Resources resources;
    private final Workers workers;
    private final boolean mayFallBack;
    private final ProgressListener listener;
    private final OpenGlChoice openGl = new OpenGlChoice(this);
    private final Set<String> messages = new HashSet<>();
    private @Nullable Gpu gpu;
    private boolean convolvesOnGpu = true;
    private Runnable beforeLeavingGpu = () -> {};

    private Hardware(Resources resources, Backend backend, int threads, ProgressListener listener) {
        this.resources = resources;
        this.listener = listener;
        workers = resources.own(new Workers(threads), Workers::close);
        mayFallBack = backend == Backend.AUTO;
        resources.onClose(this::releaseGpu);
        if (backend == Backend.CUDA) {
            gpu = driver().open(listener);
        } else if (backend == Backend.AUTO) {
            gpu = gpuIfAny();
        }
        checkGpuOnce();
    }

    /**
     * Starts the threads, and opens the GPU if the back end has one.
     *
     * @throws BadInputException if CUDA is asked for and cannot be used
     */
    public static Hardware open(Backend backend, int threads, ProgressListener listener) {
        Simd.warnIfUnavailable(listener);
        return Resources.handOver(resources -> new Hardware(resources, backend, threads, listener));
    }

    public static Hardware open(RendererConfig config, ProgressListener listener) {
        return open(config.backend(), config.threads(), listener);
    }

    /** Throws a {@link BadInputException} if the program was put together without the CUDA back end. */
    public static Gpu.Driver driver() {
        return findDriver()
                .orElseThrow(() -> new BadInputException("CUDA needs niftrace-cuda, which is not on the class path"));
    }

    /** Whether the machine has a card for the CUDA back end, usable or not. */
    public static boolean hasCard() {
        return findDriver().filter(Gpu.Driver::hasCard).isPresent();
    }

    public Workers workers() {
        return workers;
    }

    public OpenGlChoice openGl() {
        return openGl;
    }

    /** The back end that {@link #choose} currently uses: never {@link Backend#AUTO}. */
    public Backend backend() {
        return gpu == null ? Backend.CPU : Backend.CUDA;
    }

    /** Runs on the GPU if there is one. If an automatically chosen GPU fails, falls back to the CPU for good. */
    public <T> T choose(Function<Gpu, T> onGpu, Supplier<T> onCpu) {
        return choose(onGpu, onCpu, listener);
    }

    /** As {@link #choose(Function, Supplier)}, in a later call that has a listener of its own. */
    public <T> T choose(Function<Gpu, T> onGpu, Supplier<T> onCpu, ProgressListener told) {
        if (gpu != null) {
            try {
                return onGpu.apply(gpu);
            } catch (DeviceException failure) {
                fallBack(failure, told);
            }
        }
        return onCpu.get();
    }

    /** Leaves an automatically chosen GPU after its failure. If the GPU was asked for, or has been left, it throws the failure. */
    public void fallBack(DeviceException failure, ProgressListener told) {
        if (!mayFallBack || gpu == null) {
            throw failure;
        }
        leaveGpu(String.valueOf(failure.getMessage()), told);
    }

    /** Switches to the CPU for good, and warns with the reason if a GPU was in use. */
    public void leaveGpu(String reason) {
        leaveGpu(reason, listener);
    }

    /** As {@link #leaveGpu(String)}, in a later call that has a listener of its own. */
    public void leaveGpu(String reason, ProgressListener told) {
        if (gpu != null) {
            told.warning("using the CPU, because " + reason);
            try (Resources remains = new Resources()) {
                remains.onClose(this::releaseGpu);
                remains.onClose(beforeLeavingGpu);
            } catch (DeviceException sameFailure) {
                // A GPU that has failed may also refuse to free what it holds, and the CPU needs none of that.
            }
        }
    }

    /** Gives a message to a listener's method, unless it has been given before. Edits and frames would repeat it. */
    public void tellOnce(Consumer<String> method, String message) {
        if (messages.add(message)) {
            method.accept(message);
        }
    }

    /** Says once what the CPU does although there is a GPU. */
    public void noteIfOnGpu(ProgressListener told, String message) {
        if (gpu != null) {
            tellOnce(told::note, message);
        }
    }

    /** Sets what frees the caller's things on the GPU, whichever work leaves it. */
    public void beforeLeavingGpu(Runnable release) {
        beforeLeavingGpu = release;
    }

    /** Runs with the GPU's convolver, or falls back to the CPU's. A fallback leaves the GPU open for other work. */
    public <T> T convolve(Function<Convolver, T> work) {
        if (gpu instanceof Convolver.Source source && convolvesOnGpu) {
            try {
                return work.apply(source.convolver());
            } catch (UnsupportedOperationException | DeviceException failure) {
                if (failure instanceof DeviceException && !mayFallBack) {
                    throw failure;
                }
                listener.warning("convolving on the CPU, because " + failure.getMessage());
                convolvesOnGpu = false;
            }
        }
        return work.apply(Convolver.CPU);
    }

    /** Trains one ray model for a whole object. */
    public NeuralModel train(SceneObject object, TrainingSettings settings, ProgressListener progress) {
        if (object.hasSplats()) {
            noteIfOnGpu(listener, "the models of splats are trained on the CPU");
            return SplatModels.train(object, settings, workers, progress);
        }
        return choose(
                device -> Trainer.train(object, settings, device, workers, progress),
                () -> Trainer.train(object, settings, workers, progress));
    }

    @Override
    public void close() {
        resources.close();
    }

    @Nullable
    Gpu gpu() {
        return gpu;
    }

    /** A GPU that was asked for is used even if it fails. */
    private void checkGpuOnce() {
        if (gpu == null || GPU_PASSED_CHECK.get()) {
            return;
        }
        try {
            gpu.check(workers);
            GPU_PASSED_CHECK.set(true);
        } catch (DeviceException failure) {
            if (mayFallBack) {
                fallBack(failure, listener);
            } else {
                listener.warning("the results may be wrong, because " + failure.getMessage());
            }
        }
    }

    private static Optional<Gpu.Driver> findDriver() {
        return ServiceLoader.load(Gpu.Driver.class, Gpu.class.getClassLoader()).findFirst();
    }

    private @Nullable Gpu gpuIfAny() {
        Gpu.Driver driver = findDriver().orElse(null);
        try {
            return driver == null ? null : driver.open(listener);
        } catch (BadInputException unusable) {
            if (hasCard()) {
                listener.warning("using the CPU, because " + unusable.getMessage());
            }
            return null;
        }
    }

    private void releaseGpu() {
        Gpu closing = gpu;
        gpu = null;
        if (closing != null) {
            closing.close();
        }
    }
}
