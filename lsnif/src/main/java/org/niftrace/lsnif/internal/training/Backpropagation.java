package org.niftrace.lsnif.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.query.Queries;

/**
 * The forward and backward pass over a block of queries. One thread's scratch memory.
 *
 * <p>Unlike inference, it has a row for each query and a lane for each neuron. A weight's gradient is then a sum down
 * a column, which needs no sum across lanes and gives the same bits at any vector width.
 */
final class Backpropagation {
    private static final LayerKernels KERNELS = LayerKernels.best();

    private final Parameters parameters;
    private final Architecture architecture;
    private final List<Layer> layers;

    /** The inputs of each layer, then the outputs of the last; and the same for the loss's gradient. */
    private final List<Matrix> activations = new ArrayList<>();

    private final List<Matrix> deltas = new ArrayList<>();
    private final List<Matrix> weights;
    private final List<Matrix> transposedActivations;
    private final float[] blockGradient;
    private final List<Matrix> layerGradients;

    Backpropagation(Parameters parameters) {
        this.parameters = parameters;
        architecture = parameters.architecture;
        layers = parameters.layers;
        for (Layer layer : layers) {
            addStage(Scalars.roundUp(layer.inputs() + Architecture.MAX_FEATURES, Simd.MAX_LANES));
            for (int lane = 0; lane < Queries.LANES; lane++) {
                activations.get(activations.size() - 1).set(lane, layer.inputs(), 1);
            }
        }
        addStage(layers.get(layers.size() - 1).paddedColumns());
        weights = layers.stream()
                .map(layer -> layer.within(parameters.network.parameters()))
                .toList();
        transposedActivations = activations.stream().map(Matrix::transposed).toList();
        blockGradient = new float[Layer.parameterCount(architecture)];
        layerGradients =
                layers.stream().map(layer -> layer.within(blockGradient)).toList();
    }

    Matrix outputs() {
        return activations.get(layers.size());
    }

    /** Zero after {@link #forward}, for the loss to fill in. */
    Matrix outputGradients() {
        return deltas.get(layers.size());
    }

    void forward(Queries queries) {
        Matrix inputs = activations.get(0);
        for (int lookup = 0; lookup < architecture.lookups(); lookup++) {
            parameters.levels.get(lookup % architecture.levels()).interpolate(queries, lookup, inputs);
        }
        for (int input = architecture.featureInputs(); input <= architecture.inputs(); input++) {
            for (int lane = 0; lane < queries.count(); lane++) {
                inputs.set(lane, input, queries.inputs.get(input, lane));
            }
        }
        int rows = rows(queries);
        for (int index = 0; index < layers.size(); index++) {
            Layer layer = layers.get(index);
            Matrix next = activations.get(index + 1);
            KERNELS.multiply(
                    activations.get(index), weights.get(index), next, rows, layer.depth(), layer.paddedColumns());
            if (index < layers.size() - 1) {
                KERNELS.leakyRelu(next.values(), 0, rows * next.rowStep());
            }
        }
        Arrays.fill(outputGradients().values(), 0);
    }

    /** Adds the block's gradient to the shard's. */
    void backward(Queries queries, Gradients shard) {
        int rows = rows(queries);
        for (int index = layers.size() - 1; index >= 0; index--) {
            Layer layer = layers.get(index);
            Matrix after = deltas.get(index + 1);
            Matrix before = deltas.get(index);
            KERNELS.multiply(
                    transposedActivations.get(index),
                    after,
                    layerGradients.get(index),
                    layer.paddedRows(),
                    queries.count(),
                    layer.paddedColumns());
            int learned = index == 0 ? Scalars.roundUp(architecture.featureInputs(), Simd.MAX_LANES) : layer.inputs();
            KERNELS.multiply(after, parameters.transposedWeights.get(index), before, rows, layer.outputs(), learned);
            if (index > 0) {
                KERNELS.leakyReluBackward(activations.get(index).values(), before.values(), rows * before.rowStep());
            }
        }
        KERNELS.add(blockGradient, shard.network, blockGradient.length);
        for (int lookup = 0; lookup < architecture.lookups(); lookup++) {
            shard.levels.get(lookup % architecture.levels()).append(queries, lookup, deltas.get(0));
        }
    }

    private void addStage(int columns) {
        activations.add(Matrix.allocate(Queries.LANES, columns));
        deltas.add(Matrix.allocate(Queries.LANES, columns));
    }

    private static int rows(Queries queries) {
        return Scalars.roundUp(queries.count(), LayerKernels.ROW_TILE);
    }
}
