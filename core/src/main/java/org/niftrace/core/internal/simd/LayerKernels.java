package org.niftrace.core.internal.simd;

import org.niftrace.core.internal.Scalars;

/**
 * The inner loops of a network. Every count and range is a multiple of {@link Simd#MAX_LANES}.
 *
 * <p>No kernel sums across lanes or calls the JDK's transcendentals, because both may round differently once they are
 * compiled, and training must be reproducible bit for bit.
 */
public interface LayerKernels {
    /** A product's row count must be a multiple of this. */
    int ROW_TILE = 4;

    /** The leaky ReLU's slope for negative inputs. */
    float LEAK = 0.01f;

    /** The fastest kernels that this JVM can run. */
    static LayerKernels best() {
        return Simd.AVAILABLE ? new VectorLayerKernels() : new ScalarLayerKernels();
    }

    /** Sets {@code product} to {@code left} times {@code right}. Only {@code left} may be a transposed view. */
    void multiply(Matrix left, Matrix right, Matrix product, int rows, int depth, int columns);

    void leakyRelu(float[] values, int from, int to);

    /** Turns gradients of a leaky ReLU's outputs into gradients of its inputs. */
    void leakyReluBackward(float[] outputs, float[] gradients, int count);

    /** Applies {@link Scalars#exp} in place. */
    void exp(float[] values, int from, int to);

    /** Adds {@code terms} to {@code sums}. */
    default void add(float[] terms, float[] sums, int count) {
        add(terms, 0, sums, 0, count);
    }

    /** As {@link #add(float[], float[], int)}, from an offset in each array. */
    void add(float[] terms, int firstTerm, float[] sums, int firstSum, int count);

    /** Takes one step for each parameter whose gradient is not zero, and clears the gradients. */
    void step(Adam adam, Adam.Rates rates, int from, int to);
}
