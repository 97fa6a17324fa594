package org.niftrace.wavefront.internal.scene;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.stream.Stream;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.core.scene.Bounds;

/** Where a window's tiles lie in render space. Immutable. */
public final class WorldTileGrid {
    /** Boxes are grown by this share of a tile, which covers the rounding of the walk. */
    private static final double SLACK = 1e-3;

    public final WorldTileWindow window;
    /** The middle tile's centre. */
    public final Vector3fc middle;

    public final float sizeX;
    public final float sizeZ;
    /**
     * Distances along a ray, from 0 to infinity. Models are asked about the tiles of one band before those of the next
     * are listed, so that a ray which ends at the first tree does not pay for the whole forest.
     */
    public final float[] bands;

    WorldTileGrid(WorldTileWindow window, Vector3dc origin) {
        this.window = window;
        middle = new Vector3f(window.centerOf(0, 0).sub(origin));
        sizeX = (float) window.tiling.sizeX();
        sizeZ = (float) window.tiling.sizeZ();
        double across = Math.hypot(
                (window.maxColumn - window.minColumn) * (double) sizeX,
                (window.maxRow - window.minRow) * (double) sizeZ);
        FloatArrayList edges = FloatArrayList.of(0);
        for (float edge = Math.min(sizeX, sizeZ) / 4; edge < across / 4; edge *= 2) {
            edges.add(edge);
        }
        edges.add(Float.POSITIVE_INFINITY);
        bands = edges.toFloatArray();
    }

    public Vector3f centerOf(int column, int row, Vector3f destination) {
        return destination.set(middle).add(column * sizeX, 0, row * sizeZ);
    }

    /** The box around those of some of the tiles' instances, with room for rounding. */
    Bounds around(Stream<Bounds> boxes) {
        Bounds box = boxes.reduce(Bounds.EMPTY, Bounds::union);
        return box.grown(SLACK * Math.max(sizeX, sizeZ) + 4 * Math.ulp(middle.length()));
    }
}
