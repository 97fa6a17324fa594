package org.niftrace.cuda.internal.upload;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.joml.Matrix4x3f;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.bvh.internal.BinaryBvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Mesh;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.ModelStructs;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.wavefront.internal.material.CoatAlbedo;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Builds a scene's BVHs and uploads it. Neural objects' triangles go along, because the camera's hits lie on them. */
public final class SceneUploader {
    private final Device device;
    private final Memory memory;
    private final Workers workers;
    private long bvhBytes;

    public SceneUploader(Device device, Memory memory, Workers workers) {
        this.device = device;
        this.memory = memory;
        this.workers = workers;
    }

    public SceneStructs.Scene upload(TracedScene scene) {
        SkinUploader skins = new SkinUploader(memory);
        ModelUploader models = new ModelUploader(device, memory);
        IdentityHashMap<Vector3f[], DeviceBuffer> factors = new IdentityHashMap<>();
        List<SceneStructs.Placement> placements = scene.placements().stream()
                .map(placement -> new SceneStructs.Placement(
                        columnsOf(placement.toRender),
                        columnsOf(placement.toObject),
                        skins.upload(placement.skin),
                        factors.computeIfAbsent(
                                placement.meanFactors, means -> memory.upload(Vector3fc.class, List.of(means))),
                        placement.shape))
                .toList();
        return new SceneStructs.Scene(
                memory.upload(SceneStructs.Placement.class, placements),
                memory.upload(
                        SceneStructs.Bvh.class,
                        scene.exactMeshes().stream().map(this::uploadBvh).toList()),
                memory.upload(
                        ModelStructs.Model.class,
                        scene.models().stream().map(models::upload).toList()),
                scene.models().size(),
                uploadLevel(scene, false),
                uploadLevel(scene, true),
                memory.upload(CoatAlbedo.table(false)),
                memory.upload(CoatAlbedo.table(true)));
    }

    public SceneStructs.Bvh uploadBvh(Mesh mesh) {
        return upload(BinaryBvh.over(mesh, workers));
    }

    /** The size of the BVHs that it has uploaded. */
    public long bvhBytes() {
        return bvhBytes;
    }

    private SceneStructs.Bvh uploadLevel(TracedScene scene, boolean neural) {
        int[] numbers = scene.placementNumbers(neural);
        BinaryBvh bvh =
                BinaryBvh.over(Arrays.stream(numbers).mapToObj(scene::boundsOf).toList(), workers);
        return upload(new BinaryBvh(
                bvh.nodes(),
                Arrays.stream(bvh.numbers()).map(place -> numbers[place]).toArray()));
    }

    private SceneStructs.Bvh upload(BinaryBvh bvh) {
        bvhBytes += bvh.bytes();
        return new SceneStructs.Bvh(memory.upload(bvh.nodes()), memory.upload(bvh.numbers()));
    }

    private static SceneStructs.Transform columnsOf(Matrix4x3f matrix) {
        return new SceneStructs.Transform(
                matrix.getColumn(0, new Vector3f()),
                matrix.getColumn(1, new Vector3f()),
                matrix.getColumn(2, new Vector3f()),
                matrix.getColumn(3, new Vector3f()));
    }
}
