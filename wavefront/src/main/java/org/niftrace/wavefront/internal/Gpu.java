package org.niftrace.wavefront.internal;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Optimizer;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * A GPU that is ready for work. Closing it frees all that it made. Any method may throw a {@link DeviceException}.
 */
public interface Gpu extends Optimizer.Factory, AutoCloseable {
    /** What a back end's module offers to {@link java.util.ServiceLoader}. */
    interface Driver {
        /**
         * Opens the first GPU that can run the kernels.
         *
         * @throws BadInputException with the reason, if there is none
         */
        Gpu open();
    }

    /** Its name and size, for people to read. */
    String description();

    /** Trains and renders something tiny, and throws unless the CPU agrees with the results. */
    void check(Workers workers);

    /**
     * The renderer has to be closed before the rasterizer's context. Without a rasterizer, it traces the camera's rays.
     */
    FrameRenderer renderer(TracedScene scene, @Nullable Rasterizer rasterizer, Workers workers);

    BatchTracer tracer(NeuralModel model);

    BatchTracer tracer(Mesh mesh, Workers workers);

    @Override
    void close();
}
