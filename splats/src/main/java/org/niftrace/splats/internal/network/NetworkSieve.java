package org.niftrace.splats.internal.network;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.learning.Tape;
import org.niftrace.core.internal.learning.Tensor;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.Sight;
import org.niftrace.splats.internal.raster.SplatAsset;

/** Asks the network about a cluster's Gaussians, with one in each SIMD lane. For one thread. */
final class NetworkSieve implements SplatAsset.Sieve {
    private static final LayerKernels KERNELS = LayerKernels.best();

    /** So many at a time keep the activations in the first-level cache. */
    private static final int LANES = 64;

    private static final int BATCH_INPUTS = SplatLayers.OWN_INPUTS * LANES;

    private final Gaussians gaussians;
    private final SplatAsset.Sieve all;
    private final float[] ownInputs;
    private final List<Matrix> weights;

    /** A row for each neuron, and then one of ones, which the biases are multiplied by. */
    private final List<Matrix> activations;

    NetworkSieve(Gaussians gaussians, float[] parameters, float[] ownInputs) {
        this.gaussians = gaussians;
        this.ownInputs = ownInputs;
        all = SplatAsset.unculled(gaussians).sieves().get();
        weights = SplatLayers.VISIBILITY.stream()
                .map(filter -> new Matrix(parameters, filter.offset(), filter.outputs(), 1).transposed())
                .toList();
        activations = Stream.of(SplatLayers.INPUTS, SplatLayers.WIDTH, SplatLayers.WIDTH, LayerKernels.ROW_TILE)
                .map(rows -> Matrix.allocate(rows + 1, LANES))
                .toList();
        activations.forEach(matrix -> Arrays.fill(matrix.values(), 1));
    }

    /** The inputs that no view changes, batch by batch and within that input by input. */
    static float[] ownInputsOf(Gaussians gaussians, float[] parameters) {
        Description description = new Description(gaussians);
        float[] inputs = new float[Scalars.ceilDiv(gaussians.count(), LANES) * BATCH_INPUTS];
        for (int first = 0; first < gaussians.count(); first += LANES) {
            Tensor batch = Tensor.input(Math.min(LANES, gaussians.count() - first), Description.SIZE);
            System.arraycopy(
                    description.values, first * Description.SIZE, batch.values, 0, batch.rows * Description.SIZE);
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
    public int choose(Sight sight, int cluster, int[] chosen) {
        if (!Viewing.covers(sight, gaussians)) {
            return all.choose(sight, cluster, chosen);
        }
        int count = 0;
        for (int first = cluster * Gaussians.CLUSTER; first < gaussians.endOf(cluster); first += LANES) {
            int lanes = Math.min(LANES, gaussians.count() - first);
            float[] logits = logitsOf(sight, first, lanes);
            for (int lane = 0; lane < lanes; lane++) {
                chosen[count] = first + lane;
                count += ~Float.floatToRawIntBits(logits[lane]) >>> 31;
            }
        }
        return count;
    }

    private float[] logitsOf(Sight sight, int first, int lanes) {
        float[] inputs = activations.get(0).values();
        System.arraycopy(ownInputs, first / LANES * BATCH_INPUTS, inputs, 0, BATCH_INPUTS);
        float nearest = Viewing.nearestOf(sight, gaussians);
        for (int lane = 0; lane < lanes; lane++) {
            Viewing.write(sight, nearest, gaussians, first + lane, inputs, BATCH_INPUTS + lane, LANES);
        }
        for (int layer = 0; layer < weights.size(); layer++) {
            Matrix output = activations.get(layer + 1);
            int rows = output.values().length / LANES - 1;
            KERNELS.multiply(
                    weights.get(layer),
                    activations.get(layer),
                    output,
                    rows,
                    SplatLayers.VISIBILITY.get(layer).inputs() + 1,
                    LANES);
            if (layer < weights.size() - 1) {
                KERNELS.leakyRelu(output.values(), rows * LANES);
            }
        }
        return activations.get(weights.size()).values();
    }
}
