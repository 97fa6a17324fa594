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
import org.niftrace.cuda.internal.layout.Layout;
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
    private static final int HIT_WORDS = Layout.of(QueueStructs.Hit.class).size() / Integer.BYTES;

    private final @Nullable SharedTexture shared;
    private final int maxSide;
    private GBuffer staged = new GBuffer(0);
    private SplatLayer splatLayer = new SplatLayer(0);

    GBufferSource(Device device, @Nullable Rasterizer rasterizer, Resources resources) {
        shared = rasterizer instanceof GlRasterizer gl ? share(device, gl, resources) : null;
        maxSide = rasterizer instanceof GlRasterizer gl ? gl.textureSide() : Integer.MAX_VALUE;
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
                    samples,
                    () -> texture.read(
                            surface -> launcher.accept(new QueueStructs.GBuffer(true, surface, DeviceBuffer.NULL))));
            return;
        }
        staged = staged.withRoomFor(samples);
        sampleBatch.aim(staged, pixels);
        pass.draw(staged);
        memory.writeInts(uploadTarget, samples.area() * HIT_WORDS, word -> wordOf(word / HIT_WORDS, word % HIT_WORDS));
        launcher.accept(new QueueStructs.GBuffer(true, 0, uploadTarget));
    }

    /** Blends a sample batch's splats over the samples that were drawn last, and uploads their splat layers. */
    DeviceBuffer splatLayer(SplatRasterizer.Pass splats, SampleBatch sampleBatch, Region pixels, Memory memory) {
        splatLayer = splatLayer.withRoomFor(staged.samples());
        splats.draw(staged, sampleBatch.pass(), splatLayer);
        return SplatLayerUploader.upload(splatLayer, staged, sampleBatch, pixels, memory);
    }

    private int wordOf(int sample, int field) {
        return switch (field) {
            case 0 -> staged.instance[sample];
            case 1 -> staged.triangle[sample];
            case 2 -> Float.floatToRawIntBits(staged.u[sample]);
            default -> Float.floatToRawIntBits(staged.v[sample]);
        };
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
