package org.niftrace.wavefront.internal.guiding;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.niftrace.wavefront.internal.guiding.PilotRecords.ScatteredRay;

/**
 * Finds a few boxes that most of some rays end in or, if they escape, pass through. It grows a mixture of Gaussians by splitting,
 * and keeps the size at which the boxes around them would leave the least noise.
 */
final class FocalBoxFitter {
    /** @param noiseLeft the share of the rays' second moment that sampling the boxes would leave */
    record Fit(List<FocalBox> boxes, double noiseLeft) {
        static final Fit NONE = new Fit(List.of(), 1);
    }

    private static final int MIN_RAYS = 24;
    private static final int MAX_RAYS = 768;
    private static final int MAX_RECEIVERS = 256;
    private static final int MAX_BOXES = 8;

    /** Rounds of assigning the rays and refitting, after each split. */
    private static final int ROUNDS = 6;

    /** A box costs time, so it has to cut the noise by this factor. */
    private static final double COST_PER_BOX = 1.03;

    /** The boxes are dropped unless they leave less than this share of the rays' second moment. */
    private static final double MAX_NOISE = 0.6;

    /** Beyond these, the cube of a length would leave a float's range. */
    private static final double MIN_LENGTH = 1e-7;

    private static final double MAX_LENGTH = 1e9;

    private static final float MIN_VOLUME = 1e-30f;

    /** As a share of a box's distance from the origin. A smaller box would be thinner than a float resolves. */
    private static final float MIN_SIZE = 1e-3f;

    private final List<ScatteredRay> rays;
    private final List<ScatteredRay> receivers;
    private final List<RayCluster> clusters = new ArrayList<>();

    private FocalBoxFitter(List<ScatteredRay> rays, List<ScatteredRay> receivers) {
        this.rays = rays;
        this.receivers = receivers;
    }

    /**
     * Returns no boxes if they would not pay.
     *
     * @param all rays from all the places that the wanted ones could have come from
     * @param rate how often the boxes are sampled for each sample of the BSDF
     */
    static Fit fit(List<ScatteredRay> wanted, List<ScatteredRay> all, CellGrid grid, float rate) {
        if (wanted.size() < MIN_RAYS) {
            return Fit.NONE;
        }
        List<ScatteredRay> receivers = resampled(all, MAX_RECEIVERS);
        double[] lengths = receivers.stream()
                .filter(ray -> !ray.escapes())
                .mapToDouble(ScatteredRay::distance)
                .sorted()
                .toArray();
        double length = lengths.length == 0 ? 0 : lengths[3 * lengths.length / 4];
        return length > MIN_LENGTH && length < MAX_LENGTH
                ? new FocalBoxFitter(resampled(wanted, Math.min(wanted.size(), MAX_RAYS)), receivers).grow(grid, rate)
                : Fit.NONE;
    }

    /** Draws rays in proportion to their weights, at even steps. */
    private static List<ScatteredRay> resampled(List<ScatteredRay> rays, int count) {
        double step = rays.stream().mapToDouble(ScatteredRay::weight).sum() / count;
        List<ScatteredRay> drawn = new ArrayList<>();
        double running = 0;
        for (ScatteredRay ray : rays) {
            running += ray.weight();
            while (drawn.size() < count && (drawn.size() + 0.5) * step < running) {
                drawn.add(ray);
            }
        }
        return drawn;
    }

    private Fit grow(CellGrid grid, float rate) {
        clusters.add(RayCluster.of(rays, grid));
        Fit best = Fit.NONE;
        double leastCost = MAX_NOISE;
        for (int attempt = 0; attempt < MAX_BOXES && !clusters.isEmpty(); attempt++) {
            for (int round = 0; round < ROUNDS; round++) {
                refit();
            }
            List<FocalBox> boxes = boxes();
            double noiseLeft = rays.stream()
                            .mapToDouble(ray -> noiseLeftBy(boxes, ray, rate))
                            .sum()
                    / rays.size();
            double cost = noiseLeft * StrictMath.pow(COST_PER_BOX, boxes.size());
            if (cost < leastCost) {
                leastCost = cost;
                best = new Fit(boxes, noiseLeft);
            }
            clusters.stream()
                    .max(Comparator.comparingDouble(RayCluster::spread))
                    .ifPresent(widest -> clusters.add(widest.split()));
        }
        return best;
    }

    private void refit() {
        clusters.forEach(RayCluster::clear);
        for (ScatteredRay ray : rays) {
            RayCluster likeliest = clusters.get(0);
            double most = -1;
            for (RayCluster cluster : clusters) {
                double likelihood = cluster.likelihood(ray);
                if (likelihood > most) {
                    most = likelihood;
                    likeliest = cluster;
                }
            }
            likeliest.addLastWeighed(ray);
        }
        int least = Math.min(
                MIN_RAYS / 2, clusters.stream().mapToInt(RayCluster::size).max().orElseThrow());
        clusters.removeIf(cluster -> cluster.size() < least);
        clusters.forEach(RayCluster::slideToWaist);
        clusters.forEach(RayCluster::refit);
    }

    /** Each gets the intensity with which it would draw its own share of the rays. */
    private List<FocalBox> boxes() {
        List<FocalBox> boxes = new ArrayList<>();
        for (RayCluster cluster : clusters) {
            FocalBox box = cluster.box();
            double irradiance = 0;
            for (ScatteredRay receiver : receivers) {
                // Over all the ways that a surface may face, the mean cosine is a quarter.
                irradiance += box.irradianceAt(receiver.origin()) / 4 / receivers.size();
            }
            float intensity = (float) (cluster.size() / irradiance / rays.size());
            // One very bright ray, drawn many times over, makes a cluster with no size.
            if (box.volume() > MIN_VOLUME
                    && box.longAxis().length() > MIN_SIZE * box.center().length()
                    && Float.isFinite(intensity)) {
                boxes.add(box.withIntensity(intensity));
            }
        }
        return boxes;
    }

    /** The second moment of a ray's light under the balance heuristic, over that of BSDF sampling alone. */
    static double noiseLeftBy(List<FocalBox> boxes, ScatteredRay ray, float rate) {
        double pdf = 0;
        double total = Double.MIN_NORMAL;
        for (FocalBox box : boxes) {
            float weight = box.irradianceAt(ray.origin());
            pdf += weight * box.pdf(ray.origin(), ray.direction());
            total += weight;
        }
        return ray.pdf() / (ray.pdf() + rate * pdf / total);
    }
}
