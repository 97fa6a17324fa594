package org.niftrace.splats.internal.raster;

import java.util.Arrays;
import java.util.function.Supplier;

/** An object's Gaussians, and what culls them. */
public record SplatAsset(Gaussians gaussians, Supplier<Culler> cullers) {
    /** Chooses Gaussians before they are instantiated. For one thread. */
    public interface Culler {
        /** Lists those of a cluster that may be seen, in rising order, and returns how many they are. */
        int choose(LocalView localView, int cluster, int[] chosen);
    }

    /** One that keeps them all. */
    public static SplatAsset unculled(Gaussians gaussians) {
        return new SplatAsset(gaussians, () -> (localView, cluster, chosen) -> {
            Arrays.setAll(chosen, place -> cluster * Gaussians.CLUSTER + place);
            return gaussians.endOf(cluster) - cluster * Gaussians.CLUSTER;
        });
    }
}
