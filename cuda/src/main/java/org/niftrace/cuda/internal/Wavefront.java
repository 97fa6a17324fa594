package org.niftrace.cuda.internal;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.BlockWork;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.LightStructs;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.cuda.internal.layout.ShadingStructs;
import org.niftrace.cuda.internal.upload.SceneUploader;
import org.niftrace.wavefront.internal.FrameSpec;

/** Runs a tile's paths through the stages, one launch for each. The host reads back only the queues' lengths. */
final class Wavefront {
    private final Device device;
    private final Memory memory;
    private final SceneStructs.Scene scene;
    private final LightStructs.Lights lights;
    private final List<SceneStructs.Band> bands;
    private final BlockWork networks;
    private final Queues queues;
    private final FrameLighting lighting;
    private final ShadingStructs.Shading shading;

    /** The two queues that take turns for the rays beyond panes; none in a scene without panes. */
    private final List<QueueStructs.RayQueue> segmentQueues;

    private long rays;

    /** {@code networks} is enough for each of the scene's models. */
    Wavefront(
            Device device,
            Memory memory,
            SceneUploader.Uploaded uploaded,
            BlockWork networks,
            Queues queues,
            FrameLighting lighting,
            ShadingStructs.Shading shading,
            int capacity) {
        this.device = device;
        this.memory = memory;
        scene = uploaded.scene();
        lights = uploaded.lights();
        bands = uploaded.bands();
        this.networks = networks;
        this.queues = queues;
        this.lighting = lighting;
        this.shading = shading;
        segmentQueues = lighting.hasPanes()
                ? List.of(Queues.queue(memory, capacity, false), Queues.queue(memory, capacity, false))
                : List.of();
    }

    /** Traces the camera's paths to their ends, and adds their radiance to the samples. */
    void trace(
            QueueStructs.Wave fromCamera,
            FrameSpec frame,
            Consumer<QueueStructs.Wave> beforeShading,
            @Nullable BackgroundStage background) {
        for (QueueStructs.Wave paths = fromCamera; paths.size() > 0; ) {
            if (lighting.lampsHaveSize()) {
                device.launch(Kernel.ADD_LAMPS, paths.size(), lights, paths, shading);
            }
            passPanes(paths);
            beforeShading.accept(paths);
            if (background != null) {
                background.beforeShading(paths);
            }
            showFronts(paths);
            if (lighting.glass() != null) {
                device.launch(Kernel.TRACK_MEDIA, paths.size(), scene, shading.glass(), paths);
            }
            int bounces = paths.bounces() + 1;
            QueueStructs.RayQueue next = queues.paths(bounces);
            QueueStructs.RayQueue shadowRays = queues.shadows();
            memory.fill(next.size(), 0, 1);
            memory.fill(shadowRays.size(), 0, 1);
            device.launch(Kernel.SHADE, paths.size(), scene, lights, shading, paths, shadowRays, next);
            if (background != null) {
                background.afterShading(paths, shadowRays, next);
            }
            QueueStructs.Wave shadows = intersect(shadowRays, bounces);
            rays += paths.size() + shadows.size();
            passPanes(shadows);
            device.launch(Kernel.ADD_UNBLOCKED, shadows.size(), shadows, frame.clamp());
            paths = intersect(next, bounces);
        }
    }

    /** The camera, bounce and shadow rays so far. */
    long rays() {
        return rays;
    }

    /** Moves hits on the backs of single-sided faces to the fronts of faces in the same place. */
    void showFronts(QueueStructs.Wave paths) {
        if (lighting.hasSingleSidedFaces()) {
            device.launch(Kernel.SHOW_FRONTS, paths.size(), scene, paths);
        }
    }

    /** Finds the hits of a wave's rays. */
    void intersect(QueueStructs.Wave wave) {
        device.launch(Kernel.INTERSECT_EXACT, wave.size(), scene, wave);
        if (scene.modelCount() > 0 && wave.size() > 0) {
            memory.fill(queues.pairs().nearestOfRay(), -1, 2L * wave.size());
            bands.forEach(band -> intersectModels(wave, band));
        }
    }

    private QueueStructs.Wave intersect(QueueStructs.RayQueue queue, int bounces) {
        QueueStructs.Wave wave = new QueueStructs.Wave(queue, queues.samples(), memory.readInt(queue.size()), bounces);
        intersect(wave);
        return wave;
    }

    private void passPanes(QueueStructs.Wave wave) {
        if (!lighting.hasPanes()) {
            return;
        }
        memory.fill(segmentQueues.get(0).size(), 0, 1);
        device.launch(Kernel.START_SEGMENTS, wave.size(), scene, wave, segmentQueues.get(0));
        QueueStructs.Wave segments = intersect(segmentQueues.get(0), wave.bounces());
        for (int panes = 0; segments.size() > 0; panes++) {
            QueueStructs.RayQueue next = segmentQueues.get(1 - panes % 2);
            memory.fill(next.size(), 0, 1);
            device.launch(Kernel.FOLLOW_SEGMENTS, segments.size(), scene, lights, wave, segments, panes, shading, next);
            segments = intersect(next, wave.bounces());
        }
    }

    private void intersectModels(QueueStructs.Wave wave, SceneStructs.Band band) {
        QueueStructs.PairList list = queues.pairs();
        memory.fill(list.listedOfRay(), 0, wave.size());
        int wanted;
        do {
            memory.fill(list.wanted(), 0, 1);
            device.launch(Kernel.LIST_PAIRS, wave.size(), scene, wave, band, list);
            wanted = memory.readInt(list.wanted());
            int pairs = Math.min(wanted, list.capacity());
            if (pairs > 0) {
                sort(pairs);
                narrowPhase(wave, pairs);
            }
        } while (wanted > list.capacity());
    }

    private void sort(int pairs) {
        QueueStructs.SortedPairs sorted = queues.sorted();
        memory.fill(sorted.counts(), 0, scene.modelCount());
        device.launch(Kernel.COUNT_PAIRS, pairs, scene, queues.pairs().pairs(), pairs, sorted);
        device.launchBlocks(Kernel.FIND_MODEL_STARTS, 1, Kernel.BLOCK * Integer.BYTES, scene.modelCount(), sorted);
        device.launch(Kernel.PLACE_PAIRS, pairs, scene, queues.pairs().pairs(), pairs, sorted);
    }

    private void narrowPhase(QueueStructs.Wave wave, int pairs) {
        DeviceBuffer nearest = queues.pairs().nearestOfRay();
        // An upper bound, since each model's last block may be partly filled. Spare blocks exit at once.
        int blocks = pairs / BlockWork.TRACED_RAYS + scene.modelCount();
        device.launchBlocks(
                networks.intersectKernel(), blocks, networks.sharedBytes(), scene, wave, queues.sorted(), nearest);
        device.launch(Kernel.KEEP_NEAREST, pairs, scene, wave, queues.sorted(), pairs, nearest);
    }
}
