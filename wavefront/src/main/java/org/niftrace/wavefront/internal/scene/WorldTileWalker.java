package org.niftrace.wavefront.internal.scene;

import org.joml.Vector3fc;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.core.scene.Bounds;

/**
 * Walks the tiles whose common box a ray crosses, and each one's own tree. It goes column by column, and within a
 * column row by row, so unlike a DDA it also finds the tiles that reach over from beside the ray.
 */
public final class WorldTileWalker implements InstanceWalker {
    /** A range of columns or rows is widened by this much, so that rounding loses none between two bands. */
    private static final float WIDER = 1e-3f;

    /** The ray's walk along X or Z: the columns or rows still to visit, and where it enters and leaves the current one. */
    private static final class Axis {
        private final float min;
        private final float max;
        private final float size;
        private final int first;
        private final int last;
        private float origin;
        private float direction;
        private float inverse;
        private int place;
        private int left;

        Axis(Bounds box, int axis, float size, int first, int last) {
            min = (float) box.min(axis);
            max = (float) box.max(axis);
            this.size = size;
            this.first = first;
            this.last = last;
        }

        void aim(float from, float along) {
            origin = from;
            direction = along;
            inverse = invert(along);
        }

        /** Lists the places whose box the ray may be in between two finite distances. */
        void cover(float from, float to) {
            float start = origin + from * direction;
            float end = origin + to * direction;
            int low = Math.max(first, (int) Math.ceil((Math.min(start, end) - max) / size - WIDER));
            int high = Math.min(last, (int) Math.floor((Math.max(start, end) - min) / size + WIDER));
            left = from <= to && low <= high ? high - low + 1 : 0;
            place = inverse < 0 ? high + 1 : low - 1;
        }

        boolean advance() {
            place += inverse < 0 ? -1 : 1;
            return left-- > 0;
        }

        float entry() {
            return (place * size + (inverse < 0 ? max : min) - origin) * inverse;
        }

        float exit() {
            return (place * size + (inverse < 0 ? min : max) - origin) * inverse;
        }
    }

    private final WorldTileLevels levels;
    private final WorldTileWindow window;
    private final Axis columns;
    private final Axis rows;
    private final BvhWalker walker = new BvhWalker();
    private final Ray ray = new Ray();
    private final Ray inTile = new Ray();
    private @Nullable TopLevelBvh level;
    private int idOffset;
    private int part;
    private float bandStart;
    private float bandEnd = Float.POSITIVE_INFINITY;
    /** Where the ray enters the box's heights, and where it leaves them or the band. */
    private float entry;

    private float exit;

    public WorldTileWalker(WorldTileLevels levels) {
        this.levels = levels;
        window = levels.grid.window;
        columns = new Axis(levels.box, 0, levels.grid.sizeX, window.minColumn, window.maxColumn);
        rows = new Axis(levels.box, 2, levels.grid.sizeZ, window.minRow, window.maxRow);
    }

    /** From now on, it walks only the tiles that a ray enters from one distance up to, but without, another. */
    public void setBand(float start, float end) {
        bandStart = start;
        bandEnd = end;
    }

    @Override
    public void start(Ray given) {
        ray.set(given.origin, given.direction, given.maxDistance);
        Vector3fc middle = levels.grid.middle;
        float inverse = invert(ray.direction.y);
        float toFloor = ((float) levels.box.minY() - (ray.origin.y - middle.y())) * inverse;
        float toCeiling = ((float) levels.box.maxY() - (ray.origin.y - middle.y())) * inverse;
        entry = Math.max(0, Math.min(toFloor, toCeiling));
        exit = Math.min(Math.min(Math.max(toFloor, toCeiling), Float.MAX_VALUE), Math.min(bandEnd, ray.maxDistance));
        level = null;
        rows.left = 0;
        columns.left = 0;
        if (Math.max(entry, bandStart) <= exit) {
            columns.aim(ray.origin.x - middle.x(), ray.direction.x);
            rows.aim(ray.origin.z - middle.z(), ray.direction.z);
            columns.cover(Math.max(entry, bandStart), exit);
        }
    }

    @Override
    public int next(float maxDistance) {
        do {
            int box = level == null ? BvhWalker.DONE : level.nextBox(walker, maxDistance);
            if (level != null && box != BvhWalker.DONE) {
                part = level.part(box);
                return level.number(box) + idOffset;
            }
        } while (enterNextTile(maxDistance));
        return DONE;
    }

    @Override
    public int part() {
        return part;
    }

    private boolean enterNextTile(float maxDistance) {
        while (true) {
            while (rows.advance() && rows.entry() <= maxDistance) {
                float distance = Math.max(entry, Math.max(columns.entry(), rows.entry()));
                int kind = window.kindAt(columns.place, rows.place);
                if (distance >= bandStart && distance < bandEnd && kind != WorldTileWindow.EMPTY) {
                    level = levels.byKind.get(kind);
                    idOffset = window.idOffset(columns.place, rows.place);
                    ray.origin.sub(levels.grid.centerOf(columns.place, rows.place, inTile.origin), inTile.origin);
                    walker.start(inTile.set(inTile.origin, ray.direction, maxDistance));
                    return true;
                }
            }
            if (!columns.advance() || columns.entry() > maxDistance) {
                return false;
            }
            rows.cover(
                    Math.max(Math.max(entry, bandStart), columns.entry()),
                    Math.min(Math.min(exit, maxDistance), columns.exit()));
        }
    }

    /** An infinite inverse would make NaN of a plane that touches the origin. */
    private static float invert(float direction) {
        return Scalars.clamp(1 / direction, -Float.MAX_VALUE, Float.MAX_VALUE);
    }
}
