package org.niftrace.lsnif.internal.network;

import java.util.ArrayList;
import java.util.List;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;

/**
 * Where one layer's weights lie among a network's parameters: a row for each input, then a row of biases, which a
 * constant input of 1 multiplies. Rows and columns are padded with zeros to what the kernels need.
 */
public record Layer(int offset, int inputs, int outputs) {
    public static List<Layer> of(Architecture architecture) {
        List<Layer> layers = new ArrayList<>(List.of(new Layer(0, architecture.inputs(), architecture.width())));
        for (int layer = 1; layer <= architecture.hiddenLayers(); layer++) {
            int outputs = layer == architecture.hiddenLayers() ? architecture.outputs() : architecture.width();
            layers.add(new Layer(layers.get(layer - 1).end(), architecture.width(), outputs));
        }
        return List.copyOf(layers);
    }

    public static int parameterCount(Architecture architecture) {
        return of(architecture).get(architecture.hiddenLayers()).end();
    }

    /** The inner dimension of the matrix product: the inputs, plus one for the bias. */
    public int depth() {
        return inputs + 1;
    }

    public int paddedRows() {
        return Scalars.roundUp(depth(), LayerKernels.ROW_TILE);
    }

    public int paddedColumns() {
        return Scalars.roundUp(outputs, Simd.MAX_LANES);
    }

    public int end() {
        return offset + paddedRows() * paddedColumns();
    }

    /** This layer's part of the parameters, or of their gradients. */
    public Matrix within(float[] parameters) {
        return new Matrix(parameters, offset, paddedColumns(), 1);
    }
}
