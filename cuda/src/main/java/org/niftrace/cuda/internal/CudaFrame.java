package org.niftrace.cuda.internal;

import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.CameraRays;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.cuda.internal.upload.SceneUploader;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.SampleBatch;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.FilmChannel;

/** One frame on the device, with its film and its queues. No sample's value depends on the tiles or on thread order. */
final class CudaFrame implements FrameRenderer.ActiveFrame {
    /** Larger tiles would keep no GPU busier. Their queues take 1.8 GB. */
    private static final int MAX_TILE_SIDE = 2048;

    /** The queues' part of the free memory. The rest is for the kernels' stacks, OpenGL and other programs. */
    private static final double FREE_MEMORY_FRACTION = 0.5;

    private final Device device;
    private final Resources resources;
    private final Memory memory;
    private final Memory splatLayerMemory;
    private final SceneStructs.Scene scene;
    private final GBufferSource gBuffers;
    private final FrameSpec frame;
    private final Film film;
    private final QueueStructs.Film sums;
    private final int tileSide;
    private final Queues queues;
    private final Wavefront wavefront;
    private long rasterNanos;

    CudaFrame(
            Device device,
            SceneUploader.Uploaded uploaded,
            int bytesPerWarp,
            GBufferSource gBuffers,
            FrameSpec frame,
            Film film,
            Resources resources) {
        this.device = device;
        this.resources = resources;
        this.gBuffers = gBuffers;
        this.frame = frame;
        this.film = film;
        scene = uploaded.scene();
        memory = resources.own(new Memory(device), Memory::close);
        splatLayerMemory = resources.own(new Memory(device), Memory::close);
        int pixels = frame.view().picture().area();
        sums = new QueueStructs.Film(
                memory.zeroed(double.class, (long) pixels * film.channels().size()),
                pixels,
                film.range().first(),
                film.hasFeatures());
        if (film.missingSamples() < (long) pixels * film.range().count()) {
            forEachPlane(memory::write);
        }
        int affordable = (int) Math.sqrt(FREE_MEMORY_FRACTION * device.freeBytes() / Queues.BYTES_PER_SAMPLE);
        tileSide = Scalars.clamp(affordable, SamplePass.MAX_SIDE, Math.min(MAX_TILE_SIDE, gBuffers.maxSide()));
        long perPixel = Math.min(frame.samples(), SamplePass.MAX_SIDE * SamplePass.MAX_SIDE);
        queues = Queues.allocate(
                memory, (int) Math.min((long) tileSide * tileSide, pixels * perPixel), scene.modelCount());
        wavefront = new Wavefront(device, memory, uploaded, bytesPerWarp, queues);
    }

    @Override
    public List<Region> regions(SamplePass pass) {
        return frame.view().picture().tiles(tileSide / pass.columns(), tileSide / pass.rows());
    }

    @Override
    public void render(SampleBatch sampleBatch, Region pixels) {
        SamplePass pass = sampleBatch.pass();
        Rasterizer.Pass visibility = sampleBatch.visibility();
        QueueStructs.Tile tile = new QueueStructs.Tile(
                pixels.left(),
                pixels.top(),
                pixels.width(),
                pixels.height(),
                pass.columns(),
                pass.rows(),
                pass.firstSample(),
                sampleBatch.from(),
                sampleBatch.samples(),
                film.width(),
                frame.seedKey());
        QueueStructs.Wave paths =
                new QueueStructs.Wave(queues.paths(0), queues.samples(), pixels.area() * sampleBatch.samples(), 0);
        Consumer<QueueStructs.GBuffer> starter = buffer ->
                device.launch(Kernel.START_PATHS, paths.size(), tile, describe(sampleBatch.rays()), buffer, paths);
        DeviceBuffer splatLayers = DeviceBuffer.NULL;
        if (visibility == null) {
            starter.accept(new QueueStructs.GBuffer(false, 0, DeviceBuffer.NULL));
            wavefront.intersect(paths);
        } else {
            long start = System.nanoTime();
            gBuffers.draw(visibility, sampleBatch, pixels, memory, queues.uploadedHits(), starter);
            if (sampleBatch.splats() != null) {
                splatLayerMemory.close();
                splatLayers = gBuffers.splatLayer(sampleBatch.splats(), sampleBatch, pixels, splatLayerMemory);
                device.launch(Kernel.APPLY_SPLAT_LAYERS, paths.size(), paths, splatLayers);
            }
            rasterNanos += System.nanoTime() - start;
        }
        if (film.hasFeatures()) {
            device.launch(Kernel.ADD_FEATURES, pixels.area(), scene, tile, paths, splatLayers, sums);
        }
        wavefront.trace(paths, frame);
        device.launch(Kernel.ADD_LIGHT, pixels.area(), tile, queues.samples(), sums);
    }

    @Override
    public void flush() {
        forEachPlane(memory::read);
    }

    @Override
    public Duration rasterTime() {
        return Duration.ofNanos(rasterNanos);
    }

    @Override
    public void close() {
        resources.close();
    }

    private void forEachPlane(BiConsumer<DeviceBuffer, double[]> copy) {
        long bytes = (long) sums.pixels() * Double.BYTES;
        long address = sums.sums().address();
        for (FilmChannel channel : film.channels()) {
            copy.accept(new DeviceBuffer(address, bytes), film.sums(channel));
            address += bytes;
        }
    }

    @SuppressWarnings("EnumOrdinal") // The kernels' constants are generated from the same ordinals.
    private static QueueStructs.CameraRays describe(CameraRays rays) {
        return new QueueStructs.CameraRays(
                rays.projection().ordinal(),
                rays.eye(),
                rays.right(),
                rays.down(),
                rays.forward(),
                rays.firstX(),
                rays.firstY(),
                rays.stepX(),
                rays.stepY(),
                rays.rim());
    }
}
