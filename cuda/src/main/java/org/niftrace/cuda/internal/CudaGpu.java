package org.niftrace.cuda.internal;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.scene.Mesh;
import org.niftrace.cuda.internal.driver.Cudnn;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Optimizer;
import org.niftrace.lsnif.internal.training.TrainingJob;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.Gpu;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** An NVIDIA GPU. */
final class CudaGpu implements Gpu, Convolver.Source {
    private final Device device;
    private final Resources resources = new Resources();
    private @Nullable Convolver convolver;

    CudaGpu(Device device) {
        this.device = resources.own(device, Device::close);
    }

    @Override
    public String description() {
        return device.description();
    }

    @Override
    public void check(Workers workers) {
        SelfCheck.run(this, workers);
    }

    @Override
    public int ordinal() {
        return device.ordinal();
    }

    @Override
    public boolean checkInterop(GlContext context, Workers workers) {
        return SelfCheck.runWithOpenGl(
                this, rasterizer -> GBufferSource.canShare(device, rasterizer), context, workers);
    }

    @Override
    public Optimizer start(TrainingJob job, Workers workers) {
        return Resources.handOver(own -> new CudaOptimizer(device, job, workers, own));
    }

    @Override
    public FrameRenderer renderer(TracedScene scene, @Nullable Rasterizer rasterizer, Workers workers) {
        return Resources.handOver(own -> new CudaRenderer(device, scene, rasterizer, workers, own));
    }

    @Override
    public Convolver convolver() {
        if (convolver == null) {
            Convolver dense = new DenseConvolver(resources.own(Cudnn.open(device), Cudnn::close));
            ConvolverCheck.run(dense);
            convolver = dense;
        }
        return convolver;
    }

    @Override
    public BatchTracer tracer(NeuralModel model) {
        return CudaQueries.of(model, device, resources.own(new Memory(device), Memory::close));
    }

    @Override
    public BatchTracer tracer(Mesh mesh, Workers workers) {
        return CudaQueries.of(mesh, device, resources.own(new Memory(device), Memory::close), workers);
    }

    @Override
    public void close() {
        resources.close();
    }
}
