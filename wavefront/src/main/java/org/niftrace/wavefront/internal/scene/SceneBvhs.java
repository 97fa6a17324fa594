package org.niftrace.wavefront.internal.scene;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.Bvh;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.lsnif.internal.composite.NeuralPart;

/** The BVHs through which the CPU's rays meet a scene. Immutable. */
public final class SceneBvhs {
    public final SmallInstances small;

    /** The exact placements that are not among the small ones. */
    public final TopLevelBvh exactLevel;

    public final TopLevelBvh neuralLevel;
    public final SplatBvhs splats;

    /** Null without solid glass. */
    public final @Nullable GlassBodies glass;
    /** Null where no tile has such placements. */
    public final @Nullable WorldTileLevels exactTiles;

    public final @Nullable WorldTileLevels neuralTiles;

    private final TracedScene scene;
    private final MeshBvhs meshes;

    /** By shape; null for a mesh that only small instances have. */
    private final @Nullable TriangleBvh[] bvhs;

    /** By shape, over the parts of its proxy. */
    private final List<Bvh> partTrees;

    public SceneBvhs(TracedScene scene, Workers workers, ProgressListener listener) {
        this(scene, new MeshBvhs(), new SplatBvhs(scene, null, workers), GlassBodies.of(scene), workers, listener);
    }

    private SceneBvhs(
            TracedScene scene,
            MeshBvhs meshes,
            SplatBvhs splats,
            @Nullable GlassBodies glass,
            Workers workers,
            ProgressListener listener) {
        this.scene = scene;
        this.meshes = meshes;
        this.splats = splats;
        this.glass = glass;
        small = new SmallInstances(scene.placements().subList(0, scene.world.untiledCount), workers);
        int[] exact = Arrays.stream(scene.placementNumbers(false))
                .filter(number -> !small.holds(number))
                .filter(number -> scene.placement(number).huge.length
                        < scene.placement(number).shadedMesh.mesh.triangleCount())
                .toArray();
        exactLevel = new TopLevelBvh(scene, exact, false, workers);
        neuralLevel = new TopLevelBvh(scene, scene.placementNumbers(true), true, workers);
        partTrees = scene.proxies().stream()
                .map(proxy ->
                        Bvh.over(proxy.parts().stream().map(NeuralPart::bounds).toList(), workers))
                .toList();
        exactTiles = tileLevels(scene, false, workers);
        neuralTiles = tileLevels(scene, true, workers);
        bvhs = new TriangleBvh[scene.exactShapes().size()];
        IntStream.concat(Arrays.stream(exact), IntStream.range(scene.world.untiledCount, scene.placementCount()))
                .map(number -> scene.placement(number).exactShape)
                .filter(shape -> shape != Placement.NONE)
                .distinct()
                .forEach(shape -> {
                    Progress.checkCancelled(listener);
                    bvhs[shape] = meshes.of(scene.exactShapes().get(shape), workers);
                });
    }

    /** For the scene at another frame. Only the top levels are built again, and posed meshes refitted. */
    public SceneBvhs movedTo(TracedScene frame, Workers workers) {
        return frame.hasShapesOf(scene)
                ? new SceneBvhs(frame, meshes, splats, glass, workers, ProgressListener.NONE)
                : new SceneBvhs(
                        frame,
                        new MeshBvhs(meshes, frame.knownShapes()),
                        new SplatBvhs(frame, splats, workers),
                        GlassBodies.of(frame),
                        workers,
                        ProgressListener.NONE);
    }

    /** The BVH of a placement in the exact level. */
    public TriangleBvh of(Placement placement) {
        return Objects.requireNonNull(bvhs[placement.exactShape]);
    }

    Bvh partsOf(Placement placement) {
        return partTrees.get(placement.shape);
    }

    public long bytes() {
        return (small.bvh == null ? 0 : small.bvh.bytes())
                + exactLevel.bytes()
                + neuralLevel.bytes()
                + partTrees.stream().mapToLong(Bvh::bytes).sum()
                + splats.bytes()
                + Stream.of(exactTiles, neuralTiles)
                        .mapToLong(levels -> levels == null ? 0 : levels.bytes())
                        .sum()
                + Arrays.stream(bvhs)
                        .mapToLong(bvh -> bvh == null ? 0 : bvh.bytes())
                        .sum();
    }

    private static @Nullable WorldTileLevels tileLevels(TracedScene scene, boolean neural, Workers workers) {
        return scene.grid == null || scene.commonBox(neural).isEmpty()
                ? null
                : new WorldTileLevels(scene, scene.grid, neural, workers);
    }
}
