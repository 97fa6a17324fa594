package org.niftrace.splats.internal.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.niftrace.bvh.internal.Bvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.Ellipsoid;
import org.niftrace.core.internal.scene.MortonOrder;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** A BVH over the splats that are not fully transparent, with one in each leaf. Immutable. */
public final class GaussianBvh {
    /** Offsets in {@link #values}: centre, rows of the matrix to a unit Gaussian, {@link Ellipsoid#reachSquared}. */
    static final int TO_UNIT = 3;

    static final int REACH_SQUARED = 12;
    static final int SIZE = 13;

    /** The minimum ratio of an axis to the longest one, which keeps that matrix well conditioned in floats. */
    private static final float MIN_AXIS_RATIO = 1e-3f;

    final Splats splats;
    final Bvh tree;

    /** By leaf, the index in {@link #splats}. */
    final int[] sources;

    final float[] values;

    public GaussianBvh(Splats splats, Workers workers) {
        this.splats = splats;
        Ellipsoid ellipsoid = new Ellipsoid();
        sources = Arrays.stream(MortonOrder.of(splats.count(), splats.bounds(), splats::position))
                .filter(splat -> ellipsoid.set(splats, splat))
                .toArray();
        values = new float[SIZE * sources.length];
        List<Bounds> boxes = new ArrayList<>();
        for (int leaf = 0; leaf < sources.length; leaf++) {
            ellipsoid.set(splats, sources[leaf]);
            boxes.add(ellipsoid.bounds());
            float shortest = MIN_AXIS_RATIO * ellipsoid.scale.get(ellipsoid.scale.maxComponent());
            for (int axis = 0; axis < 3; axis++) {
                values[SIZE * leaf + axis] = ellipsoid.center.get(axis);
                for (int term = 0; term < 3; term++) {
                    values[SIZE * leaf + TO_UNIT + 3 * axis + term] =
                            ellipsoid.rotation.get(axis, term) / Math.max(shortest, ellipsoid.scale.get(axis));
                }
            }
            values[SIZE * leaf + REACH_SQUARED] = ellipsoid.reachSquared;
        }
        tree = Bvh.over(boxes, workers);
    }

    public long bytes() {
        return tree.bytes() + (long) Float.BYTES * values.length + (long) Integer.BYTES * sources.length;
    }
}
