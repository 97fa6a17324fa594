package org.niftrace.lsnif.internal.model;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.internal.distance.BrickLattice;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.voxel.ModelGrid;

/** A distance grid that stays in its mapped file until a ray asks for it. Threads may share it. */
final class DeferredGrid implements ModelGrid {
    private final BrickLattice lattice;
    private final int storedBricks;
    private final Supplier<DistanceGrid> reader;
    private volatile @Nullable DistanceGrid grid;

    DeferredGrid(BrickLattice lattice, int storedBricks, Supplier<DistanceGrid> reader) {
        this.lattice = lattice;
        this.storedBricks = storedBricks;
        this.reader = reader;
    }

    @Override
    public Bounds bounds() {
        return lattice.innerBounds();
    }

    @Override
    public long bytes() {
        return DistanceGrid.bytes(lattice, storedBricks);
    }

    boolean isRead() {
        return grid != null;
    }

    DistanceGrid get() {
        DistanceGrid known = grid;
        return known != null ? known : read();
    }

    private synchronized DistanceGrid read() {
        DistanceGrid read = Objects.requireNonNullElseGet(grid, reader);
        grid = read;
        return read;
    }
}
