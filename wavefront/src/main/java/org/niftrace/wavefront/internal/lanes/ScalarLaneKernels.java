package org.niftrace.wavefront.internal.lanes;

import org.niftrace.core.internal.Scalars;

/** The plain version of each kernel: the fallback, and the reference that the vector ones are tested against. */
final class ScalarLaneKernels implements LaneKernels {
    @Override
    public void add(Lanes first, Lanes second, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, first.get(lane) + second.get(lane));
        }
    }

    @Override
    public void sub(Lanes first, Lanes second, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, first.get(lane) - second.get(lane));
        }
    }

    @Override
    public void mul(Lanes first, Lanes second, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, first.get(lane) * second.get(lane));
        }
    }

    @Override
    public void div(Lanes first, Lanes second, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, first.get(lane) / second.get(lane));
        }
    }

    @Override
    public void mulAdd(Lanes first, Lanes second, Lanes third, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, first.get(lane) * second.get(lane) + third.get(lane));
        }
    }

    @Override
    public void sqrt(Lanes first, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, Scalars.sqrt(first.get(lane)));
        }
    }

    @Override
    public void copySign(Lanes first, Lanes second, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, Math.copySign(first.get(lane), second.get(lane)));
        }
    }

    @Override
    public void selectGreater(Lanes first, Lanes second, Lanes third, Lanes fourth, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, first.get(lane) > second.get(lane) ? third.get(lane) : fourth.get(lane));
        }
    }

    @Override
    public void affine(Lanes first, float factor, float term, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, first.get(lane) * factor + term);
        }
    }

    @Override
    public void dot(Lanes3 first, Lanes3 second, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(
                    lane,
                    first.x.get(lane) * second.x.get(lane)
                            + first.y.get(lane) * second.y.get(lane)
                            + first.z.get(lane) * second.z.get(lane));
        }
    }

    @Override
    public void sinTurns(Lanes turns, Lanes result) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            result.set(lane, Scalars.sinTurns(turns.get(lane)));
        }
    }

    @Override
    public void clip(Slab slab, Lanes3 origin, Lanes3 direction, Lanes from, Lanes to, Lanes entry, Lanes exit) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            float inverse = 1
                    / (direction.x.get(lane) * slab.x()
                            + direction.y.get(lane) * slab.y()
                            + direction.z.get(lane) * slab.z());
            float middle = (slab.offset()
                            - (origin.x.get(lane) * slab.x()
                                    + origin.y.get(lane) * slab.y()
                                    + origin.z.get(lane) * slab.z()))
                    * inverse;
            float near = middle - Math.abs(inverse);
            float far = middle + Math.abs(inverse);
            entry.set(lane, near > from.get(lane) ? near : from.get(lane));
            exit.set(lane, far < to.get(lane) ? far : to.get(lane));
        }
    }
}
