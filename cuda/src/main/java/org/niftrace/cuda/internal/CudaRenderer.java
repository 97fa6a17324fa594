package org.niftrace.cuda.internal;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.layout.WarpWork;
import org.niftrace.cuda.internal.upload.StageUploader;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.Stage;
import org.niftrace.wavefront.internal.film.Film;

/** Renders on the device. What does not move is uploaded once, and the rest for each frame that moves it. */
final class CudaRenderer implements FrameRenderer {
    private final Device device;
    private final Resources resources;
    private final GBufferSource gBuffers;
    private final StageUploader uploader;
    private final int bytesPerWarp;
    private final long modelBytes;

    CudaRenderer(Device device, Stage stage, @Nullable Rasterizer rasterizer, Workers workers, Resources resources) {
        this.device = device;
        this.resources = resources;
        uploader = new StageUploader(device, stage, rasterizer != null, workers, resources);
        // Now, so that a scene which does not fit shows while the CPU can still take over.
        uploader.upload(stage);
        gBuffers = new GBufferSource(device, rasterizer, resources);
        bytesPerWarp = stage.traced().models().stream()
                .mapToInt(model -> WarpWork.tracingBytes(model.geometry().architecture()))
                .max()
                .orElse(0);
        modelBytes = stage.traced().modelBytes();
    }

    @Override
    public Exposure begin(Stage stage, FrameSpec frame, Film film) {
        StageUploader.Uploaded uploaded = uploader.upload(stage);
        return Resources.handOver(own -> new CudaExposure(device, uploaded, bytesPerWarp, gBuffers, frame, film, own));
    }

    @Override
    public long accelerationBytes() {
        return uploader.bvhBytes() + modelBytes;
    }

    @Override
    public void close() {
        resources.close();
    }
}
