package org.niftrace.splats.internal.raster;

import java.util.Arrays;
import java.util.function.Supplier;

/** An object's Gaussians, and a factory of per-thread cullers for them. */
public record SplatAsset(Gaussians gaussians, Supplier<Culler> cullers) {
    /** Culls Gaussians before they are projected. For one thread. */
    public interface Culler {
        /** Writes the indices of a cluster's Gaussians that may be visible, ascending, and returns their count. */
        int choose(LocalView localView, int cluster, int[] chosen);
    }

    /** An asset whose culler keeps every Gaussian. */
    public static SplatAsset unculled(Gaussians gaussians) {
        return new SplatAsset(gaussians, () -> (localView, cluster, chosen) -> {
            Arrays.setAll(chosen, place -> cluster * Gaussians.CLUSTER + place);
            return gaussians.endOf(cluster) - cluster * Gaussians.CLUSTER;
        });
    }
}
