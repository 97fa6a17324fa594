package org.niftrace.raster.internal;

import org.joml.Matrix4dc;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.scene.Bounds;

/** The screen-space bounding rectangle of a box, in samples, and the box's minimum depth. Mutable, for reuse. */
public final class Footprint {
    /** The rectangle is grown by this many samples, far more than any rounding or snapping. */
    private static final double MARGIN = 0.02;
    /** Moves a depth nearer by more than the error of rounding it to a float. */
    private static final double NEARER = 1 - 1e-6;

    private static final int CORNERS = 8;

    /** Inclusive sample columns and rows. */
    public int left;

    public int right;
    public int top;
    public int bottom;
    public float nearest;

    /** Takes a {@link View#projection} from the box's space. Returns false if the box covers none of the samples. */
    public boolean set(Matrix4dc projection, Bounds box, Region samples) {
        return set(projection, box.minX(), box.minY(), box.minZ(), box.maxX(), box.maxY(), box.maxZ(), samples);
    }

    /** The same for a node of an instance's cluster tree. */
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

    /** Whether it touches no border of the region that it was clipped to, so that no other tile sees the box. */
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
        double lowX = Double.POSITIVE_INFINITY;
        double lowY = Double.POSITIVE_INFINITY;
        double highX = Double.NEGATIVE_INFINITY;
        double highY = Double.NEGATIVE_INFINITY;
        double minDepth = Double.POSITIVE_INFINITY;
        int commonOutcode = -1;
        for (int corner = 0; corner < CORNERS; corner++) {
            double atX = (corner & 1) == 0 ? minX : maxX;
            double atY = (corner & 2) == 0 ? minY : maxY;
            double atZ = (corner & 4) == 0 ? minZ : maxZ;
            double x = projection.m00() * atX + projection.m10() * atY + projection.m20() * atZ + projection.m30();
            double y = projection.m01() * atX + projection.m11() * atY + projection.m21() * atZ + projection.m31();
            double depth = projection.m02() * atX + projection.m12() * atY + projection.m22() * atZ + projection.m32();
            double w = projection.m03() * atX + projection.m13() * atY + projection.m23() * atZ + projection.m33();
            commonOutcode &= outcode(x, y, depth, w, samples);
            double inverse = 1 / w;
            lowX = Math.min(lowX, x * inverse);
            highX = Math.max(highX, x * inverse);
            lowY = Math.min(lowY, y * inverse);
            highY = Math.max(highY, y * inverse);
            minDepth = Math.min(minDepth, depth);
        }
        // A box that reaches behind the camera may cover any sample.
        boolean ahead = minDepth > 0;
        left = ahead ? Math.max(samples.left(), (int) Math.ceil(lowX - MARGIN)) : samples.left();
        right = ahead ? Math.min(samples.right() - 1, (int) Math.floor(highX + MARGIN)) : samples.right() - 1;
        top = ahead ? Math.max(samples.top(), (int) Math.ceil(lowY - MARGIN)) : samples.top();
        bottom = ahead ? Math.min(samples.bottom() - 1, (int) Math.floor(highY + MARGIN)) : samples.bottom() - 1;
        nearest = nearestOf(minDepth);
        return commonOutcode == 0 && left <= right && top <= bottom;
    }

    /** A conservative lower bound on the depths interpolated between corners with this minimum depth. */
    static float nearestOf(double minDepth) {
        return (float) (Math.max(0, minDepth) * NEARER);
    }

    /** A point's outcode: a bit for each frustum plane that it lies outside. */
    private static int outcode(double x, double y, double depth, double w, Region samples) {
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
