package org.niftrace.wavefront.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.frame.SamplePass;

class ShutterTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 64, 100})
    void passesOfOneSampleDivideTheIntervalEvenly(int samples) {
        double[] times = Shutter.timesOf(SamplePass.covering(samples, 1));

        assertThat(Arrays.stream(times).sorted().toArray())
                .containsExactly(
                        IntStream.range(0, samples)
                                .mapToDouble(pass -> (pass + 0.5) / samples)
                                .toArray(),
                        within(1e-12));
    }

    @Test
    void theFirstPassesCoverTheIntervalToo() {
        double[] first = Arrays.copyOf(Shutter.timesOf(SamplePass.covering(256, 1)), 9);

        assertThat(Arrays.stream(first).map(time -> Math.floor(4 * time)).distinct())
                .hasSize(4);
    }
}
