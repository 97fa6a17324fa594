package org.niftrace.wavefront.internal.guiding;

import java.util.List;
import org.joml.Vector3f;

/** The part of a scene from which few rays escape. */
final class Indoors {
    /** A cell is indoors if less than this share of the rays from it escape. */
    private static final float MAX_ESCAPES = 0.12f;

    private final CellGrid grid;
    private final boolean[] cells = new boolean[CellGrid.CELLS];

    Indoors(List<PilotRecords.ScatteredRay> rays, CellGrid grid) {
        this.grid = grid;
        float[] all = new float[CellGrid.CELLS];
        float[] escaped = new float[CellGrid.CELLS];
        for (PilotRecords.ScatteredRay ray : rays) {
            if (grid.contains(ray.origin())) {
                all[grid.cellOf(ray.origin())]++;
                escaped[grid.cellOf(ray.origin())] += ray.escapes() ? 1 : 0;
            }
        }
        all = CellGrid.blurred(all);
        escaped = CellGrid.blurred(escaped);
        for (int cell = 0; cell < cells.length; cell++) {
            cells[cell] = escaped[cell] < MAX_ESCAPES * all[cell];
        }
    }

    boolean contains(Vector3f point) {
        return grid.contains(point) && cells[grid.cellOf(point)];
    }
}
