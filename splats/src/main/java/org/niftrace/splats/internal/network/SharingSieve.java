package org.niftrace.splats.internal.network;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.Sight;
import org.niftrace.splats.internal.raster.SplatAsset;

/**
 * Lets far instances that are seen alike share the network's answers, within a frame and from one to the next. Asking
 * costs almost as much as a far splat does to draw. The sight is rounded first, so no answer depends on who asked before.
 * For one thread.
 */
final class SharingSieve implements SplatAsset.Sieve {
    /** Along each edge of a cube of directions, so that none is moved by much more than 6°. */
    private static final int DIRECTIONS = 8;

    /** From so many radii on, perspective hardly changes what shows. */
    private static final float FAR_RADII = 8;

    private static final long MOST_BYTES = 64 << 20;

    /** By rounded sight and by cluster, the Gaussians that were chosen. Threads may share it. */
    static final class Answers {
        private final Map<Sight, AtomicReferenceArray<BitSet>> bySight = new ConcurrentHashMap<>();

        private AtomicReferenceArray<BitSet> of(Sight sight, Gaussians gaussians) {
            if ((long) bySight.size() * gaussians.count() / 2 > MOST_BYTES) {
                bySight.clear();
            }
            return bySight.computeIfAbsent(
                    sight, key -> new AtomicReferenceArray<>(Scalars.ceilDiv(gaussians.count(), Gaussians.CLUSTER)));
        }
    }

    private final Gaussians gaussians;
    private final SplatAsset.Sieve network;
    private final Answers answers;

    SharingSieve(Gaussians gaussians, SplatAsset.Sieve network, Answers answers) {
        this.gaussians = gaussians;
        this.network = network;
        this.answers = answers;
    }

    @Override
    public int choose(Sight sight, int cluster, int[] chosen) {
        if (!(sight.eye().length() > FAR_RADII * gaussians.radius() && Viewing.isSmall(sight, gaussians))) {
            return network.choose(sight, cluster, chosen);
        }
        Sight rounded = rounded(sight);
        AtomicReferenceArray<BitSet> known = answers.of(rounded, gaussians);
        BitSet kept = known.get(cluster);
        int first = cluster * Gaussians.CLUSTER;
        if (kept == null) {
            kept = new BitSet(Gaussians.CLUSTER);
            for (int place = network.choose(rounded, cluster, chosen) - 1; place >= 0; place--) {
                kept.set(chosen[place] - first);
            }
            known.set(cluster, kept);
        }
        int count = 0;
        for (int own = kept.nextSetBit(0); own >= 0; own = kept.nextSetBit(own + 1)) {
            chosen[count++] = first + own;
        }
        return count;
    }

    /** It looks straight at the centre, and its size is rounded up to a power of two. */
    private Sight rounded(Sight sight) {
        Vector3f back = sight.eye().div(Math.abs(sight.eye().get(sight.eye().maxComponent())), new Vector3f());
        for (int axis = 0; axis < 3; axis++) {
            if (axis != sight.eye().maxComponent()) {
                back.setComponent(
                        axis,
                        (2 * Math.min(DIRECTIONS - 1, (int) ((back.get(axis) + 1) / 2 * DIRECTIONS)) + 1f) / DIRECTIONS
                                - 1);
            }
        }
        float pixelsPerRadius = Math.scalb(
                2f,
                Math.getExponent(
                        sight.focalLength() * gaussians.radius() / sight.eye().length()));
        back.normalize();
        return new Sight(
                back.mul(2 * FAR_RADII * gaussians.radius(), new Vector3f()),
                back.negate(new Vector3f()),
                2 * FAR_RADII * pixelsPerRadius);
    }
}
