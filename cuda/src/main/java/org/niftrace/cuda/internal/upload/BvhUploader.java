package org.niftrace.cuda.internal.upload;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.niftrace.bvh.internal.BinaryBvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.wavefront.internal.scene.ExactShape;

/** Builds BVHs and uploads them. */
public final class BvhUploader {
    private final Memory memory;
    private final Workers workers;
    private long bytes;

    public BvhUploader(Memory memory, Workers workers) {
        this.memory = memory;
        this.workers = workers;
    }

    public SceneStructs.Bvh upload(Mesh mesh) {
        return upload(BinaryBvh.over(mesh, workers));
    }

    SceneStructs.Bvh upload(ExactShape shape) {
        int[] triangles = shape.triangles();
        return triangles == null ? upload(shape.mesh()) : upload(BinaryBvh.over(shape.mesh(), triangles, workers));
    }

    /** The total size of the BVHs uploaded so far. */
    public long bytes() {
        return bytes;
    }

    /** A BVH whose primitives are these numbers. */
    SceneStructs.Bvh upload(int[] numbers, IntFunction<Bounds> boundsOf) {
        BinaryBvh bvh = BinaryBvh.over(Arrays.stream(numbers).mapToObj(boundsOf).toList(), workers);
        return upload(new BinaryBvh(
                bvh.nodes(),
                Arrays.stream(bvh.numbers()).map(index -> numbers[index]).toArray()));
    }

    private SceneStructs.Bvh upload(BinaryBvh bvh) {
        bytes += bvh.bytes();
        return new SceneStructs.Bvh(memory.upload(bvh.nodes()), memory.upload(bvh.numbers()));
    }
}
