package org.niftrace.wavefront.internal.guiding;

import java.util.Arrays;
import java.util.List;
import org.joml.Vector3f;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;

/**
 * For each kind of light and each cell of a grid, the share of its light that nothing blocks.
 *
 * @param shares cell by cell, for one kind after the other; empty where all is taken as visible
 */
public record LightVisibility(CellGrid grid, float[] shares) {
    static final LightVisibility EVERYWHERE =
            new LightVisibility(new CellGrid(new Vector3f(), new Vector3f()), new float[0]);

    /** A kind that seems hidden still gets about this share of the samples, since the pilot paths may have missed its light. */
    private static final float HIDDEN_SHARE = 0.04f;

    /** How many shadow rays a kind's mean over all cells counts for in each cell. */
    private static final float PRIOR_RAYS = 1;

    /** What is assumed of the portals, which are found later. */
    private static final float THROUGH_PORTALS = 0.4f;

    /** A last kind is added for the portals. */
    static LightVisibility of(List<PilotRecords.ShadowRay> rays, int kinds, CellGrid grid) {
        double[] total = new double[kinds];
        double[] visible = new double[kinds];
        int[] counts = new int[kinds];
        float[][] totalByCell = new float[kinds][CellGrid.CELLS];
        float[][] visibleByCell = new float[kinds][CellGrid.CELLS];
        for (PilotRecords.ShadowRay ray : rays) {
            total[ray.kind()] += ray.light();
            visible[ray.kind()] += ray.arrives() ? ray.light() : 0;
            counts[ray.kind()]++;
        }
        for (PilotRecords.ShadowRay ray : rays) {
            int cell = grid.cellOf(ray.origin());
            float weight = (float) (ray.light() / total[ray.kind()] * counts[ray.kind()]);
            totalByCell[ray.kind()][cell] += weight;
            visibleByCell[ray.kind()][cell] += ray.arrives() ? weight : 0;
        }
        double allVisible = Arrays.stream(visible).sum();
        float[] shares = new float[(kinds + 1) * CellGrid.CELLS];
        Arrays.fill(shares, 0, kinds * CellGrid.CELLS, 1);
        Arrays.fill(shares, kinds * CellGrid.CELLS, shares.length, THROUGH_PORTALS);
        for (int kind = 0; kind < kinds; kind++) {
            if (counts[kind] == 0) {
                continue;
            }
            float least = allVisible > 0 ? (float) Math.min(1, HIDDEN_SHARE * allVisible / total[kind]) : HIDDEN_SHARE;
            float prior = (float) (PRIOR_RAYS * visible[kind] / total[kind]);
            float[] all = CellGrid.blurred(totalByCell[kind]);
            float[] seen = CellGrid.blurred(visibleByCell[kind]);
            for (int cell = 0; cell < CellGrid.CELLS; cell++) {
                shares[kind * CellGrid.CELLS + cell] = Math.max(least, (seen[cell] + prior) / (all[cell] + PRIOR_RAYS));
            }
        }
        return new LightVisibility(grid, shares);
    }

    /** Finds the cells of the first points. */
    public void locate(Lanes3 points, int count, int[] cells) {
        for (int lane = 0; lane < count; lane++) {
            cells[lane] = grid.cellOf(points.x.get(lane), points.y.get(lane), points.z.get(lane));
        }
    }

    public Lanes of(int kind, int[] cells, int count, Lanes destination) {
        if (shares.length == 0) {
            return destination.set(Lanes.ONE);
        }
        for (int lane = 0; lane < count; lane++) {
            destination.set(lane, shares[kind * CellGrid.CELLS + cells[lane]]);
        }
        return destination;
    }
}
