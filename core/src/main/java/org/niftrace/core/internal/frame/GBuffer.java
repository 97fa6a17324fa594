package org.niftrace.core.internal.frame;

import java.util.Objects;
import java.util.function.IntPredicate;

/** What the camera sees at each sample of a region: an instance, a triangle and a point on it. It is reused. */
public final class GBuffer {
    /** The instance id of a sample that sees the environment. Such a sample's other values are undefined. */
    public static final int NOTHING = -1;

    public final int[] instance;
    public final int[] triangle;

    /** The barycentric weights of the triangle's second and third corner. */
    public final float[] u;

    public final float[] v;

    /** The distance along the camera's axis, in world units. */
    public final float[] depth;

    private Region samples = new Region(0, 0, 0, 0);
    private IntPredicate neededRows = row -> true;

    public GBuffer(int capacity) {
        instance = new int[capacity];
        triangle = new int[capacity];
        u = new float[capacity];
        v = new float[capacity];
        depth = new float[capacity];
    }

    /** Reuses the buffer for another region, whose values are undefined until they are drawn. */
    public void moveTo(Region samples) {
        moveTo(samples, row -> true);
    }

    /** As {@link #moveTo(Region)}, but a rasterizer may skip rows of the sample grid that are not needed. */
    public void moveTo(Region samples, IntPredicate neededRows) {
        this.neededRows = neededRows;
        Objects.checkIndex(samples.area() - 1, instance.length);
        this.samples = samples;
    }

    public Region samples() {
        return samples;
    }

    /** The array index of a sample, given by its coordinates on the sample grid of the whole picture. */
    public int index(int x, int y) {
        return (y - samples.top()) * samples.width() + x - samples.left();
    }

    public boolean needsRow(int y) {
        return neededRows.test(y);
    }

    /** This buffer, or a new one if this is too small for the region. */
    public GBuffer withRoomFor(Region samples) {
        return samples.area() <= instance.length ? this : new GBuffer(samples.area());
    }

    public void copy(int sample, GBuffer source, int sourceSample) {
        instance[sample] = source.instance[sourceSample];
        triangle[sample] = source.triangle[sourceSample];
        u[sample] = source.u[sourceSample];
        v[sample] = source.v[sourceSample];
        depth[sample] = source.depth[sourceSample];
    }
}
