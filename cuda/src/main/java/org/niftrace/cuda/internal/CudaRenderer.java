package org.niftrace.cuda.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Background;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.BlockWork;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.upload.SceneUploader;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.cpu.FrameGuide;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.GlassBodies;
import org.niftrace.wavefront.internal.scene.MovingBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Renders on the device. Static data is uploaded once, the rest again whenever it moves, and all again for a frame with other shapes. */
final class CudaRenderer implements FrameRenderer {
    /** What the device holds for the shapes of a scene. */
    private record Resident(
            TracedScene scene,
            SceneUploader uploader,
            @Nullable GlassBodies glass,
            BlockWork networks) {}

    private final Device device;
    private final Resources resources;
    private final GBufferSource gBuffers;
    private final boolean rasterized;
    private final Workers workers;
    private final Memory memory;

    /** For each kind of film, the number of each channel's plane, or -1. */
    private final Map<List<FilmChannel>, DeviceBuffer> planeNumbers = new HashMap<>();

    private Resources sceneResources = new Resources();
    /** Null after an upload that failed. */
    private @Nullable Resident resident;

    private final @Nullable WatchdogBudget budget;

    /** The pilot paths are traced on the CPU, so that both back ends sample alike. */
    private final MovingBvhs pilotBvhs;

    private final FrameGuide guide = new FrameGuide();

    CudaRenderer(
            Device device, TracedScene scene, @Nullable Rasterizer rasterizer, Workers workers, Resources resources) {
        this.device = device;
        this.resources = resources;
        this.workers = workers;
        memory = resources.own(new Memory(device), Memory::close);
        rasterized = rasterizer != null;
        budget = device.hasWatchdog() ? new WatchdogBudget() : null;
        resources.onClose(() -> sceneResources.close());
        // Uploaded now, so that a scene which does not fit fails while the CPU can still take over.
        resident = upload(scene);
        gBuffers = new GBufferSource(device, rasterizer, resources);
        pilotBvhs = new MovingBvhs(workers, ProgressListener.NONE);
    }

    @Override
    public ActiveFrame begin(TracedScene scene, FrameSpec frame, Film film) {
        guide.learn(scene, pilotBvhs, moveTo(scene).uploader.lights(), frame, workers);
        return resume(scene, frame, film);
    }

    @Override
    public ActiveFrame resume(TracedScene scene, FrameSpec frame, Film film) {
        Resident held = moveTo(scene);
        SceneUploader.Uploaded uploaded = held.uploader.upload(scene);
        Lights lights = held.uploader.lights();
        FrameLighting lighting = FrameLighting.of(scene, lights, held.glass, guide.of(lights));
        Background composited = scene.isComposited() && film.isComposited() ? scene.background : null;
        DeviceBuffer numbers = planeNumbers.computeIfAbsent(
                film.channels(),
                channels -> memory.upload(Stream.of(FilmChannel.values())
                        .mapToInt(channels::indexOf)
                        .toArray()));
        return Resources.handOver(own -> new CudaFrame(
                device, uploaded, lighting, held.networks, gBuffers, budget, composited, frame, film, numbers, own));
    }

    @Override
    public void prepare(TracedScene scene) {
        moveTo(scene);
    }

    @Override
    public MovingBvhs cpuBvhs() {
        return pilotBvhs;
    }

    @Override
    public long accelerationBytes() {
        return resident == null ? 0 : resident.uploader.bvhBytes() + resident.scene.modelBytes();
    }

    @Override
    public void close() {
        resources.close();
    }

    private Resident moveTo(TracedScene scene) {
        if (resident == null
                || !scene.hasShapesOf(resident.scene)
                || !scene.environment.equals(resident.scene.environment)) {
            resident = null;
            sceneResources.close();
            sceneResources = new Resources();
            resident = upload(scene);
        }
        resident.uploader.upload(scene);
        return resident;
    }

    private Resident upload(TracedScene scene) {
        SceneUploader uploader = new SceneUploader(device, scene, rasterized, workers, sceneResources);
        uploader.upload(scene);
        BlockWork networks = scene.models().stream()
                .map(model -> BlockWork.of(model.geometry().architecture()))
                .reduce(BlockWork.NONE, BlockWork::max);
        return new Resident(scene, uploader, GlassBodies.of(scene), networks);
    }
}
