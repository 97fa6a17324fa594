package org.niftrace.cuda.internal;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.CameraRays;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.scene.Background;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.BlockWork;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.FilmStructs;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.Layout;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.cuda.internal.upload.SceneUploader;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.SampleBatch;
import org.niftrace.wavefront.internal.film.Film;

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
    private final DeviceFilm deviceFilm;
    private final @Nullable WatchdogBudget budget;
    private final @Nullable BackgroundStage background;

    /** A buffer that the film has no need of is null. */
    private final DeviceBuffer guides;

    private final DeviceBuffer pixelNumbers;

    private final int tileSide;
    private final Queues queues;
    private final Wavefront wavefront;
    private long rasterNanos;

    CudaFrame(
            Device device,
            SceneUploader.Uploaded uploaded,
            FrameLighting lighting,
            BlockWork networks,
            GBufferSource gBuffers,
            @Nullable WatchdogBudget budget,
            @Nullable Background composited,
            FrameSpec frame,
            Film film,
            DeviceBuffer planeNumbers,
            Resources resources) {
        this.device = device;
        this.resources = resources;
        this.gBuffers = gBuffers;
        this.frame = frame;
        this.film = film;
        this.budget = budget;
        scene = uploaded.scene();
        memory = resources.own(new Memory(device), Memory::close);
        splatLayerMemory = resources.own(new Memory(device), Memory::close);
        int pixels = frame.view().picture().area();
        deviceFilm = new DeviceFilm(memory, film, planeNumbers);
        int bytesPerSample = Queues.BYTES_PER_SAMPLE
                + lighting.bytesPerSample()
                + (film.hasGuides() ? Layout.of(FilmStructs.Guide.class).size() : 0)
                + (composited != null ? BackgroundStage.BYTES_PER_SAMPLE : 0)
                + (film.isAdaptive() ? Integer.BYTES : 0);
        int affordable = (int) Math.sqrt(FREE_MEMORY_FRACTION * device.freeBytes() / bytesPerSample);
        tileSide = Scalars.clamp(affordable, SamplePass.MAX_SIDE, Math.min(MAX_TILE_SIDE, gBuffers.maxSide()));
        long perPixel = Math.min(frame.samples(), SamplePass.MAX_SIDE * SamplePass.MAX_SIDE);
        int capacity = (int) Math.min((long) tileSide * tileSide, pixels * perPixel);
        queues = Queues.allocate(memory, capacity, scene.modelCount());
        guides = memory.allocate(FilmStructs.Guide.class, film.hasGuides() ? capacity : 0);
        pixelNumbers = memory.allocate(int.class, film.isAdaptive() ? Math.min(capacity, pixels) : 0);
        background = composited == null
                ? null
                : new BackgroundStage(
                        device,
                        uploaded,
                        new FilmStructs.Background(
                                memory.allocate(FilmStructs.BackgroundSample.class, capacity),
                                composited.kind() == Background.Kind.ENVIRONMENT));
        wavefront = new Wavefront(
                device,
                memory,
                uploaded,
                networks,
                queues,
                lighting,
                lighting.upload(frame, capacity, memory),
                capacity);
    }

    @Override
    public List<Region> regions(SamplePass pass) {
        return frame.view().picture().tiles(tileSide / pass.columns(), tileSide / pass.rows());
    }

    @Override
    public void render(SampleBatch sampleBatch, Region pixels) {
        keepingFilmSound(() -> {
            deviceFilm.copyIfDue();
            if (budget == null) {
                renderTile(sampleBatch, pixels);
            } else {
                renderWithin(budget, sampleBatch, pixels);
            }
        });
    }

    @Override
    public void flush() {
        keepingFilmSound(deviceFilm::copyToHost);
    }

    @Override
    public long rays() {
        return wavefront.rays();
    }

    @Override
    public Duration rasterTime() {
        return Duration.ofNanos(rasterNanos);
    }

    @Override
    public void close() {
        resources.close();
    }

    private void keepingFilmSound(Runnable work) {
        try {
            work.run();
        } catch (DeviceException failure) {
            deviceFilm.forgetUncopied();
            throw failure;
        }
    }

    private void renderWithin(WatchdogBudget allowed, SampleBatch sampleBatch, Region pixels) {
        for (int top = pixels.top(); top < pixels.bottom(); ) {
            int area = allowed.samples() / sampleBatch.samples();
            int rows = Scalars.clamp(area / pixels.width(), 1, pixels.bottom() - top);
            for (Region tile : new Region(pixels.left(), top, pixels.width(), rows).tiles(area, rows)) {
                long start = System.nanoTime() - rasterNanos;
                renderTile(sampleBatch, tile);
                allowed.record(tile.area() * sampleBatch.samples(), System.nanoTime() - rasterNanos - start);
            }
            top += rows;
        }
    }

    private void renderTile(SampleBatch sampleBatch, Region pixels) {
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
        FilmStructs.PixelList listed = listUnstopped(pixels);
        QueueStructs.Wave paths =
                new QueueStructs.Wave(queues.paths(0), queues.samples(), listed.size() * sampleBatch.samples(), 0);
        Consumer<QueueStructs.GBuffer> starter = buffer -> device.launch(
                Kernel.START_PATHS, paths.size(), tile, listed, describe(sampleBatch.rays()), buffer, paths);
        DeviceBuffer splatLayers = DeviceBuffer.NULL;
        if (visibility == null) {
            starter.accept(QueueStructs.GBuffer.NONE);
            wavefront.intersect(paths);
        } else {
            long start = System.nanoTime();
            gBuffers.draw(visibility, sampleBatch, pixels, memory, queues.uploadedHits(), starter);
            if (sampleBatch.splats() != null) {
                splatLayerMemory.close();
                splatLayers = gBuffers.splatLayer(sampleBatch.splats(), sampleBatch, pixels, splatLayerMemory);
                device.launch(Kernel.APPLY_SPLAT_LAYERS, paths.size(), tile, listed, paths, splatLayers);
            }
            rasterNanos += System.nanoTime() - start;
        }
        if (film.hasFeatures()) {
            wavefront.showFronts(paths);
        }
        if (film.hasLayers()) {
            device.launch(Kernel.ADD_FEATURES, listed.size(), scene, tile, listed, paths, splatLayers, deviceFilm.sums);
        }
        if (film.hasGuides()) {
            device.launch(Kernel.START_GUIDES, paths.size(), scene, paths, guides);
        }
        wavefront.trace(paths, frame, this::followGuides, background);
        DeviceBuffer backgrounds =
                background == null ? DeviceBuffer.NULL : background.background().samples();
        device.launch(
                Kernel.ADD_LIGHT, listed.size(), tile, listed, queues.samples(), guides, backgrounds, deviceFilm.sums);
    }

    private FilmStructs.PixelList listUnstopped(Region pixels) {
        if (!film.isAdaptive()) {
            return new FilmStructs.PixelList(DeviceBuffer.NULL, pixels.area());
        }
        int corner = pixels.top() * film.width() + pixels.left();
        int[] numbers = IntStream.range(0, pixels.area())
                .filter(pixel ->
                        !film.isStopped(corner + pixel / pixels.width() * film.width() + pixel % pixels.width()))
                .toArray();
        memory.writeInts(pixelNumbers, numbers.length, index -> numbers[index]);
        return new FilmStructs.PixelList(pixelNumbers, numbers.length);
    }

    private void followGuides(QueueStructs.Wave paths) {
        if (film.hasGuides()) {
            device.launch(Kernel.FOLLOW_GUIDES, paths.size(), scene, paths, guides);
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
