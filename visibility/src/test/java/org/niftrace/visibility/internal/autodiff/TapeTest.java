package org.niftrace.visibility.internal.autodiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.niftrace.core.internal.simd.Simd;

class TapeTest {
    private static final int WIDTH = Simd.MAX_LANES;
    private static final Sites SITES = new Sites(8, new SplittableRandom(1).ints(200, 0, 512));

    private final Filters filters = new Filters();

    static Stream<Stencil> stencils() {
        return Stream.of(
                Stencil.submanifold(SITES),
                Stencil.down(SITES),
                Stencil.down(SITES).reversed());
    }

    @ParameterizedTest
    @MethodSource("stencils")
    void aConvolutionIsTheSumOverTheOccupiedCellsUnderItsTaps(Stencil stencil) {
        Filter filter = filters.add(stencil.kind().taps(), WIDTH, 2 * WIDTH, 1);
        float[] parameters = filters.randomParameters(1);
        Tensor input = random(stencil.from().count());

        Tensor output = Tape.predicting(parameters).convolve(input, stencil, filter, Convolver.CPU);

        float[] expected = new float[output.values.length];
        for (int to = 0; to < stencil.to().count(); to++) {
            for (int from = 0; from < stencil.from().count(); from++) {
                int tap = tapBetween(stencil, from, to);
                for (int pair = 0; tap >= 0 && pair < 2 * WIDTH * WIDTH; pair++) {
                    expected[to * 2 * WIDTH + pair % (2 * WIDTH)] += input.values[from * WIDTH + pair / (2 * WIDTH)]
                            * parameters[tap * 2 * WIDTH * WIDTH + pair];
                }
            }
        }
        assertThat(output.values).containsExactly(expected, within(1e-5f));
    }

    @ParameterizedTest
    @MethodSource("stencils")
    void convolutionGradientsMatchFiniteDifferences(Stencil stencil) {
        Filter first = filters.add(1, WIDTH, WIDTH, 1);
        Filter second = filters.add(stencil.kind().taps(), WIDTH, 2 * WIDTH, 1);

        GradientCheck.assertMatchesFiniteDifferences(
                filters,
                List.of(first, second),
                tape -> tape.convolve(
                        tape.linear(random(stencil.from().count()), first), stencil, second, Convolver.CPU));
    }

    @Test
    void otherLayersGradientsMatchFiniteDifferences() {
        Filter first = filters.add(1, WIDTH, 2 * WIDTH, 1);
        Filter second = filters.add(1, 2 * WIDTH, 2 * WIDTH, 1);

        GradientCheck.assertMatchesFiniteDifferences(filters, List.of(first, second), tape -> {
            Tensor hidden = tape.linear(random(Tape.CHUNK_ROWS + 3), first);
            Tensor sum = tape.sum(hidden, tape.linear(tape.leakyRelu(tape.normalize(hidden)), second));
            return tape.pick(tape.rows(sum, new int[] {130, 2, 2, 77}), 200, place -> place % 128);
        });
    }

    /** The tap that joins two sites, or -1. */
    private static int tapBetween(Stencil stencil, int from, int to) {
        int[] source = {
            stencil.from().z(from), stencil.from().y(from), stencil.from().x(from)
        };
        int[] target = {stencil.to().z(to), stencil.to().y(to), stencil.to().x(to)};
        int tap = 0;
        for (int axis = 0; axis < 3; axis++) {
            int along = switch (stencil.kind()) {
                case SUBMANIFOLD -> source[axis] - target[axis] + 1;
                case DOWN -> source[axis] - 2 * target[axis];
                case UP -> target[axis] - 2 * source[axis];
            };
            if (along < 0 || along >= stencil.kind().width) {
                return -1;
            }
            tap = tap * stencil.kind().width + along;
        }
        return tap;
    }

    private static Tensor random(int rows) {
        Tensor tensor = Tensor.input(rows, WIDTH);
        SplittableRandom random = new SplittableRandom(2);
        IntStream.range(0, rows * WIDTH).forEach(at -> tensor.values[at] = random.nextFloat(-1, 1));
        return tensor;
    }
}
