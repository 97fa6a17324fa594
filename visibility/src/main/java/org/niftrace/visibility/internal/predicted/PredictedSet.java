package org.niftrace.visibility.internal.predicted;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Bounds;
import org.niftrace.visibility.internal.baked.CellSet;
import org.niftrace.visibility.internal.froxel.CellObservation;
import org.niftrace.visibility.internal.froxel.FroxelGrid;
import org.niftrace.visibility.internal.froxel.FroxelRange;
import org.niftrace.visibility.internal.froxel.FroxelSpace;
import org.niftrace.visibility.internal.froxel.StaticScene;
import org.niftrace.visibility.internal.froxel.ViewCell;
import org.niftrace.visibility.internal.occlusion.Selection;

/** A view cell's predicted visible set. An instance's clusters are selected on first use. Threads may share it. */
public final class PredictedSet implements Selection.Source {
    /** Stands for null masks (the whole instance), which a concurrent map cannot hold. */
    private static final long[] WHOLE = {0};

    /** A node that spans at most this many columns is kept whole, since splitting it would cull little more. */
    private static final int FEW_COLUMNS = 2;

    public final CellInterval interval;
    public final FroxelGrid occupied;
    public final FroxelGrid visible;

    private final StaticScene scene;
    private final FroxelSpace space;
    private final Matrix4d fromWorld;
    private final DepthLimits depthLimits;
    private final Map<CellSet.Spot, long[]> masks = new ConcurrentHashMap<>();

    /** By instance number, the bounds of a moving instance over the interval's frames. */
    private final Map<Integer, Bounds> volumes = new ConcurrentHashMap<>();

    /** Observes the cell, and has the network predict which froxels are visible. */
    public PredictedSet(StaticScene scene, CellInterval interval, Function<CellObservation, FroxelGrid> network) {
        this.scene = scene;
        this.interval = interval;
        ViewCell cell = interval.cell();
        space = cell.space;
        fromWorld = cell.toFroxels();
        World world = scene.worldOf(cell);
        CellObservation observation = scene.observation(world, cell);
        occupied = observation.occupied();
        visible = network.apply(observation);
        depthLimits = new DepthLimits(observation, visible, () -> scene.farDepths(world, cell));
    }

    /** The cell must hold the view, and the frame must be in the interval. */
    @Override
    public Selection at(World world, View view) {
        return id -> {
            long[] own = masks.computeIfAbsent(
                    CellSet.Spot.of(world, id),
                    spot -> scene.moves(world, id) ? masksOfMover(world, id) : masksOf(world, id));
            return own == WHOLE ? null : own;
        };
    }

    private long[] masksOfMover(World world, int id) {
        Bounds volume = volumes.computeIfAbsent(
                world.numberOf(id),
                number -> IntStream.rangeClosed(interval.firstFrame(), interval.lastFrame())
                        .mapToObj(frame -> scene.animated(number).at(frame).bounds())
                        .reduce(Bounds.EMPTY, Bounds::union));
        FroxelRange range = new FroxelRange(space);
        return range.set(fromWorld, volume.moved(world.tileCenterOf(id))) && depthLimits.reaches(range, range.nearest)
                ? WHOLE
                : Selection.NOTHING;
    }

    private long[] masksOf(World world, int id) {
        Clusters clusters = scene.meshOf(world, id).clusters;
        BitSet kept = new BitSet();
        if (clusters.count() > 0) {
            Matrix4d toFroxels = fromWorld.mul(world.transformOf(id), new Matrix4d());
            select(clusters, toFroxels, 0, 0, clusters.count(), new FroxelRange(space), kept);
        }
        if (kept.isEmpty() || kept.cardinality() == clusters.count()) {
            return kept.isEmpty() ? Selection.NOTHING : WHOLE;
        }
        long[] own = new long[clusters.count()];
        kept.stream().forEach(cluster -> own[cluster] = clusters.fullMask(cluster));
        return own;
    }

    /** Adds to {@code kept} the clusters in {@code [from, to)}, below a node of their tree, that may be visible. */
    private void select(
            Clusters clusters, Matrix4dc toFroxels, int node, int from, int to, FroxelRange range, BitSet kept) {
        if (!range.set(toFroxels, clusters.boxes, node) || !mayBeSeen(range)) {
            return;
        }
        if (to - from == 1 || Math.max(range.right - range.left, range.bottom - range.top) < FEW_COLUMNS) {
            kept.set(from, to);
        } else {
            int middle = (from + to) >>> 1;
            select(clusters, toFroxels, node + 1, from, middle, range, kept);
            select(clusters, toFroxels, node + 2 * (middle - from), middle, to, range, kept);
        }
    }

    private boolean mayBeSeen(FroxelRange range) {
        return range.nearest < space.near
                || visible.hasAnyOf(range)
                || (range.farthest >= space.far && depthLimits.reaches(range, Math.max(range.nearest, space.far)));
    }
}
