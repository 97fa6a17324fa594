package org.niftrace.splats.internal.raster;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.Ellipsoid;
import org.niftrace.core.internal.scene.MortonOrder;
import org.niftrace.core.internal.scene.SplatBounds;
import org.niftrace.core.internal.scene.SplatBulk;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;

/** An object's splats without the invisible ones, centred and in clusters. Its instances share them. Immutable. */
public final class Gaussians {
    public static final int CLUSTER = 256;

    /** Offsets in {@link #values}: centre, upper triangle of the covariance, {@link Ellipsoid#reachSquared}, RGB. */
    public static final int COVARIANCE = 3;

    public static final int REACH_SQUARED = 9;
    public static final int COLOR = 10;
    public static final int SIZE = 13;

    /** How many times floaters may widen {@link #bulk}. */
    private static final double MAX_WIDENING = 1000;

    public final Splats splats;

    /** The bounds of all but stray splats, in object space. Positions here are relative to its centre. */
    public final Bounds bulk;

    public final float[] values;

    /** By Gaussian, its index in {@link #splats}. */
    final int[] sources;

    final GroupBounds whole;
    final List<GroupBounds> clusters;

    /** The bounds of some Gaussians' centres, and the largest radius of any of them. */
    record GroupBounds(Bounds centers, double reach) {
        GroupBounds union(GroupBounds other) {
            return new GroupBounds(centers.union(other.centers), Math.max(reach, other.reach));
        }
    }

    public Gaussians(Splats splats) {
        this.splats = splats;
        bulk = bulkOf(splats);
        Ellipsoid ellipsoid = new Ellipsoid();
        sources = Arrays.stream(MortonOrder.of(splats.count(), bulk, splats::position))
                .filter(splat -> ellipsoid.set(splats, splat))
                .toArray();
        values = new float[SIZE * sources.length];
        GroupBounds none = new GroupBounds(Bounds.EMPTY, 0);
        clusters = IntStream.range(0, Scalars.ceilDiv(count(), CLUSTER))
                .mapToObj(cluster -> IntStream.range(cluster * CLUSTER, endOf(cluster))
                        .mapToObj(gaussian -> store(gaussian, ellipsoid))
                        .reduce(none, GroupBounds::union))
                .toList();
        whole = clusters.stream().reduce(none, GroupBounds::union);
    }

    public int count() {
        return sources.length;
    }

    /** The index after a cluster's last Gaussian. */
    public int endOf(int cluster) {
        return Math.min(count(), (cluster + 1) * CLUSTER);
    }

    /** Half the diagonal of {@link #bulk}. */
    public float radius() {
        return (float) Math.max(bulk.diagonal() / 2, 1e-15);
    }

    /** Trained networks depend on this box, so floaters are left out only where they would put the rest before the near plane. */
    private static Bounds bulkOf(Splats splats) {
        SplatBulk tight = SplatBulk.of(splats);
        Bounds wide = tight.floaters() == 0 ? tight.bounds() : SplatBounds.of(splats);
        return wide.diagonal() > MAX_WIDENING * tight.bounds().diagonal() ? tight.bounds() : wide;
    }

    private GroupBounds store(int gaussian, Ellipsoid ellipsoid) {
        ellipsoid.set(splats, sources[gaussian]);
        int first = SIZE * gaussian;
        Vector3d center = new Vector3d(ellipsoid.center).sub(bulk.center());
        for (int axis = 0, term = 0; axis < 3; axis++) {
            values[first + axis] = (float) center.get(axis);
            values[first + COLOR + axis] =
                    Math.max(0, 0.5f + SplatRecord.SH_C0 * splats.harmonic(sources[gaussian], 0, axis));
            for (int other = axis; other < 3; other++) {
                values[first + COVARIANCE + term++] = ellipsoid.covariance(axis, other);
            }
        }
        values[first + REACH_SQUARED] = ellipsoid.reachSquared;
        return new GroupBounds(
                Bounds.at(center),
                Math.sqrt(ellipsoid.reachSquared) * ellipsoid.scale.get(ellipsoid.scale.maxComponent()));
    }
}
