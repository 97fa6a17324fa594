package org.niftrace.lsnif.internal.model;

import java.util.Arrays;
import java.util.List;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.query.Queries;

/** Runs a network on a block of queries, with a row for each neuron and a lane for each query. */
final class NetworkEvaluator {
    private static final LayerKernels KERNELS = LayerKernels.best();
    private static final int LANES = Queries.LANES;

    private final List<Layer> layers;
    private final Matrix[] hidden = new Matrix[2];
    private final Matrix outputs;
    private final int outputRows;

    NetworkEvaluator(Architecture architecture) {
        layers = Layer.of(architecture);
        for (int index = 0; index < hidden.length; index++) {
            hidden[index] = new Matrix(
                    new float[Simd.ALIGNED_START + (architecture.width() + 1) * LANES], Simd.ALIGNED_START, LANES, 1);
            Arrays.fill(hidden[index].values(), 1);
        }
        // One material leaves nothing to choose.
        int needed = architecture.materialLogits() == 1 ? architecture.materialOutput() : architecture.outputs();
        outputRows = Scalars.roundUp(needed, LayerKernels.ROW_TILE);
        outputs = Matrix.allocate(outputRows, LANES);
    }

    /**
     * Returns the outputs, with the logits of the segments, hit positions and albedo exponentiated into odds.
     *
     * @param surfaces whether the normal, albedo and material are needed
     */
    Matrix evaluate(NeuralGeometry geometry, Queries queries, boolean surfaces) {
        Architecture architecture = queries.architecture;
        Matrix activations = queries.inputs;
        int last = layers.size() - 1;
        for (int layer = 0; layer < last; layer++) {
            int width = layers.get(layer).outputs();
            Matrix next = hidden[layer % hidden.length];
            KERNELS.multiply(
                    geometry.weightsOf(layer),
                    activations,
                    next,
                    width,
                    layers.get(layer).depth(),
                    queries.paddedCount());
            KERNELS.leakyRelu(next.values(), next.offset(), next.index(width, 0));
            activations = next;
        }
        KERNELS.multiply(
                geometry.weightsOf(last),
                activations,
                outputs,
                surfaces ? outputRows : Scalars.roundUp(architecture.normalOutput(), LayerKernels.ROW_TILE),
                layers.get(last).depth(),
                queries.paddedCount());
        KERNELS.exp(outputs.values(), 0, architecture.normalOutput() * LANES);
        if (surfaces) {
            KERNELS.exp(outputs.values(), architecture.albedoOutput() * LANES, architecture.materialOutput() * LANES);
        }
        return outputs;
    }

    /** Sets a hit's albedo and material from one lane of the outputs of {@link #evaluate}. */
    void readColor(Architecture architecture, int lane, HitBatch hits, int index) {
        float[] values = outputs.values();
        int albedoRow = architecture.albedoOutput() * LANES + lane;
        hits.albedo.set(
                index,
                probabilityOf(values[albedoRow]),
                probabilityOf(values[albedoRow + LANES]),
                probabilityOf(values[albedoRow + 2 * LANES]));
        int firstRow = architecture.materialOutput() * LANES + lane;
        int likeliest = 0;
        for (int material = 1; material < architecture.materialLogits(); material++) {
            if (values[firstRow + material * LANES] > values[firstRow + likeliest * LANES]) {
                likeliest = material;
            }
        }
        hits.materialSlot[index] = likeliest;
    }

    /** The sigmoid of the logit whose odds these are. */
    static float probabilityOf(float odds) {
        return odds / (1 + odds);
    }
}
