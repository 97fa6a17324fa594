package org.niftrace.wavefront.internal.lanes;

import static jdk.incubator.vector.VectorOperators.GT;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.internal.simd.Species;

/** The kernels on the Vector API. They are so few and so small that the JIT has them ready within a fraction of a second. */
final class VectorLaneKernels implements LaneKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final int STEP = FLOATS.length();
    private static final int START = Simd.ALIGNED_START;
    private static final int END = START + Lanes.COUNT;

    @Override
    public void add(Lanes first, Lanes second, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.values, lane)
                    .add(FloatVector.fromArray(FLOATS, second.values, lane))
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void sub(Lanes first, Lanes second, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.values, lane)
                    .sub(FloatVector.fromArray(FLOATS, second.values, lane))
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void mul(Lanes first, Lanes second, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.values, lane)
                    .mul(FloatVector.fromArray(FLOATS, second.values, lane))
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void div(Lanes first, Lanes second, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.values, lane)
                    .div(FloatVector.fromArray(FLOATS, second.values, lane))
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void mulAdd(Lanes first, Lanes second, Lanes third, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.values, lane)
                    .mul(FloatVector.fromArray(FLOATS, second.values, lane))
                    .add(FloatVector.fromArray(FLOATS, third.values, lane))
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void sqrt(Lanes first, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.values, lane).sqrt().intoArray(result.values, lane);
        }
    }

    @Override
    public void copySign(Lanes first, Lanes second, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.values, lane)
                    .abs()
                    .reinterpretAsInts()
                    .or(FloatVector.fromArray(FLOATS, second.values, lane)
                            .reinterpretAsInts()
                            .and(Integer.MIN_VALUE))
                    .reinterpretAsFloats()
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void selectGreater(Lanes first, Lanes second, Lanes third, Lanes fourth, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, fourth.values, lane)
                    .blend(
                            FloatVector.fromArray(FLOATS, third.values, lane),
                            FloatVector.fromArray(FLOATS, first.values, lane)
                                    .compare(GT, FloatVector.fromArray(FLOATS, second.values, lane)))
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void affine(Lanes first, float factor, float term, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.values, lane)
                    .mul(factor)
                    .add(term)
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void dot(Lanes3 first, Lanes3 second, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector.fromArray(FLOATS, first.x.values, lane)
                    .mul(FloatVector.fromArray(FLOATS, second.x.values, lane))
                    .add(FloatVector.fromArray(FLOATS, first.y.values, lane)
                            .mul(FloatVector.fromArray(FLOATS, second.y.values, lane)))
                    .add(FloatVector.fromArray(FLOATS, first.z.values, lane)
                            .mul(FloatVector.fromArray(FLOATS, second.z.values, lane)))
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void sinTurns(Lanes turns, Lanes result) {
        for (int lane = START; lane < END; lane += STEP) {
            FloatVector given = FloatVector.fromArray(FLOATS, turns.values, lane);
            FloatVector centred = given.sub(given.add(Scalars.ROUNDER).sub(Scalars.ROUNDER));
            FloatVector angle = FloatVector.broadcast(FLOATS, 0.25f)
                    .sub(centred.abs().sub(0.25f).abs())
                    .mul(2 * Scalars.PI);
            FloatVector square = angle.mul(angle);
            FloatVector tail = square.mul(-1f / 39_916_800)
                    .add(1f / 362_880)
                    .mul(square)
                    .add(-1f / 5040)
                    .mul(square)
                    .add(1f / 120);
            tail.mul(square)
                    .add(-1f / 6)
                    .mul(square)
                    .add(1)
                    .mul(angle)
                    .reinterpretAsInts()
                    .or(centred.reinterpretAsInts().and(Integer.MIN_VALUE))
                    .reinterpretAsFloats()
                    .intoArray(result.values, lane);
        }
    }

    @Override
    public void clip(Slab slab, Lanes3 origin, Lanes3 direction, Lanes from, Lanes to, Lanes entry, Lanes exit) {
        for (int lane = Simd.ALIGNED_START; lane < Simd.ALIGNED_START + Lanes.COUNT; lane += FLOATS.length()) {
            FloatVector inverse = FloatVector.broadcast(FLOATS, 1f)
                    .div(FloatVector.fromArray(FLOATS, direction.x.values, lane)
                            .mul(slab.x())
                            .add(FloatVector.fromArray(FLOATS, direction.y.values, lane)
                                    .mul(slab.y()))
                            .add(FloatVector.fromArray(FLOATS, direction.z.values, lane)
                                    .mul(slab.z())));
            FloatVector middle = FloatVector.broadcast(FLOATS, slab.offset())
                    .sub(FloatVector.fromArray(FLOATS, origin.x.values, lane)
                            .mul(slab.x())
                            .add(FloatVector.fromArray(FLOATS, origin.y.values, lane)
                                    .mul(slab.y()))
                            .add(FloatVector.fromArray(FLOATS, origin.z.values, lane)
                                    .mul(slab.z())))
                    .mul(inverse);
            FloatVector near = middle.sub(inverse.abs());
            FloatVector far = middle.add(inverse.abs());
            FloatVector start = FloatVector.fromArray(FLOATS, from.values, lane);
            FloatVector end = FloatVector.fromArray(FLOATS, to.values, lane);
            start.blend(near, near.compare(VectorOperators.GT, start)).intoArray(entry.values, lane);
            end.blend(far, far.compare(VectorOperators.LT, end)).intoArray(exit.values, lane);
        }
    }
}
