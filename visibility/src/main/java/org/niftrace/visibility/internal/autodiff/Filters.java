package org.niftrace.visibility.internal.autodiff;

import java.util.ArrayList;
import java.util.List;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.internal.simd.LayerKernels;

/** Lays out a network's filters in one array of parameters, initializes them and applies optimizer steps. */
public final class Filters {
    private static final LayerKernels KERNELS = LayerKernels.best();

    /** The learning rate is for this fan-in. Wider filters sum more updates, so their rate is scaled down. */
    private static final int USUAL_FAN_IN = 64;

    private static final float EPSILON = 1e-9f;

    private final List<Filter> filters = new ArrayList<>();

    public Filter add(int taps, int inputs, int outputs, float gain) {
        Filter filter = new Filter(parameterCount(), taps, inputs, outputs, gain);
        filters.add(filter);
        return filter;
    }

    public List<Filter> all() {
        return List.copyOf(filters);
    }

    public int parameterCount() {
        return filters.isEmpty() ? 0 : filters.get(filters.size() - 1).end();
    }

    /** Uniformly random weights, and zero biases. */
    public float[] randomParameters(int key) {
        float[] parameters = new float[parameterCount()];
        for (Filter filter : filters) {
            float limit = filter.gain() * Scalars.sqrt(3f / filter.fanIn());
            for (int index = filter.offset(); index < filter.biasOffset(); index++) {
                parameters[index] = limit * (2 * Hashes.toUnit(Hashes.combine(key, index)) - 1);
            }
        }
        return parameters;
    }

    /** Applies Adam to the summed gradients. The step counts from 0; the rate has a warm-up and a cosine decay. */
    public void step(Adam adam, float[][] gradients, int step, int steps, float peakRate) {
        for (float[] part : gradients) {
            KERNELS.add(part, adam.gradients(), part.length);
        }
        float warmUp = Math.min(1, (step + 1) / (1 + 0.03f * steps));
        float rate = peakRate * warmUp * (0.51f + 0.49f * Scalars.cosTurns(0.5f * step / steps));
        for (Filter filter : filters) {
            float ownRate = rate * Scalars.sqrt((float) USUAL_FAN_IN / filter.fanIn());
            KERNELS.step(adam, Adam.Rates.at(step + 1, ownRate, EPSILON), filter.offset(), filter.end());
        }
    }
}
