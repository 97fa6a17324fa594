package org.niftrace.visibility.internal.splats;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.LocalView;
import org.niftrace.splats.internal.raster.SplatAsset;
import org.niftrace.visibility.internal.autodiff.Filter;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;

/**
 * Runs the network on a cluster's Gaussians, one in each SIMD lane. Those of a batch lie close together, so they share
 * their {@link ViewInputs} inputs, which are folded into the first layer's biases. For one thread.
 */
final class NetworkCuller implements SplatAsset.Culler {
    private static final LayerKernels KERNELS = LayerKernels.best();

    /** Gaussians per batch, few enough for the activations to stay in the L1 cache. */
    private static final int LANES = 64;

    private static final int BATCH_INPUTS = SplatLayers.OWN_INPUTS * LANES;

    private final Gaussians gaussians;
    private final SplatAsset.Culler all;
    private final float[] ownInputs;
    private final float[] parameters;
    private final float[] viewInputs = new float[SplatLayers.INPUTS - SplatLayers.OWN_INPUTS];

    /** By layer. The first is a copy, with only the weights of the view-independent inputs, and the biases. */
    private final List<Matrix> weights;

    /** By layer: a row for each neuron, then a row of ones, which multiplies the biases. */
    private final List<Matrix> activations;

    NetworkCuller(Gaussians gaussians, float[] parameters, float[] ownInputs) {
        this.gaussians = gaussians;
        this.ownInputs = ownInputs;
        all = SplatAsset.unculled(gaussians).cullers().get();
        this.parameters = parameters;
        int first = SplatLayers.VISIBILITY.get(0).offset();
        float[] own = Arrays.copyOfRange(parameters, first, first + (SplatLayers.OWN_INPUTS + 1) * SplatLayers.WIDTH);
        Stream<Matrix> later = SplatLayers.VISIBILITY.stream().skip(1).map(filter -> filter.in(parameters));
        weights = Stream.concat(Stream.of(new Matrix(own, 0, SplatLayers.WIDTH, 1)), later)
                .map(Matrix::transposed)
                .toList();
        activations = Stream.of(SplatLayers.OWN_INPUTS, SplatLayers.WIDTH, SplatLayers.WIDTH, LayerKernels.ROW_TILE)
                .map(rows -> Matrix.allocate(rows + 1, LANES))
                .toList();
        activations.forEach(matrix -> Arrays.fill(matrix.values(), 1));
    }

    /** The view-independent inputs (position and embedding), indexed by batch, then input, then lane. */
    static float[] ownInputsOf(Gaussians gaussians, float[] parameters) {
        EmbeddingInputs attributes = new EmbeddingInputs(gaussians);
        float[] inputs = new float[Scalars.ceilDiv(gaussians.count(), LANES) * BATCH_INPUTS];
        for (int first = 0; first < gaussians.count(); first += LANES) {
            Tensor batch = Tensor.input(Math.min(LANES, gaussians.count() - first), EmbeddingInputs.SIZE);
            attributes.copy(first, batch.rows, batch, 0);
            Tensor features = SplatLayers.embed(Tape.predicting(parameters), batch);
            for (int lane = 0; lane < batch.rows; lane++) {
                for (int input = 0; input < SplatLayers.OWN_INPUTS; input++) {
                    inputs[first / LANES * BATCH_INPUTS + input * LANES + lane] = input < SplatLayers.FIRST_FEATURE
                            ? batch.values[lane * batch.columns + input]
                            : features.values[lane * features.columns + input - SplatLayers.FIRST_FEATURE];
                }
            }
        }
        return inputs;
    }

    @Override
    public int choose(LocalView localView, int cluster, int[] chosen) {
        if (!ViewInputs.covers(localView, gaussians)) {
            return all.choose(localView, cluster, chosen);
        }
        int count = 0;
        for (int first = cluster * Gaussians.CLUSTER; first < gaussians.endOf(cluster); first += LANES) {
            int lanes = Math.min(LANES, gaussians.count() - first);
            ViewInputs.write(localView, gaussians, first + lanes / 2, viewInputs, 0);
            float margin = ViewInputs.marginOf(viewInputs);
            float[] logits = logitsOf(first);
            for (int lane = 0; lane < lanes; lane++) {
                chosen[count] = first + lane;
                count += ~Float.floatToRawIntBits(logits[lane] + margin) >>> 31;
            }
        }
        return count;
    }

    private float[] logitsOf(int first) {
        System.arraycopy(
                ownInputs, first / LANES * BATCH_INPUTS, activations.get(0).values(), 0, BATCH_INPUTS);
        Filter entry = SplatLayers.VISIBILITY.get(0);
        for (int neuron = 0; neuron < SplatLayers.WIDTH; neuron++) {
            float bias = parameters[entry.biasOffset() + neuron];
            for (int input = 0; input < viewInputs.length; input++) {
                bias += viewInputs[input]
                        * parameters[entry.offset() + (SplatLayers.OWN_INPUTS + input) * SplatLayers.WIDTH + neuron];
            }
            weights.get(0).set(neuron, SplatLayers.OWN_INPUTS, bias);
        }
        for (int layer = 0; layer < weights.size(); layer++) {
            Matrix input = activations.get(layer);
            Matrix output = activations.get(layer + 1);
            int rows = output.values().length / LANES - 1;
            KERNELS.multiply(weights.get(layer), input, output, rows, input.values().length / LANES, LANES);
            if (layer < weights.size() - 1) {
                KERNELS.leakyRelu(output.values(), 0, rows * LANES);
            }
        }
        return activations.get(weights.size()).values();
    }
}
