package org.niftrace.raster.internal;

import org.joml.Matrix4dc;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.scene.Bounds;

/** The samples that a box may cover, and the least depth that it has at any. It is reused. */
public final class Footprint {
    /** The rectangle is grown by this many samples, far more than any rounding or snapping. */
    private static final double MARGIN = 0.02;
    /** Covers the rounding of a depth to a float. */
    private static final double NEARER = 1 - 1e-6;

    private static final int CORNERS = 8;

    /** The first and the last column and row. */
    public int left;

    public int right;
    public int top;
    public int bottom;
    public float nearest;

    public boolean set(Matrix4dc projection, Bounds box, Region samples) {
        return set(projection, box.minX(), box.minY(), box.minZ(), box.maxX(), box.maxY(), box.maxZ(), samples);
    }

    /** For a node of an instance's clusters. */
    public boolean set(DrawnInstance instance, int node, Region samples) {
        float[] boxes = instance.mesh().clusters.boxes;
        int box = node * Clusters.BOX_SIZE;
        return set(
                instance.projection(),
                boxes[box],
                boxes[box + 1],
                boxes[box + 2],
                boxes[box + 3],
                boxes[box + 4],
                boxes[box + 5],
                samples);
    }

    /** Takes a {@link View#projection} from the box's space. Returns false if it covers none of the samples. */
    /** Whether it touches no edge of the samples that it was set for, and so covers no others. */
    public boolean isWellInside(Region samples) {
        return left > samples.left()
                && right < samples.right() - 1
                && top > samples.top()
                && bottom < samples.bottom() - 1;
    }

    private boolean set(
            Matrix4dc projection,
            double minX,
            double minY,
            double minZ,
            double maxX,
            double maxY,
            double maxZ,
            Region samples) {
        double leastX = Double.POSITIVE_INFINITY;
        double leastY = Double.POSITIVE_INFINITY;
        double mostX = Double.NEGATIVE_INFINITY;
        double mostY = Double.NEGATIVE_INFINITY;
        double leastDepth = Double.POSITIVE_INFINITY;
        int outsideForAll = -1;
        for (int corner = 0; corner < CORNERS; corner++) {
            double atX = (corner & 1) == 0 ? minX : maxX;
            double atY = (corner & 2) == 0 ? minY : maxY;
            double atZ = (corner & 4) == 0 ? minZ : maxZ;
            double x = projection.m00() * atX + projection.m10() * atY + projection.m20() * atZ + projection.m30();
            double y = projection.m01() * atX + projection.m11() * atY + projection.m21() * atZ + projection.m31();
            double depth = projection.m02() * atX + projection.m12() * atY + projection.m22() * atZ + projection.m32();
            double w = projection.m03() * atX + projection.m13() * atY + projection.m23() * atZ + projection.m33();
            outsideForAll &= sidesPassed(x, y, depth, w, samples);
            double inverse = 1 / w;
            leastX = Math.min(leastX, x * inverse);
            mostX = Math.max(mostX, x * inverse);
            leastY = Math.min(leastY, y * inverse);
            mostY = Math.max(mostY, y * inverse);
            leastDepth = Math.min(leastDepth, depth);
        }
        // A box that reaches behind the camera may cover any sample.
        boolean ahead = leastDepth > 0;
        left = ahead ? Math.max(samples.left(), (int) Math.ceil(leastX - MARGIN)) : samples.left();
        right = ahead ? Math.min(samples.right() - 1, (int) Math.floor(mostX + MARGIN)) : samples.right() - 1;
        top = ahead ? Math.max(samples.top(), (int) Math.ceil(leastY - MARGIN)) : samples.top();
        bottom = ahead ? Math.min(samples.bottom() - 1, (int) Math.floor(mostY + MARGIN)) : samples.bottom() - 1;
        nearest = nearestOf(leastDepth);
        return outsideForAll == 0 && left <= right && top <= bottom;
    }

    /** A depth that no sample between corners of this least depth is below. */
    static float nearestOf(double leastDepth) {
        return (float) (Math.max(0, leastDepth) * NEARER);
    }

    /** A bit for each side of the frustum that a point lies beyond. */
    private static int sidesPassed(double x, double y, double depth, double w, Region samples) {
        return signBit(x - (samples.left() - MARGIN) * w)
                | signBit((samples.right() - 1 + MARGIN) * w - x) << 1
                | signBit(y - (samples.top() - MARGIN) * w) << 2
                | signBit((samples.bottom() - 1 + MARGIN) * w - y) << 3
                | signBit(depth) << 4;
    }

    private static int signBit(double value) {
        return (int) (Double.doubleToRawLongBits(value) >>> (Long.SIZE - 1));
    }
}
