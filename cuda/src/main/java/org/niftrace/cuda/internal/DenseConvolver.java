package org.niftrace.cuda.internal;

import java.util.stream.IntStream;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.cuda.internal.driver.Cudnn;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.visibility.internal.autodiff.Sites;
import org.niftrace.visibility.internal.autodiff.Stencil;

/** Computes sparse convolutions as dense ones: empty cells are zero in the input, and ignored in the output. */
record DenseConvolver(Cudnn cudnn) implements Convolver {
    @Override
    public synchronized void convolve(Stencil stencil, Matrix input, Matrix filter, Matrix output) {
        Cudnn.Convolution convolution = convolutionOf(stencil, input, output);
        int[] indices = cudnnWeightIndices(stencil, input, output);
        float[] weights = new float[indices.length];
        for (int weight = 0; weight < indices.length; weight++) {
            weights[indices[weight]] = filter.values()[filter.offset() + weight];
        }
        float[] dense = toDense(input, stencil.from());
        float[] result = stencil.kind() == Stencil.Kind.UP
                ? cudnn.backward(convolution, dense, weights)
                : cudnn.forward(convolution, dense, weights);
        int cells = result.length / output.rowStep();
        for (int site = 0; site < stencil.to().count(); site++) {
            for (int channel = 0; channel < output.rowStep(); channel++) {
                output.values()[output.index(site, channel)] +=
                        result[channel * cells + stencil.to().place(site)];
            }
        }
    }

    @Override
    public synchronized void correlate(Stencil stencil, Matrix input, Matrix outputGradients, Matrix filterGradients) {
        Cudnn.Convolution convolution = convolutionOf(stencil, input, outputGradients);
        float[] denseInput = toDense(input, stencil.from());
        float[] denseGradients = toDense(outputGradients, stencil.to());
        float[] result = stencil.kind() == Stencil.Kind.UP
                ? cudnn.correlate(convolution, denseGradients, denseInput)
                : cudnn.correlate(convolution, denseInput, denseGradients);
        int[] indices = cudnnWeightIndices(stencil, input, outputGradients);
        for (int weight = 0; weight < indices.length; weight++) {
            filterGradients.values()[filterGradients.offset() + weight] += result[indices[weight]];
        }
    }

    /** Upsampling is the transpose of the strided convolution that downsamples. */
    private static Cudnn.Convolution convolutionOf(Stencil stencil, Matrix input, Matrix output) {
        Cudnn.Volume from = new Cudnn.Volume(input.rowStep(), stencil.from().side());
        Cudnn.Volume to = new Cudnn.Volume(output.rowStep(), stencil.to().side());
        int width = stencil.kind().width;
        return switch (stencil.kind()) {
            case SUBMANIFOLD -> new Cudnn.Convolution(from, to, width, 1, 1);
            case DOWN -> new Cudnn.Convolution(from, to, width, 2, 0);
            case UP -> new Cudnn.Convolution(to, from, width, 2, 0);
        };
    }

    /** For each weight of a filter, its index in cuDNN's layout. */
    private static int[] cudnnWeightIndices(Stencil stencil, Matrix input, Matrix output) {
        int taps = stencil.kind().taps();
        int inputs = input.rowStep();
        int outputs = output.rowStep();
        return IntStream.range(0, taps * inputs * outputs)
                .map(weight -> {
                    int to = weight % outputs;
                    int from = weight / outputs % inputs;
                    int pair = stencil.kind() == Stencil.Kind.UP ? from * outputs + to : to * inputs + from;
                    return pair * taps + weight / (inputs * outputs);
                })
                .toArray();
    }

    private static float[] toDense(Matrix features, Sites sites) {
        float[] dense = new float[new Cudnn.Volume(features.rowStep(), sites.side()).size()];
        int cells = dense.length / features.rowStep();
        for (int site = 0; site < sites.count(); site++) {
            for (int channel = 0; channel < features.rowStep(); channel++) {
                dense[channel * cells + sites.place(site)] = features.get(site, channel);
            }
        }
        return dense;
    }
}
