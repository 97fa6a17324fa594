package org.niftrace.core.internal.frame;

import java.util.Objects;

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

    public GBuffer(int capacity) {
        instance = new int[capacity];
        triangle = new int[capacity];
        u = new float[capacity];
        v = new float[capacity];
        depth = new float[capacity];
    }

    /** Makes it stand for other samples, whose values are undefined until they are drawn. */
    public void moveTo(Region samples) {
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
}
