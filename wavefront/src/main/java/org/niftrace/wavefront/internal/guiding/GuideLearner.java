package org.niftrace.wavefront.internal.guiding;

import java.util.List;
import org.niftrace.core.internal.ComputedList;
import org.niftrace.wavefront.internal.guiding.PilotRecords.ScatteredRay;

/** Makes a {@link LightGuide} of what pilot paths did. Portals and patches are kept only where they would pay for their time. */
public final class GuideLearner {
    /** A hit is on a bright patch if it brings this many times a sample's mean light. */
    private static final float BRIGHT = 2;

    /** Patches are sought if they give a sample this much variance, over the square of its mean. */
    private static final double MIN_PATCH_VARIANCE = 0.5;

    /** Portals are sought if the rays that escape from indoors cause this share of the noise. */
    private static final double MIN_INDOOR_NOISE = 0.25;

    /** Portals cost a shadow ray at most hits, so they must leave less than this share of the noise. */
    private static final double MAX_NOISE_WITH_PORTALS = 0.7;

    /** The same where they take shadow rays from other lights, whose noise then grows. */
    private static final double MAX_NOISE_WITH_SHARED_RAYS = 0.55;

    /** How often a ray is aimed at the boxes for each that the BSDF samples. */
    private static final float PORTAL_RATE = 0.7f;

    private static final float PATCH_RATE = 0.3f;

    /** From fewer paths, only the visibility is learnt. Their boxes would be loose, and differ between neural and exact. */
    private static final int MIN_PATHS_FOR_BOXES = 4000;

    private GuideLearner() {}

    /**
     * Learns from one set of pilot paths.
     *
     * @param meanLight the mean of the paths' light, summed over the colours
     * @param kinds how many kinds of light the scene has
     * @param skyRadiance the environment's mean
     */
    public static LightGuide learn(PilotRecords records, int paths, double meanLight, int kinds, float skyRadiance) {
        List<ScatteredRay> rays = records.scatteredRays;
        if (rays.isEmpty() && records.shadowRays.isEmpty()) {
            return LightGuide.NONE;
        }
        CellGrid grid = CellGrid.around(
                rays.isEmpty()
                        ? new ComputedList<>(
                                records.shadowRays.size(),
                                index -> records.shadowRays.get(index).origin())
                        : new ComputedList<>(
                                rays.size(), index -> rays.get(index).origin()));
        boolean seeksBoxes = paths >= MIN_PATHS_FOR_BOXES;
        List<ScatteredRay> bright = records.litHits.stream()
                .filter(ray -> ray.weight() > BRIGHT * meanLight)
                .toList();
        FocalBoxFitter.Fit patches =
                seeksBoxes && squaresOf(bright) > MIN_PATCH_VARIANCE * paths * meanLight * meanLight
                        ? FocalBoxFitter.fit(bright, rays, grid, PATCH_RATE)
                        : FocalBoxFitter.Fit.NONE;
        double lampNoise = squaresOf(records.litHits) - (1 - patches.noiseLeft()) * squaresOf(bright);
        List<FocalBox> portals = seeksBoxes && skyRadiance > 0
                ? portals(
                        rays,
                        grid,
                        lampNoise / skyRadiance / skyRadiance,
                        kinds == 0 ? MAX_NOISE_WITH_PORTALS : MAX_NOISE_WITH_SHARED_RAYS)
                : List.of();
        return new LightGuide(
                kinds + (portals.isEmpty() ? 0 : 1) > 1
                        ? LightVisibility.of(records.shadowRays, kinds, grid)
                        : LightVisibility.EVERYWHERE,
                portals,
                patches.boxes(),
                false);
    }

    /** Noise is a sum of squared light, in units of the sky's radiance. */
    private static List<FocalBox> portals(
            List<ScatteredRay> rays, CellGrid grid, double otherNoise, double maxShareLeft) {
        Indoors indoors = new Indoors(rays, grid);
        List<ScatteredRay> escapes = rays.stream().filter(ScatteredRay::escapes).toList();
        List<ScatteredRay> throughPortals =
                escapes.stream().filter(ray -> indoors.contains(ray.origin())).toList();
        double skyNoise = squaresOf(escapes);
        if (!(squaresOf(throughPortals) > MIN_INDOOR_NOISE * (skyNoise + otherNoise))) {
            return List.of();
        }
        List<FocalBox> boxes =
                FocalBoxFitter.fit(throughPortals, rays, grid, PORTAL_RATE).boxes();
        double left = otherNoise;
        for (ScatteredRay ray : escapes) {
            left += ray.weight() * ray.weight() * FocalBoxFitter.noiseLeftBy(boxes, ray, PORTAL_RATE);
        }
        return left < maxShareLeft * (skyNoise + otherNoise) ? boxes : List.of();
    }

    private static double squaresOf(List<ScatteredRay> rays) {
        double sum = 0;
        for (ScatteredRay ray : rays) {
            sum += (double) ray.weight() * ray.weight();
        }
        return sum;
    }
}
