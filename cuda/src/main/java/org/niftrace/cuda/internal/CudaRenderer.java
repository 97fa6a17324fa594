package org.niftrace.cuda.internal;

import java.time.Duration;
import java.util.List;
import org.joml.Matrix3f;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.LightStructs;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.cuda.internal.layout.WarpWork;
import org.niftrace.cuda.internal.upload.LightUploader;
import org.niftrace.cuda.internal.upload.SceneUploader;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Renders on the device, pass by pass and tile by tile. No sample's value depends on the tiles or on thread order. */
final class CudaRenderer implements FrameRenderer {
    /** Larger tiles would keep no GPU busier. Their queues take 1.8 GB. */
    private static final int LARGEST_SIDE = 2048;

    /** A tile must hold a pixel of any pass. */
    private static final int SMALLEST_SIDE = 8;

    /** The rest is left for the kernels' stacks, for OpenGL and for other programs. */
    private static final double SHARE_OF_FREE_MEMORY = 0.5;

    private final Device device;
    private final Resources resources;
    private final Rasterizer rasterizer;
    private final GBufferSource gBuffers;
    private final SceneStructs.Scene scene;
    private final LightStructs.Lights lights;
    private final int bytesPerWarp;
    private final long accelerationBytes;

    CudaRenderer(
            Device device,
            TracedScene traced,
            Lights lights,
            Rasterizer rasterizer,
            Workers workers,
            Resources resources) {
        this.device = device;
        this.resources = resources;
        this.rasterizer = rasterizer;
        Memory memory = resources.own(new Memory(device), Memory::close);
        SceneUploader uploader = new SceneUploader(device, memory, workers);
        scene = uploader.upload(traced);
        this.lights = LightUploader.upload(lights, memory);
        gBuffers = new GBufferSource(device, rasterizer, resources);
        bytesPerWarp = traced.models().stream()
                .mapToInt(model -> WarpWork.tracingBytes(model.geometry().architecture()))
                .max()
                .orElse(0);
        accelerationBytes = uploader.bvhBytes() + traced.modelBytes();
    }

    @Override
    public Frame render(FrameSpec frame, ProgressListener listener) {
        try (Memory memory = new Memory(device)) {
            return new Exposure(frame, memory, listener).develop();
        }
    }

    @Override
    public long accelerationBytes() {
        return accelerationBytes;
    }

    @Override
    public void close() {
        resources.close();
    }

    /** One frame, with its film and its queues. */
    private final class Exposure {
        private final FrameSpec frame;
        private final Memory memory;
        private final Region picture;
        private final Progress progress;
        private final List<SamplePass> passes;
        private final DeviceBuffer film;
        private final int tileSide;
        private final Queues queues;
        private long rasterNanos;

        Exposure(FrameSpec frame, Memory memory, ProgressListener listener) {
            this.frame = frame;
            this.memory = memory;
            picture = new Region(0, 0, frame.view().width(), frame.view().height());
            progress = new Progress(listener, "Rendering", (long) picture.area() * frame.samples());
            passes = SamplePass.covering(frame.samples());
            film = memory.zeroed(Vector3fc.class, picture.area());
            int affordable = (int) Math.sqrt(SHARE_OF_FREE_MEMORY * device.freeBytes() / Queues.BYTES_PER_SAMPLE);
            tileSide = Scalars.clamp(affordable, SMALLEST_SIDE, Math.min(LARGEST_SIDE, gBuffers.largestSide()));
            long capacity = Math.min(
                    (long) tileSide * tileSide,
                    (long) picture.area() * passes.get(0).samples());
            queues = Queues.allocate(memory, (int) capacity, scene.modelCount());
        }

        Frame develop() {
            long trianglesDrawn = 0;
            for (SamplePass pass : passes) {
                Rasterizer.Pass visibility = rasterizer.begin(frame.view(), pass, frame.seedKey());
                for (Region pixels : picture.tiles(tileSide / pass.columns(), tileSide / pass.rows())) {
                    expose(pass, visibility, pixels);
                    progress.advance((long) pixels.area() * pass.samples());
                }
                trianglesDrawn += visibility.trianglesDrawn();
            }
            float[] means = memory.read(film, new float[picture.area() * Image.CHANNELS]);
            return new Frame(
                    Image.of(picture.width(), picture.height(), means),
                    Duration.ofNanos(rasterNanos),
                    trianglesDrawn / passes.size());
        }

        private void expose(SamplePass pass, Rasterizer.Pass visibility, Region pixels) {
            QueueStructs.Tile tile = new QueueStructs.Tile(
                    pixels.left(),
                    pixels.top(),
                    pixels.width(),
                    pixels.height(),
                    pass.columns(),
                    pass.rows(),
                    pass.firstSample(),
                    picture.width(),
                    frame.seedKey());
            Matrix3f directions =
                    new Matrix3f().set(frame.view().directions(pass).get(new float[9]));
            QueueStructs.CameraRays camera = new QueueStructs.CameraRays(
                    directions.getColumn(2, new Vector3f()),
                    directions.getColumn(0, new Vector3f()),
                    directions.getColumn(1, new Vector3f()));
            QueueStructs.Wave paths =
                    new QueueStructs.Wave(queues.paths(0), queues.samples(), pixels.area() * pass.samples(), 0);
            long start = System.nanoTime();
            gBuffers.draw(
                    visibility,
                    pixels.samplesOf(pass),
                    memory,
                    queues.uploadedHits(),
                    buffer -> device.launch(Kernel.START_PATHS, paths.size(), tile, camera, buffer, paths));
            rasterNanos += System.nanoTime() - start;
            new Wavefront(device, memory, scene, lights, bytesPerWarp, queues).trace(paths, frame.bounces());
            device.launch(Kernel.ADD_TO_FILM, pixels.area(), tile, queues.samples(), frame.samples(), film);
        }
    }
}
