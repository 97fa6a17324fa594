package org.niftrace.visibility.internal.splats;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.LocalView;
import org.niftrace.splats.internal.raster.SplatAsset;

/**
 * Lets far instances that are seen alike share the network's answers, within a frame and from one to the next. Asking
 * costs almost as much as a far splat does to draw. The sight is rounded first, so no answer depends on who asked before.
 * For one thread.
 */
final class SharingCuller implements SplatAsset.Culler {
    /** Along each edge of a cube of directions, so that none is moved by much more than 6°. */
    private static final int DIRECTIONS = 8;

    /** From so many radii on, perspective hardly changes what shows. */
    private static final float FAR_RADII = 8;

    private static final long MOST_BYTES = 64 << 20;

    /** By rounded sight and by cluster, the Gaussians that were chosen. Threads may share it. */
    static final class Answers {
        private final Map<LocalView, AtomicReferenceArray<BitSet>> bySight = new ConcurrentHashMap<>();

        private AtomicReferenceArray<BitSet> of(LocalView localView, Gaussians gaussians) {
            if ((long) bySight.size() * gaussians.count() / 2 > MOST_BYTES) {
                bySight.clear();
            }
            return bySight.computeIfAbsent(
                    localView,
                    key -> new AtomicReferenceArray<>(Scalars.ceilDiv(gaussians.count(), Gaussians.CLUSTER)));
        }
    }

    private final Gaussians gaussians;
    private final SplatAsset.Culler network;
    private final Answers answers;

    SharingCuller(Gaussians gaussians, SplatAsset.Culler network, Answers answers) {
        this.gaussians = gaussians;
        this.network = network;
        this.answers = answers;
    }

    @Override
    public int choose(LocalView localView, int cluster, int[] chosen) {
        if (!(localView.eye().length() > FAR_RADII * gaussians.radius() && Viewing.isSmall(localView, gaussians))) {
            return network.choose(localView, cluster, chosen);
        }
        LocalView rounded = rounded(localView);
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
    private LocalView rounded(LocalView localView) {
        Vector3f back =
                localView.eye().div(Math.abs(localView.eye().get(localView.eye().maxComponent())), new Vector3f());
        for (int axis = 0; axis < 3; axis++) {
            if (axis != localView.eye().maxComponent()) {
                back.setComponent(
                        axis,
                        (2 * Math.min(DIRECTIONS - 1, (int) ((back.get(axis) + 1) / 2 * DIRECTIONS)) + 1f) / DIRECTIONS
                                - 1);
            }
        }
        float pixelsPerRadius = Math.scalb(
                2f,
                Math.getExponent(localView.focalLength()
                        * gaussians.radius()
                        / localView.eye().length()));
        back.normalize();
        return new LocalView(
                back.mul(2 * FAR_RADII * gaussians.radius(), new Vector3f()),
                back.negate(new Vector3f()),
                2 * FAR_RADII * pixelsPerRadius);
    }
}
