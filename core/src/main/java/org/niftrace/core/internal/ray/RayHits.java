package org.niftrace.core.internal.ray;

/**
 * The answers to {@link WorldRays}; the API's {@code Hits} describes them.
 *
 * @param surfaces for each ray, the distance and the normal
 */
public record RayHits(float[] surfaces, int[] instance, int[] triangle, int[] materialSlot, boolean[] neural) {
    public static final int SURFACE_SIZE = 4;

    public static RayHits allocate(int rays) {
        return new RayHits(
                new float[SURFACE_SIZE * rays], new int[rays], new int[rays], new int[rays], new boolean[rays]);
    }
}
