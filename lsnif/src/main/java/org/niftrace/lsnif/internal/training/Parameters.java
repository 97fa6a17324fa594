package org.niftrace.lsnif.internal.training;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.FeatureTable;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.voxel.ModelGrid;

/** Everything that training changes, with the optimizer's state. */
public final class Parameters {
    public final Architecture architecture;
    final List<Layer> layers;
    final List<TrainedLevel> levels;
    final Adam network;

    /** By layer, with a row for each output and no biases: the order in which the backward pass reads the weights. */
    final List<Matrix> transposedWeights = new ArrayList<>();

    Parameters(Architecture architecture, SplittableRandom random) {
        this.architecture = architecture;
        layers = Layer.of(architecture);
        network = Adam.of(new float[Layer.parameterCount(architecture)]);
        for (Layer layer : layers) {
            randomize(layer, random);
            transposedWeights.add(Matrix.allocate(layer.outputs(), Scalars.roundUp(layer.inputs(), Simd.MAX_LANES)));
        }
        transposeWeights();
        levels = HashLevel.of(architecture).stream()
                .map(layout -> new TrainedLevel(layout, architecture.features(), random))
                .toList();
    }

    /** The network's internal array, laid out by {@link Layer}. */
    public float[] weights() {
        return network.parameters();
    }

    /** A level's internal array, with {@link Architecture#MAX_FEATURES} floats per entry. */
    public float[] features(int level) {
        return levels.get(level).table.parameters();
    }

    /** Brings {@link #transposedWeights} up to date. */
    void transposeWeights() {
        for (int index = 0; index < layers.size(); index++) {
            Layer layer = layers.get(index);
            Matrix weights = layer.within(network.parameters());
            Matrix transposed = transposedWeights.get(index);
            for (int input = 0; input < layer.inputs(); input++) {
                for (int output = 0; output < layer.outputs(); output++) {
                    transposed.set(output, input, weights.get(input, output));
                }
            }
        }
    }

    NeuralGeometry freeze(ModelGrid grid) {
        List<FeatureTable> rounded = levels.stream()
                .map(level -> FeatureTable.quantize(level.table.parameters()))
                .toList();
        return new NeuralGeometry(
                architecture, grid, rounded, network.parameters().clone());
    }

    /** The uniform initialization of He et al. (2015). */
    private void randomize(Layer layer, SplittableRandom random) {
        Matrix weights = layer.within(network.parameters());
        float range = Scalars.sqrt(6f / layer.inputs());
        for (int input = 0; input < layer.inputs(); input++) {
            for (int output = 0; output < layer.outputs(); output++) {
                weights.set(input, output, range * (2 * random.nextFloat() - 1));
            }
        }
    }
}
