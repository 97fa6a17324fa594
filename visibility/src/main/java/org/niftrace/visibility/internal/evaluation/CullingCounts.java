package org.niftrace.visibility.internal.evaluation;

/**
 * Counts of triangles or froxels. They are doubles, since sums over an endless scene's frames overflow a long.
 *
 * @param kept those that culling leaves
 * @param missed those that are visible, but not kept
 */
public record CullingCounts(double all, double kept, double visible, double missed) {
    public static final CullingCounts NONE = new CullingCounts(0, 0, 0, 0);

    public CullingCounts plus(CullingCounts other) {
        return new CullingCounts(all + other.all, kept + other.kept, visible + other.visible, missed + other.missed);
    }

    public double culledShare() {
        return (all - kept) / Math.max(1, all);
    }

    public double hiddenCulledShare() {
        return (all - kept - missed) / Math.max(1, all - visible);
    }

    public double falseNegativeRate() {
        return missed / Math.max(1, visible);
    }

    public double falsePositiveRate() {
        return (kept - visible + missed) / Math.max(1, visible);
    }
}
