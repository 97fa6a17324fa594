package org.niftrace.cuda.internal.upload;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Vector3fc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.TriangleGrid;
import org.niftrace.core.scene.Material;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.LightStructs;
import org.niftrace.cuda.internal.layout.ModelStructs;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.material.AlbedoTables;
import org.niftrace.wavefront.internal.scene.HugeTriangle;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Uploads a scene: meshes, BVHs, models and environment map once, and placements and lights when they move. */
public final class SceneUploader {
    /** A scene on the device, with the distance bands in which the broad phase lists its neural instances. */
    public record Uploaded(SceneStructs.Scene scene, LightStructs.Lights lights, List<SceneStructs.Band> bands) {}

    /** The buffers that all placements of one shaded mesh share. */
    private record Appearance(
            DeviceBuffer shadedMesh,
            DeviceBuffer meanFactors,
            DeviceBuffer meanLayers,
            DeviceBuffer triangleGrid,
            DeviceBuffer exactBits) {}

    private final Workers workers;
    private final BvhUploader meshBvhs;
    private final Map<ShadedMesh, Appearance> appearances = new HashMap<>();
    private final DeviceBuffer bvhs;
    private final DeviceBuffer models;
    private final DeviceBuffer environment;
    private final DeviceBuffer backdrop;
    private final SceneStructs.AlbedoTables albedoTables;
    private final Memory frameMemory;
    private long levelBytes;
    private TracedScene current;
    private Lights lights;
    private @Nullable Uploaded uploaded;

    /** If camera rays are rasterized, kernels can read the neural objects' triangles too, since those hits lie on them. */
    public SceneUploader(Device device, TracedScene scene, boolean rasterized, Workers workers, Resources resources) {
        this.workers = workers;
        current = scene;
        lights = new Lights(scene);
        Memory memory = resources.own(new Memory(device), Memory::close);
        frameMemory = resources.own(new Memory(device), Memory::close);

        ShadedMeshUploader shadedMeshes = new ShadedMeshUploader(memory, MeshUploader.modelledIn(scene));
        for (Placement placement : scene.placements()) {
            appearances.computeIfAbsent(
                    placement.shadedMesh,
                    shadedMesh -> new Appearance(
                            rasterized || placement.exactShape != Placement.NONE || placement.triangleGrid != null
                                    ? shadedMeshes.upload(shadedMesh)
                                    : shadedMeshes.uploadMaterials(shadedMesh),
                            memory.upload(Vector3fc.class, List.of(placement.meanFactors)),
                            memory.upload(
                                    SceneStructs.LayerFactors.class,
                                    Stream.of(placement.meanLayers)
                                            .map(SceneUploader::describe)
                                            .toList()),
                            uploadGrid(placement.triangleGrid, memory),
                            uploadExactBits(placement, memory)));
        }
        meshBvhs = new BvhUploader(memory, workers);
        bvhs = memory.upload(
                SceneStructs.Bvh.class,
                scene.exactShapes().stream().map(meshBvhs::upload).toList());
        ModelUploader modelUploader = new ModelUploader(device, memory);
        models = memory.upload(
                ModelStructs.Proxy.class,
                scene.proxies().stream().map(modelUploader::upload).toList());
        environment = LightUploader.uploadMap(lights.environment, memory);
        backdrop = LightUploader.uploadMap(lights.backdrop, memory);
        List<Material> materials = appearances.keySet().stream()
                .flatMap(shadedMesh -> shadedMesh.materials().stream())
                .toList();
        albedoTables = new SceneStructs.AlbedoTables(
                memory.upload(AlbedoTables.isotropic()),
                memory.upload(AlbedoTables.anisotropic(materials)),
                memory.upload(AlbedoTables.glass(materials)),
                memory.upload(AlbedoTables.sheen(materials)));
    }

    /** Uploading a different scene frees the placements and lights of the previous result. */
    public Uploaded upload(TracedScene scene) {
        if (uploaded == null || !scene.equals(current)) {
            uploaded = null;
            lights = scene.equals(current) ? lights : lights.movedTo(scene);
            frameMemory.close();
            uploaded = new Uploaded(
                    describe(scene),
                    LightUploader.upload(lights, environment, backdrop, frameMemory),
                    TileUploader.bandsOf(scene));
            current = scene;
        }
        return uploaded;
    }

    /** Of the scene that was last uploaded. */
    public Lights lights() {
        return lights;
    }

    public long bvhBytes() {
        return meshBvhs.bytes() + levelBytes;
    }

    private SceneStructs.Scene describe(TracedScene scene) {
        BvhUploader levels = new BvhUploader(frameMemory, workers);
        SceneStructs.Scene struct = new SceneStructs.Scene(
                frameMemory.upload(
                        SceneStructs.Placement.class,
                        scene.placements().stream().map(this::describe).toList()),
                bvhs,
                models,
                scene.proxies().size(),
                levels.upload(scene.placementNumbers(false), number -> scene.boundsOf(number, false)),
                levels.upload(scene.placementNumbers(true), number -> scene.boundsOf(number, true)),
                TileUploader.upload(scene, levels, frameMemory),
                frameMemory.upload(
                        SceneStructs.HugeTriangle.class,
                        scene.hugeTriangles.stream()
                                .map(SceneUploader::describe)
                                .toList()),
                scene.hugeTriangles.size(),
                scene.catcher(),
                albedoTables);
        levelBytes = levels.bytes();
        return struct;
    }

    private SceneStructs.Placement describe(Placement placement) {
        Appearance appearance = Objects.requireNonNull(appearances.get(placement.shadedMesh));
        return new SceneStructs.Placement(
                SceneStructs.Transform.of(placement.toRender),
                SceneStructs.Transform.of(placement.toObject),
                appearance.shadedMesh,
                appearance.meanFactors,
                appearance.meanLayers,
                appearance.triangleGrid,
                appearance.exactBits,
                placement.shape,
                placement.exactShape,
                placement.radiant);
    }

    private static SceneStructs.HugeTriangle describe(HugeTriangle huge) {
        return new SceneStructs.HugeTriangle(
                huge.placement(),
                huge.triangle(),
                SceneStructs.Plane.of(huge.plane()),
                SceneStructs.Plane.of(huge.secondWeight()),
                SceneStructs.Plane.of(huge.thirdWeight()));
    }

    private static SceneStructs.LayerFactors describe(LayerFactors factors) {
        return new SceneStructs.LayerFactors(
                factors.specular,
                factors.specularColor,
                factors.clearcoat,
                factors.clearcoatRoughness,
                factors.sheenColor,
                factors.sheenRoughness,
                factors.iridescence,
                factors.filmThickness,
                factors.anisotropy);
    }

    private static DeviceBuffer uploadGrid(@Nullable TriangleGrid grid, Memory memory) {
        return grid == null
                ? DeviceBuffer.NULL
                : memory.upload(new SceneStructs.TriangleGrid(
                        memory.upload(grid.words()),
                        memory.upload(grid.triangles()),
                        grid.origin,
                        grid.cellsPerUnit,
                        grid.columns,
                        grid.rows,
                        grid.layers,
                        grid.span));
    }

    private static DeviceBuffer uploadExactBits(Placement placement, Memory memory) {
        Proxy proxy = placement.proxy;
        if (proxy == null || proxy.exact().apart().isEmpty()) {
            return DeviceBuffer.NULL;
        }
        int bytes = Scalars.ceilDiv(placement.shadedMesh.mesh.triangleCount(), Byte.SIZE);
        return memory.upload(Arrays.copyOf(proxy.exact().apart().toByteArray(), bytes));
    }
}
