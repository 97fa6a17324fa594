package org.niftrace.wavefront.internal.lanes;

import java.util.Arrays;
import org.niftrace.core.internal.simd.Simd;

/**
 * One float for each path of a block. As in JOML, an operation changes this object, or the destination if it takes one,
 * and returns what it changed.
 *
 * <p>Arithmetic always covers all lanes, and no lane affects another. Those past a block's last path hold stale values.
 */
public final class Lanes {
    /** Enough to hide the cost of a call, and few enough for the operands of a shading step to stay in the first-level cache. */
    public static final int COUNT = 128;

    public static final Lanes ZERO = of(0);
    public static final Lanes ONE = of(1);

    private static final LaneKernels KERNELS = LaneKernels.BEST;
    private static final int INFINITY_BITS = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);

    final float[] values = new float[Simd.ALIGNED_START + COUNT];

    /** A constant, which threads may share as long as none changes it. */
    public static Lanes of(float value) {
        return new Lanes().fill(value);
    }

    public float get(int lane) {
        return values[Simd.ALIGNED_START + lane];
    }

    public void set(int lane, float value) {
        values[Simd.ALIGNED_START + lane] = value;
    }

    public Lanes set(Lanes other) {
        System.arraycopy(other.values, Simd.ALIGNED_START, values, Simd.ALIGNED_START, COUNT);
        return this;
    }

    public Lanes fill(float value) {
        Arrays.fill(values, value);
        return this;
    }

    /** Sets the first lanes to consecutive values. */
    public Lanes load(float[] source, int first, int count) {
        System.arraycopy(source, first, values, Simd.ALIGNED_START, count);
        return this;
    }

    /** Sets the first lanes to the values at the listed indices. */
    public Lanes gather(float[] source, int[] indices, int count) {
        for (int lane = 0; lane < count; lane++) {
            set(lane, source[indices[lane]]);
        }
        return this;
    }

    /** Copies the listed lanes to consecutive elements. */
    public void compress(int[] lanes, int count, float[] target, int first) {
        for (int index = 0; index < count; index++) {
            target[first + index] = get(lanes[index]);
        }
    }

    /** Lists those of the first lanes that are above 0, without a branch, and returns how many there are. */
    public int listPositive(int count, int[] lanes) {
        int listed = 0;
        for (int lane = 0; lane < count; lane++) {
            lanes[listed] = lane;
            listed += (int) ((Integer.toUnsignedLong(Float.floatToRawIntBits(get(lane)) - 1) - INFINITY_BITS) >>> 63);
        }
        return listed;
    }

    public Lanes add(Lanes other) {
        return add(other, this);
    }

    public Lanes add(Lanes other, Lanes destination) {
        KERNELS.add(this, other, destination);
        return destination;
    }

    public Lanes sub(Lanes other) {
        return sub(other, this);
    }

    public Lanes sub(Lanes other, Lanes destination) {
        KERNELS.sub(this, other, destination);
        return destination;
    }

    public Lanes mul(Lanes other) {
        return mul(other, this);
    }

    public Lanes mul(Lanes other, Lanes destination) {
        KERNELS.mul(this, other, destination);
        return destination;
    }

    public Lanes div(Lanes other) {
        return div(other, this);
    }

    public Lanes div(Lanes other, Lanes destination) {
        KERNELS.div(this, other, destination);
        return destination;
    }

    /** Multiplies by one constant, and adds another. */
    public Lanes affine(float factor, float term) {
        return affine(factor, term, this);
    }

    public Lanes affine(float factor, float term, Lanes destination) {
        KERNELS.affine(this, factor, term, destination);
        return destination;
    }

    public Lanes mul(float factor) {
        return affine(factor, 0);
    }

    public Lanes oneMinus(Lanes destination) {
        return ONE.sub(this, destination);
    }

    public Lanes invert() {
        return ONE.div(this, this);
    }

    /** Sets the destination to {@code this * factor + term}. */
    public Lanes mulAdd(Lanes factor, Lanes term, Lanes destination) {
        KERNELS.mulAdd(this, factor, term, destination);
        return destination;
    }

    public Lanes addProduct(Lanes first, Lanes second) {
        return first.mulAdd(second, this, this);
    }

    public Lanes sqrt() {
        return sqrt(this);
    }

    public Lanes sqrt(Lanes destination) {
        KERNELS.sqrt(this, destination);
        return destination;
    }

    /** Sets the destination to this magnitude with another's sign. */
    public Lanes copySign(Lanes sign, Lanes destination) {
        KERNELS.copySign(this, sign, destination);
        return destination;
    }

    public Lanes abs(Lanes destination) {
        return copySign(ONE, destination);
    }

    /** Becomes {@code first > second ? ifGreater : otherwise}. */
    public Lanes select(Lanes first, Lanes second, Lanes ifGreater, Lanes otherwise) {
        KERNELS.selectGreater(first, second, ifGreater, otherwise, this);
        return this;
    }

    /** Becomes 0 wherever the condition is not above 0, even where it was NaN. */
    public Lanes zeroUnlessPositive(Lanes condition) {
        return select(condition, ZERO, this, ZERO);
    }

    /** A NaN stays. */
    public Lanes max(Lanes other) {
        return select(other, this, other, this);
    }

    /** A NaN stays. */
    public Lanes min(Lanes other) {
        return select(this, other, other, this);
    }

    /** See {@link Scalars#sinTurns}. */
    public Lanes sinTurns(Lanes destination) {
        KERNELS.sinTurns(this, destination);
        return destination;
    }

    public Lanes cosTurns(Lanes destination) {
        return affine(1, 0.25f, destination).sinTurns(destination);
    }
}
