package org.niftrace.cuda.internal;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.layout.WarpWork;
import org.niftrace.cuda.internal.upload.SceneUploader;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.cpu.MovingBvhs;
import org.niftrace.wavefront.internal.cpu.PilotPass;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.scene.GlassBodies;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Renders on the device. Static data is uploaded once, and the rest again whenever it moves. */
final class CudaRenderer implements FrameRenderer {
    private final Device device;
    private final Resources resources;
    private final GBufferSource gBuffers;
    private final SceneUploader uploader;
    private final int bytesPerWarp;
    private final long modelBytes;
    private final Workers workers;
    private final @Nullable GlassBodies glass;

    /** The pilot paths are traced on the CPU, so that both back ends sample alike. */
    private final MovingBvhs pilotBvhs;

    CudaRenderer(
            Device device, TracedScene scene, @Nullable Rasterizer rasterizer, Workers workers, Resources resources) {
        this.device = device;
        this.resources = resources;
        uploader = new SceneUploader(device, scene, rasterizer != null, workers, resources);
        // Uploaded now, so that a scene which does not fit fails while the CPU can still take over.
        uploader.upload(scene);
        gBuffers = new GBufferSource(device, rasterizer, resources);
        bytesPerWarp = scene.models().stream()
                .mapToInt(model -> WarpWork.tracingBytes(model.geometry().architecture()))
                .max()
                .orElse(0);
        modelBytes = scene.modelBytes();
        this.workers = workers;
        glass = GlassBodies.of(scene);
        pilotBvhs = new MovingBvhs(workers, ProgressListener.NONE);
    }

    @Override
    public ActiveFrame begin(TracedScene scene, FrameSpec frame, Film film) {
        SceneUploader.Uploaded uploaded = uploader.upload(scene);
        LightGuide guide = PilotPass.run(scene, pilotBvhs, uploader.lights(), frame, workers);
        FrameLighting lighting = FrameLighting.of(scene, uploader.lights(), glass, guide);
        return Resources.handOver(
                own -> new CudaFrame(device, uploaded, lighting, bytesPerWarp, gBuffers, frame, film, own));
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
