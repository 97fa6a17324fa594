package org.niftrace.cuda.internal;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.driver.SharedTexture;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.cuda.internal.upload.SplatLayerUploader;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.raster.internal.gl.GlRasterizer;
import org.niftrace.splats.internal.raster.SplatLayer;
import org.niftrace.splats.internal.raster.SplatRasterizer;
import org.niftrace.wavefront.internal.SampleBatch;

/** Gives kernels the rasterizer's hits: OpenGL's texture in place if it can be shared, or else an upload. */
final class GBufferSource {

    private final @Nullable SharedTexture shared;
    private final int maxSide;
    private GBuffer staged = new GBuffer(0);
    private SplatLayer splatLayer = new SplatLayer(0);

    GBufferSource(Device device, @Nullable Rasterizer rasterizer, Resources resources) {
        shared = rasterizer instanceof GlRasterizer gl ? share(device, gl, resources) : null;
        maxSide = rasterizer instanceof GlRasterizer gl ? gl.textureSide() : Integer.MAX_VALUE;
    }

    static boolean canShare(Device device, GlRasterizer rasterizer) {
        try (Resources resources = new Resources()) {
            return share(device, rasterizer, resources) != null;
        }
    }

    /** The maximum width and height of a region, in samples. */
    int maxSide() {
        return maxSide;
    }

    /** Rasterizes a region, and calls the launcher with the hits. They go to {@code uploadTarget} if need be. */
    void draw(
            Rasterizer.Pass pass,
            SampleBatch sampleBatch,
            Region pixels,
            Memory memory,
            DeviceBuffer uploadTarget,
            Consumer<QueueStructs.GBuffer> launcher) {
        Region samples = pixels.samplesOf(sampleBatch.pass());
        SharedTexture texture = shared;
        // Splats are blended on the host, which needs the depths.
        if (texture != null && sampleBatch.splats() == null && pass instanceof GlRasterizer.GlPass gl) {
            gl.drawToTexture(
                    samples, () -> texture.read(surface -> launcher.accept(QueueStructs.GBuffer.inTexture(surface))));
            return;
        }
        staged = staged.withRoomFor(samples);
        sampleBatch.aim(staged, pixels);
        pass.draw(staged);
        launcher.accept(upload(samples.area(), memory, uploadTarget));
    }

    /** Blends a sample batch's splats over the samples that were drawn last, and uploads their splat layers. */
    DeviceBuffer splatLayer(SplatRasterizer.Pass splats, SampleBatch sampleBatch, Region pixels, Memory memory) {
        splatLayer = splatLayer.withRoomFor(staged.samples());
        splats.draw(staged, sampleBatch.pass(), splatLayer);
        return SplatLayerUploader.upload(splatLayer, staged, sampleBatch, pixels, memory);
    }

    /** Each of the rasterizer's arrays goes up as it is, in one copy. */
    private QueueStructs.GBuffer upload(int samples, Memory memory, DeviceBuffer target) {
        long bytes = (long) samples * Integer.BYTES;
        QueueStructs.GBuffer buffer = new QueueStructs.GBuffer(
                true,
                0,
                target.slice(0, bytes),
                target.slice(bytes, bytes),
                target.slice(2 * bytes, bytes),
                target.slice(3 * bytes, bytes));
        memory.write(buffer.instances(), staged.instance, samples);
        memory.write(buffer.triangles(), staged.triangle, samples);
        memory.write(buffer.us(), staged.u, samples);
        memory.write(buffer.vs(), staged.v, samples);
        return buffer;
    }

    private static @Nullable SharedTexture share(Device device, GlRasterizer rasterizer, Resources resources) {
        GlContext context = rasterizer.context();
        try {
            return resources.own(
                    context.call(() -> new SharedTexture(device, rasterizer.texture())),
                    texture -> context.run(texture::close));
        } catch (DeviceException cannotShare) {
            return null;
        }
    }
}
