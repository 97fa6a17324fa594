package org.niftrace.wavefront.internal.lanes;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Vector3Array;

/** A point, a direction or a colour for each path of a block. It follows the conventions of {@link Lanes}. */
public final class Lanes3 {
    public final Lanes x = new Lanes();
    public final Lanes y = new Lanes();
    public final Lanes z = new Lanes();

    public Vector3f get(int lane, Vector3f destination) {
        return destination.set(x.get(lane), y.get(lane), z.get(lane));
    }

    public void set(int lane, Vector3f value) {
        x.set(lane, value.x);
        y.set(lane, value.y);
        z.set(lane, value.z);
    }

    public Lanes3 set(Lanes3 other) {
        x.set(other.x);
        y.set(other.y);
        z.set(other.z);
        return this;
    }

    /** See {@link Lanes#gather}. */
    public Lanes3 gather(Vector3Array source, int[] indices, int count) {
        for (int lane = 0; lane < count; lane++) {
            int index = indices[lane];
            x.set(lane, source.x[index]);
            y.set(lane, source.y[index]);
            z.set(lane, source.z[index]);
        }
        return this;
    }

    /** See {@link Lanes#compress}. */
    public void compress(int[] lanes, int count, Vector3Array target, int first) {
        for (int index = 0; index < count; index++) {
            int lane = lanes[index];
            target.set(first + index, x.get(lane), y.get(lane), z.get(lane));
        }
    }

    public Lanes3 add(Lanes3 other, Lanes3 destination) {
        x.add(other.x, destination.x);
        y.add(other.y, destination.y);
        z.add(other.z, destination.z);
        return destination;
    }

    public Lanes3 sub(Lanes3 other, Lanes3 destination) {
        x.sub(other.x, destination.x);
        y.sub(other.y, destination.y);
        z.sub(other.z, destination.z);
        return destination;
    }

    public Lanes3 mul(Lanes3 other) {
        x.mul(other.x);
        y.mul(other.y);
        z.mul(other.z);
        return this;
    }

    public Lanes3 mul(Lanes factor, Lanes3 destination) {
        x.mul(factor, destination.x);
        y.mul(factor, destination.y);
        z.mul(factor, destination.z);
        return destination;
    }

    public Lanes3 mul(Lanes factor) {
        return mul(factor, this);
    }

    public Lanes3 negate() {
        x.mul(-1);
        y.mul(-1);
        z.mul(-1);
        return this;
    }

    /** Sets the destination to {@code this * factor + term}. */
    public Lanes3 mulAdd(Lanes factor, Lanes3 term, Lanes3 destination) {
        x.mulAdd(factor, term.x, destination.x);
        y.mulAdd(factor, term.y, destination.y);
        z.mulAdd(factor, term.z, destination.z);
        return destination;
    }

    /** See {@link Lanes#select}. */
    public Lanes3 select(Lanes first, Lanes second, Lanes3 ifGreater, Lanes3 otherwise) {
        x.select(first, second, ifGreater.x, otherwise.x);
        y.select(first, second, ifGreater.y, otherwise.y);
        z.select(first, second, ifGreater.z, otherwise.z);
        return this;
    }

    public Lanes dot(Lanes3 other, Lanes destination) {
        LaneKernels.BEST.dot(this, other, destination);
        return destination;
    }

    public Lanes length(Lanes destination) {
        return dot(this, destination).sqrt();
    }

    public Lanes3 normalize(Lanes scratch) {
        return mul(length(scratch).invert());
    }

    public Lanes largest(Lanes destination) {
        return destination.select(x, y, x, y).max(z);
    }
}
