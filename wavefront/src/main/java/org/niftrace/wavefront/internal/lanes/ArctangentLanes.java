package org.niftrace.wavefront.internal.lanes;

import java.util.stream.Stream;
import org.niftrace.core.internal.Scalars;

/** {@link Scalars#atan2} for a block of paths. One thread's scratch memory. */
public final class ArctangentLanes {
    private static final Lanes TINY = Lanes.of(Float.MIN_NORMAL);

    /** Of the arctangent over its argument, as a polynomial in the argument's square, from the highest power down. */
    private static final Lanes[] COEFFICIENTS = Stream.of(
                    0.0028662258f,
                    -0.016165737f,
                    0.042909615f,
                    -0.07528964f,
                    0.10656264f,
                    -0.142089f,
                    0.19993551f,
                    -0.33333147f,
                    1f)
            .map(Lanes::of)
            .toArray(Lanes[]::new);

    private final Lanes across = new Lanes();
    private final Lanes up = new Lanes();
    private final Lanes ratio = new Lanes();
    private final Lanes scratch = new Lanes();

    /** The destination must be a third object. */
    public Lanes atan2(Lanes y, Lanes x, Lanes angle) {
        x.abs(across);
        y.abs(up);
        ratio.select(up, across, across, up)
                .div(scratch.select(up, across, up, across).max(TINY));
        Lanes square = ratio.mul(ratio, scratch);
        angle.set(COEFFICIENTS[0]);
        for (int term = 1; term < COEFFICIENTS.length; term++) {
            angle.mulAdd(square, COEFFICIENTS[term], angle);
        }
        angle.mul(ratio).select(up, across, angle.affine(-1, Scalars.PI / 2, scratch), angle);
        return angle.select(Lanes.ZERO, x, angle.affine(-1, Scalars.PI, scratch), angle)
                .copySign(y, angle);
    }
}
