package org.niftrace.cuda.internal.upload;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Half;
import org.niftrace.core.internal.Scalars;
import org.niftrace.cuda.internal.layout.BlockWork;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.training.Trainer;

/** Pads a network's weights with zeros, and puts them in the order in which {@code FusedNetwork.cuh} loads them. */
final class FusedWeights {
    /** Of the lanes that hold one column of a tile. */
    private static final int LANES_PER_COLUMN = Kernel.WARP / BlockWork.TILE_COLUMNS;

    /** Each has two halves. */
    final IntArrayList words = new IntArrayList();

    final FloatArrayList biases = new FloatArrayList();

    private final float[] parameters;

    FusedWeights(Architecture shape, float[] parameters) {
        this.parameters = parameters;
        int width = BlockWork.of(shape).width();
        List<Layer> layers = Layer.of(shape);
        for (int number = 0; number < layers.size(); number++) {
            Layer layer = layers.get(number);
            boolean isLast = number == shape.hiddenLayers();
            int inputs = number == 0 ? layer.inputs() : width;
            for (int first = 0; first < (isLast ? layer.outputs() : width); first += BlockWork.TILE_COLUMNS) {
                int[] outputs = outputsOfTile(first, isLast);
                IntStream.of(outputs).forEach(output -> biases.add(valueAt(layer, layer.inputs(), output)));
                for (int chunk = 0; chunk < inputs; chunk += BlockWork.CHUNK) {
                    addChunk(layer, chunk, outputs);
                }
            }
        }
    }

    /**
     * A lane gets the sums of two neighbouring columns. In the last layer they are stored in rows of their own, and those
     * must be four apart to keep the lanes in different banks.
     */
    private static int[] outputsOfTile(int first, boolean isLast) {
        return IntStream.range(0, BlockWork.TILE_COLUMNS)
                .map(column -> first + (isLast ? column / 2 + column % 2 * LANES_PER_COLUMN : column))
                .toArray();
    }

    private void addChunk(Layer layer, int firstInput, int[] outputs) {
        for (int lane = 0; lane < Kernel.WARP; lane++) {
            int output = outputs[lane / LANES_PER_COLUMN];
            for (int pair = lane % LANES_PER_COLUMN; pair < BlockWork.CHUNK / 2; pair += LANES_PER_COLUMN) {
                int input = firstInput + 2 * pair;
                words.add(halfAt(layer, input, output) | halfAt(layer, input + 1, output) << Short.SIZE);
            }
        }
    }

    /** Saturates, since an infinity would turn the zeros that pad the inputs into NaN. */
    private int halfAt(Layer layer, int input, int output) {
        float weight = input < layer.inputs() ? valueAt(layer, input, output) : 0;
        return Half.fromFloat(Scalars.clamp(weight, -Trainer.MAX_WEIGHT, Trainer.MAX_WEIGHT));
    }

    private float valueAt(Layer layer, int row, int output) {
        return output < layer.outputs() ? parameters[layer.offset() + row * layer.paddedColumns() + output] : 0;
    }
}
