package org.niftrace.lsnif.internal.distance;

import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;

/** The lane-wise inner loops of the march through a distance grid. The scalar and the vector ones round alike. */
interface StepKernels {
    StepKernels BEST = Simd.AVAILABLE ? new VectorStepKernels() : new ScalarStepKernels();

    /**
     * Loads {@code rays.size} rays of a batch, transformed to grid space and advanced to where they enter the grid. A
     * ray that misses the grid or holds a NaN gets an end of 0.
     */
    void enter(RayBatch batch, int first, BrickLattice lattice, MarchingRays rays);

    /** Adds one axis's term to each ray's brick index, cell offset and octant. */
    void locate(MarchingRays rays, int axis, int brickStep, int sampleStep);

    /** Given the bricks' entries, finds each cell's sample offset and each empty cube's reach. */
    void address(MarchingRays rays, int firstFiller);

    /** Given the taps, finds each ray's distance; NaN where one is unknown. */
    void interpolate(MarchingRays rays);

    /** Given the distances, sets each ray's outcome, and moves it to its next sample or to its hit. */
    void advance(MarchingRays rays);
}
