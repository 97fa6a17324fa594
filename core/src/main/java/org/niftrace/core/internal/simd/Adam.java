package org.niftrace.core.internal.simd;

/**
 * Parameters with their gradients and the optimizer's state (Kingma and Ba 2015). A parameter that a batch does not
 * touch keeps its value and its moments, as sparse grids need.
 */
public record Adam(float[] parameters, float[] gradients, float[] means, float[] meanSquares) {
    public static final float MEAN_DECAY = 0.9f;
    public static final float SQUARE_DECAY = 0.99f;

    /** Gradients this small count as zero, which keeps their squares out of the slow subnormal range. */
    public static final float NEGLIGIBLE_GRADIENT = 1e-12f;

    /** The step size, with Adam's bias correction folded in, and epsilon. */
    public record Rates(float stepSize, float epsilon) {
        /** The rates for the step with this number, counted from 1. */
        public static Rates at(int step, float learningRate, float epsilon) {
            double meanCorrection = 1 - StrictMath.pow(MEAN_DECAY, step);
            double squareCorrection = 1 - StrictMath.pow(SQUARE_DECAY, step);
            return new Rates((float) (learningRate * Math.sqrt(squareCorrection) / meanCorrection), epsilon);
        }
    }

    public static Adam of(float[] parameters) {
        int count = parameters.length;
        return new Adam(parameters, new float[count], new float[count], new float[count]);
    }
}
