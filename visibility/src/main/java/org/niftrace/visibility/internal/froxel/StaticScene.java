package org.niftrace.visibility.internal.froxel;

import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.visibility.internal.occlusion.HierarchyCuller;
import org.niftrace.visibility.internal.occlusion.Selection;

/** Froxelizes and renders a scene's static instances for view cells. For one thread at a time. */
public final class StaticScene {
    /** A task of the froxelizer has at most this many clusters. */
    private static final int PART_CLUSTERS = 512;

    private record Part(ClusteredMesh mesh, Matrix4dc toFroxels, int node, int from, int to) {}

    private final Scene scene;
    private final List<Instance> animated;
    private final RasterScene meshes;
    private final Workers workers;
    private final Rasterizer rasterizer;
    private final ViewpointSampler sampler;

    /** The scene must be the planned one, with its animation. */
    public StaticScene(Scene scene, RasterScene meshes, Workers workers) {
        this.scene = scene;
        this.meshes = meshes;
        this.workers = workers;
        animated = scene.allInstances();
        rasterizer = rasterizerOn(workers);
        sampler = new ViewpointSampler(() -> rasterizerOn(new Workers(1)), workers);
    }

    /** The world around a cell. Moving instances have their base transforms, without their motion. */
    public World worldOf(ViewCell cell) {
        return new World(scene, cell.center);
    }

    /** An instance with its motion, by instance number. */
    public Instance animated(int number) {
        return animated.get(number);
    }

    public boolean moves(World world, int id) {
        return animated.get(world.numberOf(id)).isAnimated();
    }

    public ClusteredMesh meshOf(World world, int id) {
        return meshes.clustersOf(meshes.shadedMeshes().get(world.numberOf(id)).mesh);
    }

    /** Builds the network's input. It adds rounds of viewpoints where the first ones disagree, as in foliage. */
    public CellObservation observation(World world, ViewCell cell) {
        return observation(world, cell, CellViewpoints.MAX_ROUNDS);
    }

    /** One round of viewpoints, for training. A network trained so misses less, and keeps more, with more rounds. */
    public CellObservation briefObservation(World world, ViewCell cell) {
        return observation(world, cell, 1);
    }

    /** The ground truth: the froxels seen from a number of viewpoints that fill the cell evenly. */
    public FroxelGrid visible(World world, ViewCell cell, int viewpoints, ProgressListener listener) {
        return sampler.seenFromWithin(world, cell, viewpoints, listener);
    }

    /** The depths of what lies beyond the grid, in cell radii, laid out as {@link CellObservation#firstSlices}. */
    public float[] farDepths(World world, ViewCell cell) {
        return depthsFromApex(world, cell, cell.space.far, Float.POSITIVE_INFINITY);
    }

    private CellObservation observation(World world, ViewCell cell, int maxRounds) {
        FroxelSpace space = cell.space;
        float[] depths = depthsFromApex(world, cell, space.near, space.far);
        short[] firstSlices = new short[depths.length];
        for (int sample = 0; sample < depths.length; sample++) {
            firstSlices[sample] = (short) space.sliceOf(depths[sample]);
        }
        return new CellObservation(
                space, occupied(world, cell), sampler.seenByCellViewpoints(world, cell, maxRounds), firstSlices);
    }

    private Rasterizer rasterizerOn(Workers threads) {
        Selection.Source still = (world, view) -> id -> moves(world, id) ? Selection.NOTHING : null;
        return new JavaRasterizer(meshes, new HierarchyCuller(true, still, threads), threads);
    }

    private float[] depthsFromApex(World world, ViewCell cell, float near, float far) {
        View view = cell.viewFrom(
                new Vector3d(0, 0, -cell.space.pullback), CellObservation.SAMPLES * cell.space.side, near, far);
        GBuffer buffer = new GBuffer(view.picture().area());
        buffer.moveTo(view.picture());
        rasterizer.begin(world, view, SamplePass.CENTERS, 0).draw(buffer);
        for (int sample = 0; sample < buffer.depth.length; sample++) {
            buffer.depth[sample] = buffer.instance[sample] == GBuffer.NOTHING
                    ? Float.POSITIVE_INFINITY
                    : near + (float) (buffer.depth[sample] / cell.radius);
        }
        return buffer.depth;
    }

    private FroxelGrid occupied(World world, ViewCell cell) {
        Matrix4d fromWorld = cell.toFroxels();
        FroxelRange range = new FroxelRange(cell.space);
        List<Part> parts = new ArrayList<>();
        world.idsWithin(tilesReached(world, cell))
                .filter(id -> !moves(world, id) && world.instanceOf(id).object().hasTriangles())
                .forEach(id -> {
                    ClusteredMesh mesh = meshOf(world, id);
                    Matrix4d toFroxels = fromWorld.mul(world.transformOf(id), new Matrix4d());
                    divide(new Part(mesh, toFroxels, 0, 0, mesh.clusters.count()), range, parts);
                });
        List<Froxelizer> froxelizers = workers.perWorker(() -> new Froxelizer(cell.space));
        workers.forEach(parts.size(), (index, worker) -> {
            Part part = parts.get(index);
            froxelizers.get(worker).add(part.mesh, part.toFroxels, part.node, part.from, part.to);
        });
        FroxelGrid occupied = new FroxelGrid(cell.space.side);
        froxelizers.forEach(froxelizer -> occupied.addAll(froxelizer.grid));
        return occupied;
    }

    private static void divide(Part part, FroxelRange range, List<Part> parts) {
        if (!range.set(part.toFroxels, part.mesh.clusters.boxes, part.node) || range.isEmpty()) {
            return;
        }
        if (part.to - part.from <= PART_CLUSTERS) {
            parts.add(part);
        } else {
            int middle = (part.from + part.to) >>> 1;
            divide(new Part(part.mesh, part.toFroxels, part.node + 1, part.from, middle), range, parts);
            int second = part.node + 2 * (middle - part.from);
            divide(new Part(part.mesh, part.toFroxels, second, middle, part.to), range, parts);
        }
    }

    /** How many tiles from the cell's own an instance may stand and still reach into the grid. */
    private static int tilesReached(World world, ViewCell cell) {
        WorldTileWindow tiles = world.tiles;
        if (tiles == null) {
            return 0;
        }
        double toCorner = cell.radius * cell.space.far * Math.sqrt(1 + 2.0 * cell.space.tangent * cell.space.tangent);
        double overhang = tiles.commonBox().union(Bounds.at(new Vector3d())).diagonal();
        return (int) ((toCorner + overhang) / Math.min(tiles.tiling.sizeX(), tiles.tiling.sizeZ()) + 1);
    }
}
