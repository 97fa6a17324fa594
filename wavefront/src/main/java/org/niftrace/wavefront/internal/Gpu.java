package org.niftrace.wavefront.internal;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Optimizer;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * A GPU that is ready for work. Closing it frees all that it made. Any method may throw a {@link DeviceException}.
 */
public interface Gpu extends Optimizer.Factory, AutoCloseable {
    /**
     * What a back end's module offers to {@link java.util.ServiceLoader}. Where something is missing or does not work, a
     * method throws a {@link BadInputException} that says why, and what to install.
     */
    interface Driver {
        /** Opens the first GPU that can run the kernels. The listener is told if that takes long. */
        Gpu open(ProgressListener listener);

        /** Whether the machine has a card of this make that the user has not hidden, usable or not. It never throws. */
        boolean hasCard();

        String describeDriver();

        String describeCards();

        String describeKernels();

        /** The library that convolves. */
        String describeCudnn();
    }

    /** Its name and size, for people to read. */
    String description();

    /** Trains and renders something tiny, and throws unless the CPU agrees with the results. */
    void check(Workers workers);

    /** Its number among the CUDA devices, by which EGL knows it too. */
    int ordinal();

    /**
     * Renders something tiny from the G-buffer of a context that no rasterizer needs yet, and throws unless the CPU agrees.
     *
     * @return false, without rendering, if it cannot read that context's textures in place
     */
    boolean checkInterop(GlContext context, Workers workers);

    /**
     * The renderer has to be closed before the rasterizer's context. Without a rasterizer, it traces the camera's rays.
     */
    FrameRenderer renderer(TracedScene scene, @Nullable Rasterizer rasterizer, Workers workers);

    BatchTracer tracer(NeuralModel model);

    BatchTracer tracer(Mesh mesh, Workers workers);

    @Override
    void close();
}
