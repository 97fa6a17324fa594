package org.niftrace.cuda.internal;

import java.util.Collections;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.BlockWork;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.Layout;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.cuda.internal.upload.BvhUploader;
import org.niftrace.cuda.internal.upload.ModelUploader;
import org.niftrace.cuda.internal.upload.ShadedMeshUploader;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** Answers batches of ray queries against one object. */
record CudaQueries(Device device, long accelerationBytes, Launcher launcher) implements BatchTracer {
    private static final int RAY_WORDS = Layout.of(QueueStructs.Ray.class).size() / Float.BYTES;
    private static final int HIT_WORDS = Layout.of(QueueStructs.ModelHit.class).size() / Float.BYTES;

    interface Launcher {
        void launch(DeviceBuffer rays, int count, DeviceBuffer hits);
    }

    static CudaQueries of(NeuralModel model, Device device, Memory memory) {
        DeviceBuffer uploaded = memory.upload(
                new ModelUploader(device, memory).upload(NeuralPart.whole(model, PartReason.CHOSEN, null)));
        BlockWork work = BlockWork.of(model.geometry().architecture());
        return new CudaQueries(device, model.geometry().bytes(), (rays, count, hits) -> {
            int blocks = Scalars.ceilDiv(count, BlockWork.TRACED_RAYS);
            device.launchBlocks(work.traceKernel(), blocks, work.sharedBytes(), uploaded, rays, count, hits);
        });
    }

    static CudaQueries of(Mesh mesh, Device device, Memory memory, Workers workers) {
        Material[] opaque =
                Collections.nCopies(mesh.materialCount(), Material.DEFAULT).toArray(Material[]::new);
        DeviceBuffer shadedMesh =
                new ShadedMeshUploader(memory).upload(ShadedMesh.of(SceneObject.of("mesh", mesh, opaque)));
        BvhUploader uploader = new BvhUploader(memory, workers);
        SceneStructs.Bvh bvh = uploader.upload(mesh);
        return new CudaQueries(
                device,
                uploader.bytes(),
                (rays, count, hits) -> device.launch(Kernel.TRACE_MESH, count, shadedMesh, bvh, rays, count, hits));
    }

    @Override
    public void trace(RayBatch rays, HitBatch hits) {
        float[][] fields = {
            rays.origin.x,
            rays.origin.y,
            rays.origin.z,
            rays.direction.x,
            rays.direction.y,
            rays.direction.z,
            rays.maxDistance
        };
        float[] answers = new float[rays.size() * HIT_WORDS];
        try (Memory memory = new Memory(device)) {
            DeviceBuffer found = memory.allocate(QueueStructs.ModelHit.class, rays.size());
            launcher.launch(
                    memory.uploadFloats(rays.size() * RAY_WORDS, word -> fields[word % RAY_WORDS][word / RAY_WORDS]),
                    rays.size(),
                    found);
            memory.read(found, answers);
        }
        for (int index = 0, word = 0; index < rays.size(); index++, word += HIT_WORDS) {
            hits.distance[index] = answers[word];
            hits.normal.set(index, answers[word + 1], answers[word + 2], answers[word + 3]);
            hits.albedo.set(index, answers[word + 4], answers[word + 5], answers[word + 6]);
            hits.materialSlot[index] = Float.floatToRawIntBits(answers[word + 7]);
        }
    }
}
