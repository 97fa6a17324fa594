package org.niftrace.wavefront.internal.guiding;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3f;

/** Puts a turned box around points that lie near a plane. */
final class EnclosingBoxes {
    /** The turns within the plane that are tried, over a right angle. */
    private static final int TURNS = 16;

    /** The points are a sample, so the box reaches past them: by this share, and by this many of their mean gaps. */
    private static final double MARGIN = 0.03;

    private static final double MARGIN_GAPS = 4;

    /** No side is shorter than this share of the longest, which keeps a ray's way through it well above rounding. */
    private static final double MIN_THICKNESS = 0.01;

    /** An even spread reaches 1.73 standard deviations from its mean. */
    private static final double MAX_DEVIATIONS = 1.9;

    private EnclosingBoxes() {}

    static FocalBox around(List<Vector3d> points, Vector3d normal) {
        Vector3d tangent = new Vector3d()
                .setComponent(normal.minComponent(), 1)
                .cross(normal)
                .normalize();
        Vector3d bitangent = normal.cross(tangent, new Vector3d());
        Vector3d best = tangent;
        double leastArea = Double.POSITIVE_INFINITY;
        for (int turn = 0; turn < TURNS; turn++) {
            double angle = Math.PI / 2 * turn / TURNS;
            Vector3d axis = tangent.mul(StrictMath.cos(angle), new Vector3d()).fma(StrictMath.sin(angle), bitangent);
            double area = extent(points, axis).y * extent(points, normal.cross(axis, new Vector3d())).y;
            if (area < leastArea) {
                leastArea = area;
                best = axis;
            }
        }
        List<Vector3d> axes = new ArrayList<>(List.of(best, normal.cross(best, new Vector3d()), normal));
        axes.sort(Comparator.comparingDouble(axis -> -extent(points, axis).y));
        double least = MIN_THICKNESS * extent(points, axes.get(0)).y;
        Vector3d center = new Vector3d();
        List<Vector3f> halves = new ArrayList<>();
        for (Vector3d axis : axes) {
            Vector2d extent = extent(points, axis);
            center.fma(extent.x, axis);
            double half = Math.max(extent.y, least) * (1 + MARGIN + MARGIN_GAPS / points.size());
            halves.add(new Vector3f(axis.mul(half, new Vector3d())));
        }
        return new FocalBox(new Vector3f(center), halves.get(0), halves.get(1), halves.get(2), 1);
    }

    /** The middle of the points along a unit axis, and half their range, without those that stray. */
    private static Vector2d extent(List<Vector3d> points, Vector3d axis) {
        double min = Double.POSITIVE_INFINITY;
        double max = Double.NEGATIVE_INFINITY;
        double sum = 0;
        double squares = 0;
        for (Vector3d point : points) {
            double place = point.dot(axis);
            min = Math.min(min, place);
            max = Math.max(max, place);
            sum += place;
            squares += place * place;
        }
        double mean = sum / points.size();
        double reach = MAX_DEVIATIONS * Math.sqrt(Math.max(0, squares / points.size() - mean * mean));
        min = Math.max(min, mean - reach);
        max = Math.min(max, mean + reach);
        return new Vector2d(min + max, max - min).div(2);
    }
}
