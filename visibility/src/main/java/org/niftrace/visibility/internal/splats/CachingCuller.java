package org.niftrace.visibility.internal.splats;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.Scalars;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.LocalView;
import org.niftrace.splats.internal.raster.SplatAsset;

/**
 * Caches the network's results for distant instances that are seen from similar directions, within and across frames,
 * since running it costs almost as much as drawing a distant splat. Views are quantized first, so no result depends on
 * which instance filled the cache. For one thread.
 */
record CachingCuller(Gaussians gaussians, SplatAsset.Culler network, CachingCuller.Cache cache)
        implements SplatAsset.Culler {
    /** Cells along each edge of a cube map of directions, so that none is moved by much more than 6°. */
    private static final int DIRECTIONS = 8;

    /** From this distance in object radii, perspective hardly changes which Gaussians are visible. */
    private static final float FAR_RADII = 8;

    private static final long MAX_BYTES = 64 << 20;

    /** The chosen Gaussians, by quantized view and then by cluster. Threads may share it. */
    static final class Cache {
        private final Map<LocalView, AtomicReferenceArray<BitSet>> byView = new ConcurrentHashMap<>();

        private AtomicReferenceArray<BitSet> of(LocalView localView, Gaussians gaussians) {
            if ((long) byView.size() * gaussians.count() / 2 > MAX_BYTES) {
                byView.clear();
            }
            return byView.computeIfAbsent(
                    localView,
                    key -> new AtomicReferenceArray<>(Scalars.ceilDiv(gaussians.count(), Gaussians.CLUSTER)));
        }
    }

    @Override
    public int choose(LocalView localView, int cluster, int[] chosen) {
        if (!(localView.eye().length() > FAR_RADII * gaussians.radius() && ViewInputs.isSmall(localView, gaussians))) {
            return network.choose(localView, cluster, chosen);
        }
        LocalView quantized = quantized(localView);
        AtomicReferenceArray<BitSet> known = cache.of(quantized, gaussians);
        BitSet kept = known.get(cluster);
        int first = cluster * Gaussians.CLUSTER;
        if (kept == null) {
            kept = new BitSet(Gaussians.CLUSTER);
            for (int place = network.choose(quantized, cluster, chosen) - 1; place >= 0; place--) {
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

    /** A view of the centre from a cube map direction, with the pixels per radius rounded up to a power of two. */
    private LocalView quantized(LocalView localView) {
        Vector3fc eye = localView.eye();
        Vector3f back = eye.div(Math.abs(eye.get(eye.maxComponent())), new Vector3f());
        for (int axis = 0; axis < 3; axis++) {
            if (axis != eye.maxComponent()) {
                int cell = Math.min(DIRECTIONS - 1, (int) ((back.get(axis) + 1) / 2 * DIRECTIONS));
                back.setComponent(axis, (2 * cell + 1f) / DIRECTIONS - 1);
            }
        }
        int exponent = Math.getExponent(localView.focalLength() * gaussians.radius() / eye.length());
        float pixelsPerRadius = Math.scalb(2f, exponent);
        back.normalize();
        return new LocalView(
                back.mul(2 * FAR_RADII * gaussians.radius(), new Vector3f()),
                back.negate(new Vector3f()),
                2 * FAR_RADII * pixelsPerRadius);
    }
}
