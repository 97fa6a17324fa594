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
import org.niftrace.visibility.internal.froxel.StillScene;
import org.niftrace.visibility.internal.froxel.ViewCell;
import org.niftrace.visibility.internal.occlusion.Selection;

/** What a view cell may see. An instance's clusters are chosen when a pass first reaches it. Threads may share it. */
public final class PredictedSet implements Selection.Source {
    /** Stands for null among the masks. */
    private static final long[] WHOLE = {0};

    /** A node that spans no more columns than this is kept whole, since its parts would fare little better. */
    private static final int FEW_COLUMNS = 2;

    public final CellInterval interval;
    public final FroxelGrid occupied;
    public final FroxelGrid visible;

    private final StillScene scene;
    private final FroxelSpace space;
    private final Matrix4d fromWorld;
    private final Horizon horizon;
    private final Map<CellSet.Spot, long[]> masks = new ConcurrentHashMap<>();

    /** By number, the temporal bounding volumes of the instances that move. */
    private final Map<Integer, Bounds> volumes = new ConcurrentHashMap<>();

    /** Observations the cell, and has the network say which froxels are visible. */
    public PredictedSet(StillScene scene, CellInterval interval, Function<CellObservation, FroxelGrid> network) {
        this.scene = scene;
        this.interval = interval;
        ViewCell cell = interval.cell();
        space = cell.space;
        fromWorld = cell.toFroxels();
        World world = scene.worldOf(cell);
        CellObservation observation = scene.observation(world, cell);
        occupied = observation.occupied();
        visible = network.apply(observation);
        horizon = new Horizon(observation, visible, () -> scene.farDepths(world, cell));
    }

    /** For a view that the cell holds, in one of the stay's frames. */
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
                        .mapToObj(frame -> scene.keyed(number).at(frame).bounds())
                        .reduce(Bounds.EMPTY, Bounds::union));
        FroxelRange range = new FroxelRange(space);
        return range.set(fromWorld, volume.moved(world.tileCenterOf(id))) && horizon.reaches(range, range.nearest)
                ? WHOLE
                : Selection.NOTHING;
    }

    private long[] masksOf(World world, int id) {
        Clusters clusters = scene.meshOf(world, id).clusters;
        BitSet kept = new BitSet();
        if (clusters.count() > 0) {
            new Descent(clusters, fromWorld.mul(world.transformOf(id), new Matrix4d()), kept)
                    .visit(0, 0, clusters.count());
        }
        if (kept.isEmpty() || kept.cardinality() == clusters.count()) {
            return kept.isEmpty() ? Selection.NOTHING : WHOLE;
        }
        long[] own = new long[clusters.count()];
        kept.stream().forEach(cluster -> own[cluster] = clusters.wholeMask(cluster));
        return own;
    }

    /** Goes down one instance's tree of clusters. */
    private final class Descent {
        private final Clusters clusters;
        private final Matrix4dc toFroxels;
        private final BitSet kept;
        private final FroxelRange range = new FroxelRange(space);

        Descent(Clusters clusters, Matrix4dc toFroxels, BitSet kept) {
            this.clusters = clusters;
            this.toFroxels = toFroxels;
            this.kept = kept;
        }

        void visit(int node, int from, int to) {
            if (!range.set(toFroxels, clusters.boxes, node) || !mayBeSeen()) {
                return;
            }
            if (to - from == 1 || Math.max(range.right - range.left, range.bottom - range.top) < FEW_COLUMNS) {
                kept.set(from, to);
            } else {
                int middle = (from + to) >>> 1;
                visit(node + 1, from, middle);
                visit(node + 2 * (middle - from), middle, to);
            }
        }

        private boolean mayBeSeen() {
            return range.nearest < space.near
                    || visible.hasAnyOf(range)
                    || (range.farthest >= space.far && horizon.reaches(range, Math.max(range.nearest, space.far)));
        }
    }
}
