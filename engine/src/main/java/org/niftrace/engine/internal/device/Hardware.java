package org.niftrace.engine.internal.device;

import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicBoolean;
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
    /** An automatically chosen GPU runs its self-check until that has passed once in this process. */
    private static final AtomicBoolean GPU_PASSED_CHECK = new AtomicBoolean();

    private final Resources resources;
    private final Workers workers;
    private final boolean mayFallBack;
    private final ProgressListener listener;
    private @Nullable Gpu gpu;
    private boolean convolvesOnGpu = true;

    private Hardware(Resources resources, Backend backend, int threads, ProgressListener listener) {
        this.resources = resources;
        this.listener = listener;
        workers = resources.own(new Workers(threads), Workers::close);
        mayFallBack = backend == Backend.AUTO;
        resources.onClose(this::releaseGpu);
        if (backend == Backend.CUDA) {
            gpu = openGpu();
        } else if (backend == Backend.AUTO) {
            gpu = gpuIfAny();
            checkGpuOnce();
        }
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

    /**
     * Opens the GPU.
     *
     * @throws BadInputException with the reason, if there is none that can be used
     */
    public static Gpu openGpu() {
        return ServiceLoader.load(Gpu.Driver.class, Gpu.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new BadInputException("CUDA needs niftrace-cuda, which is not on the class path"))
                .open();
    }

    public Workers workers() {
        return workers;
    }

    /** The back end that {@link #choose} currently uses: never {@link Backend#AUTO}. */
    public Backend backend() {
        return gpu == null ? Backend.CPU : Backend.CUDA;
    }

    /** Runs on the GPU if there is one. If an automatically chosen GPU fails, falls back to the CPU for good. */
    public <T> T choose(Function<Gpu, T> onGpu, Supplier<T> onCpu) {
        if (gpu != null) {
            try {
                return onGpu.apply(gpu);
            } catch (DeviceException failure) {
                if (!mayFallBack) {
                    throw failure;
                }
                leaveGpu(String.valueOf(failure.getMessage()));
            }
        }
        return onCpu.get();
    }

    /** Switches to the CPU for good, and warns with the reason if a GPU was in use. */
    public void leaveGpu(String reason) {
        if (gpu != null) {
            listener.warning("using the CPU, because " + reason);
            releaseGpu();
        }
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

    private void checkGpuOnce() {
        if (!GPU_PASSED_CHECK.get() && choose(this::passesCheck, () -> false)) {
            GPU_PASSED_CHECK.set(true);
        }
    }

    private boolean passesCheck(Gpu device) {
        device.check(workers);
        return true;
    }

    private static @Nullable Gpu gpuIfAny() {
        try {
            return openGpu();
        } catch (BadInputException none) {
            return null;
        }
    }

    private void releaseGpu() {
        if (gpu != null) {
            gpu.close();
            gpu = null;
        }
    }
}
