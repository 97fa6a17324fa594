package org.niftrace.lsnif.internal.distance;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;

/** Finds cell edges where the grid changes sign though no triangle crosses them that way. For one thread. */
public final class CrossingDetector {
    /** Across a true crossing, the distances at an edge's ends differ by at most 1 cell, plus rounding. */
    private static final float MAX_ACROSS_EDGE = 1.1f;

    /** An edge is tested this many cells beyond its ends, where rounding may have put its crossing. */
    private static final float SLACK = 0.03f;

    private static final int MAX_CROSSINGS = 3;
    private static final int SIDE = DistanceGrid.SIDE;

    /** One end of each false crossing, and each point of unknown distance, as {@link LatticePoints} keys. */
    final LongSet faults = new LongOpenHashSet();

    /** The faults whose edge is crossed by a triangle of the opposite orientation. */
    final LongSet flipped = new LongOpenHashSet();

    private final DistanceGrid grid;
    private final Mesh mesh;
    private final TriangleBvh surface;
    private final TriangleTracer tracer = new TriangleTracer();
    private final SurfacePoint point = new SurfacePoint();
    private final Ray ray = new Ray();

    CrossingDetector(DistanceGrid grid, Mesh mesh, TriangleBvh surface) {
        this.grid = grid;
        this.mesh = mesh;
        this.surface = surface;
    }

    /** Whether the distances at an edge's ends alone show that its change of sign is false. */
    public static boolean isFalseCrossing(float first, float second) {
        return first * second < 0 && Math.abs(first - second) > MAX_ACROSS_EDGE;
    }

    void test(int brick) {
        int first = grid.entries[brick];
        for (int sample = 0; sample < DistanceGrid.BRICK_SAMPLES; sample++) {
            byte here = grid.samples[first + sample];
            if (here == DistanceGrid.UNKNOWN) {
                faults.add(LatticePoints.of(grid.lattice, brick, sample));
            }
            for (int axis = 0, step = 1; axis < 3; axis++, step *= SIDE) {
                byte next = sample / step % SIDE == SIDE - 1 ? here : grid.samples[first + sample + step];
                if (here * next < 0) {
                    testEdge(LatticePoints.of(grid.lattice, brick, sample), axis, here, next);
                }
            }
        }
    }

    private void testEdge(long start, int axis, byte here, byte next) {
        ray.direction.zero().setComponent(axis, 1);
        ray.origin.set(
                LatticePoints.coordinate(start, 0),
                LatticePoints.coordinate(start, 1),
                LatticePoints.coordinate(start, 2));
        grid.lattice.toObject(ray.origin.fma(-SLACK, ray.direction));
        float left = (1 + 2 * SLACK) / grid.lattice.cellsPerUnit();
        boolean crossed = false;
        // An edge that grazes the surface may cross it both ways.
        for (int crossing = 0; crossing < MAX_CROSSINGS; crossing++) {
            ray.maxDistance = left;
            if (!tracer.trace(surface, ray, false, crossed ? tracer.triangle() : TriangleTracer.NONE)) {
                break;
            }
            if (point.moveTo(mesh, tracer.triangle(), 0, 0).faceNormal.get(axis) * next > 0) {
                return;
            }
            crossed = true;
            left -= ray.maxDistance;
            ray.origin.fma(ray.maxDistance, ray.direction);
        }
        // Choose the end farther from the surface, whose hole removes less of the true surface.
        long end = start
                + (Math.abs(here) > Math.abs(next)
                        ? 0
                        : LatticePoints.at(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0));
        faults.add(end);
        if (crossed) {
            flipped.add(end);
        }
    }
}
