package org.niftrace.core.internal.scene;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;

/**
 * Finds floaters: a few triangles or splats that lie far from all others. It counts a scene's elements by their distance
 * from its centre, in logarithmic bins.
 */
public final class RadialHistogram {
    /** Floaters are at most this share of the elements, or a handful in a small scene. */
    private static final double MAX_COUNT_SHARE = 0.03;

    private static final int HANDFUL = 8;

    /** A floor or a backdrop has few triangles too, but much of the area. */
    private static final double MAX_AREA_SHARE = 0.2;

    /** In radii of the bulk: what starts within this distance belongs to it. */
    private static final double NEAR = 1.5;

    /** In radii of all that belongs: unless something starts beyond this distance, nothing is left out. */
    private static final double FAR = 4;

    /** A bin is a float's exponent and three bits of its mantissa, so it is at most an eighth of its distance wide. */
    private static final int BIN_SHIFT = 20;

    private static final int BINS = 1 << (Integer.SIZE - 1 - BIN_SHIFT);

    private final long[] counts = new long[BINS];
    private final double[] areas = new double[BINS];
    private final double[] nearest = new double[BINS];
    private final double[] farthest = new double[BINS];

    /** Elements that start at or beyond {@code distance} are floaters, and there are {@code count} of them. */
    public record Floaters(double distance, long count) {
        public static final Floaters NONE = new Floaters(Double.POSITIVE_INFINITY, 0);
    }

    /** Adds something that stands for {@code count} elements, and lies between two distances from the centre. */
    public void add(double near, double far, long count, double area) {
        int bin = Float.floatToIntBits((float) near) >>> BIN_SHIFT;
        nearest[bin] = counts[bin] == 0 ? near : Math.min(nearest[bin], near);
        farthest[bin] = Math.max(farthest[bin], far);
        counts[bin] += count;
        areas[bin] += area;
    }

    public Floaters floaters() {
        int[] bins = IntStream.range(0, BINS).filter(bin -> counts[bin] > 0).toArray();
        long countLeft = Arrays.stream(counts).sum();
        double areaLeft = Arrays.stream(areas).sum();
        double fewCount = Math.max(MAX_COUNT_SHARE * countLeft, Math.min(HANDFUL, countLeft / 10.0));
        double fewArea = MAX_AREA_SHARE * areaLeft;
        double bulkRadius = 0;
        double radius = 0;
        for (int bin : bins) {
            boolean inBulk = countLeft > fewCount || areaLeft > fewArea || radius == 0;
            // What overlaps the rest in distance may be joined to it, as a mast is.
            if (!inBulk && nearest[bin] > Math.max(radius, NEAR * bulkRadius)) {
                return nearest[bins[bins.length - 1]] > FAR * radius
                        ? new Floaters(nearest[bin], countLeft)
                        : Floaters.NONE;
            }
            radius = Math.max(radius, farthest[bin]);
            bulkRadius = inBulk ? radius : bulkRadius;
            countLeft -= counts[bin];
            areaLeft -= areas[bin];
        }
        return Floaters.NONE;
    }

    /** The median of some points along each axis, which floaters do not move. */
    public static Vector3d medianOf(List<Vector3d> points) {
        Vector3d median = new Vector3d();
        for (int axis = 0; axis < 3 && !points.isEmpty(); axis++) {
            int component = axis;
            double[] sorted = points.stream()
                    .mapToDouble(point -> point.get(component))
                    .sorted()
                    .toArray();
            median.setComponent(axis, sorted[sorted.length / 2]);
        }
        return median;
    }
}
