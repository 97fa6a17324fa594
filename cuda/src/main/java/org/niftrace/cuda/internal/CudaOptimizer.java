package org.niftrace.cuda.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.Layout;
import org.niftrace.cuda.internal.layout.ModelStructs;
import org.niftrace.cuda.internal.layout.WarpWork;
import org.niftrace.cuda.internal.upload.BvhUploader;
import org.niftrace.cuda.internal.upload.ModelUploader;
import org.niftrace.cuda.internal.upload.ShadedMeshUploader;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.training.Optimizer;
import org.niftrace.lsnif.internal.training.TrainingJob;

/** Trains on the device, which samples and labels the rays, computes the gradients and takes Adam's step. */
final class CudaOptimizer implements Optimizer {
    /**
     * The host waits for the device only this often, so that it prepares launches while others run. If it never did,
     * progress reports and cancellation would run ahead of the work.
     */
    private static final int STEPS_PER_WAIT = 32;

    /** A larger batch takes several launches, so that none lasts long enough for a display's watchdog. */
    private static final int RAYS_PER_LAUNCH = 1 << 16;

    private final Device device;
    private final TrainingJob job;
    private final Resources resources;
    private final Memory memory;
    private final int bytesPerWarp;
    private final ModelStructs.Network network;
    private final ModelStructs.Adam weights;
    private final List<ModelStructs.TrainedLevel> levels = new ArrayList<>();
    private final DeviceBuffer parameters;
    private final DeviceBuffer object;
    private final DeviceBuffer starts;
    private final DeviceBuffer rays;
    private int steps;

    CudaOptimizer(Device device, TrainingJob job, Workers workers, Resources resources) {
        this.device = device;
        this.job = job;
        this.resources = resources;
        Architecture shape = job.parameters().architecture;
        bytesPerWarp = WarpWork.trainingBytes(shape);
        device.requireRoomFor(bytesPerWarp);
        memory = resources.own(new Memory(device), Memory::close);
        ModelUploader models = new ModelUploader(device, memory);
        network = models.upload(shape, job.parameters().weights());
        weights = adamOf(network.weights(), memory);
        for (ModelStructs.HashLevel layout : ModelUploader.levelsOf(shape)) {
            levels.add(new ModelStructs.TrainedLevel(
                    layout, adamOf(memory.upload(job.parameters().features(levels.size())), memory)));
        }
        parameters = memory.upload(new ModelStructs.Parameters(
                network, weights.gradients(), memory.upload(ModelStructs.TrainedLevel.class, levels)));
        object = memory.upload(new ModelStructs.TrainedObject(
                new ShadedMeshUploader(memory).upload(ShadedMesh.of(job.object())),
                new BvhUploader(memory, workers).upload(job.object().mesh()),
                models.upload(job.voxels()),
                job.sampler().lift(),
                shape.runWise(),
                job.sampler().isRoom(),
                shape.sided(),
                shape.materials()));
        starts = memory.zeroed(ModelStructs.SurfaceStart.class, Scalars.ceilDiv(job.batch(), 2));
        rays = memory.allocate(ModelStructs.LabelledRay.class, job.batch());
    }

    @Override
    public void step(Adam.Rates networkRates, Adam.Rates tableRates) {
        int threads = Scalars.ceilDiv(job.batch(), 2);
        device.launch(Kernel.SAMPLE_RAYS, threads, object, job.random().nextInt(), starts, rays, job.batch());
        addGradients(rays, job.batch());
        step(weights, networkRates);
        levels.forEach(level -> step(level.table(), tableRates));
        device.launch(
                Kernel.ROUND_WEIGHTS, weights.count(), network.weights(), weights.count(), network.roundedWeights());
        if (++steps % STEPS_PER_WAIT == 0 || job.batch() > RAYS_PER_LAUNCH) {
            device.synchronize();
        }
    }

    @Override
    public void finish() {
        memory.read(weights.parameters(), job.parameters().weights());
        for (int level = 0; level < levels.size(); level++) {
            memory.read(levels.get(level).table().parameters(), job.parameters().features(level));
        }
    }

    @Override
    public void close() {
        resources.close();
    }

    void addGradients(DeviceBuffer labelledRays, int count) {
        long bytesPerRay = Layout.of(ModelStructs.LabelledRay.class).size();
        for (int first = 0; first < count; first += RAYS_PER_LAUNCH) {
            int size = Math.min(RAYS_PER_LAUNCH, count - first);
            DeviceBuffer part = labelledRays.slice(first * bytesPerRay, size * bytesPerRay);
            int warps = Scalars.ceilDiv(size, WarpWork.TRAINED_RAYS);
            device.launchWarps(Kernel.ADD_GRADIENTS, warps, bytesPerWarp, parameters, object, part, size, bytesPerWarp);
        }
    }

    /** The optimizer's state for the network, and then for each level of the hash grid. */
    List<ModelStructs.Adam> states() {
        return Stream.concat(Stream.of(weights), levels.stream().map(ModelStructs.TrainedLevel::table))
                .toList();
    }

    private void step(ModelStructs.Adam adam, Adam.Rates rates) {
        device.launch(Kernel.STEP_ADAM, adam.count(), adam, rates.stepSize(), rates.epsilon());
    }

    private static ModelStructs.Adam adamOf(DeviceBuffer values, Memory memory) {
        int count = (int) (values.bytes() / Float.BYTES);
        return new ModelStructs.Adam(
                values,
                memory.zeroed(long.class, count),
                memory.zeroed(float.class, count),
                memory.zeroed(float.class, count),
                count);
    }
}
