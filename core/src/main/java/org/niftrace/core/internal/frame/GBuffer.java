package org.niftrace.core.internal.frame;

import java.util.Objects;
import java.util.function.IntPredicate;

/** What the camera sees at each sample of a region: an instance, a triangle and a point on it. It is reused. */
public final class GBuffer {
    /** The instance of a sample that sees the environment. Its other values are undefined. */
    public static final int NOTHING = -1;

    public final int[] instance;
    public final int[] triangle;

    /** The weights of the triangle's second and third corner. */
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

    /** Makes it stand for other samples, whose values are undefined until they are drawn. */
    public void moveTo(Region samples) {
        moveTo(samples, row -> true);
    }

    /** As {@link #moveTo(Region)}, but a rasterizer may leave out the other rows of the picture's grid. */
    public void moveTo(Region samples, IntPredicate neededRows) {
        this.neededRows = neededRows;
        Objects.checkIndex(samples.area() - 1, instance.length);
        this.samples = samples;
    }

    public Region samples() {
        return samples;
    }

    /** The place of a sample, given on the grid of the whole picture. */
    public int index(int x, int y) {
        return (y - samples.top()) * samples.width() + x - samples.left();
    }

    public boolean needsRow(int y) {
        return neededRows.test(y);
    }

    /** This one, or a new one if it is too small. */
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
