package org.niftrace.wavefront.internal.film;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.internal.frame.Region;

class AdaptiveSamplingTest {
    private static final int SIDE = 24;
    private static final int SAMPLES = 101;
    private static final int CENTER = 12 * SIDE + 12;

    private final Film film = new Film(SIDE, SIDE, new SampleRange(0, 999), FilmChannel.needed(false, false, true));
    private final AdaptiveSampling adaptive = new AdaptiveSampling(film, 0.02f);

    /** With 101 samples, the standard error is a tenth of the deviation. */
    @ParameterizedTest
    @CsvSource({
        "1, 1, 0.19, 0",
        "1, 1, 0.21, 25",
        // Near black, the error is held against a floor, which falls with the picture's brightness.
        "1, 0.001, 0.005, 0",
        "1, 0.001, 0.007, 25",
        "0.001, 0.001, 0.00021, 25",
        // Pixels that have seen no light look farther.
        "0, 1, 10, 289",
        "0, 0, 0, 0"
    })
    void aNoisyPixelKeepsItsNeighboursGoing(double others, double mean, double deviation, int goingOn) {
        IntStream.range(0, SIDE * SIDE).forEach(pixel -> set(pixel, others, 0));
        set(CENTER, mean, deviation);

        assertThat(adaptive.decide()).isEqualTo(goingOn > 0);
        assertThat(SIDE * SIDE - film.stopped.cardinality()).isEqualTo(goingOn);
    }

    @Test
    void stoppedPixelsGoOnOnceANeighbourHasSeenRareLight() {
        Region picture = new Region(0, 0, SIDE, SIDE);
        IntStream.range(0, SIDE * SIDE).forEach(pixel -> set(pixel, 1, 0));
        adaptive.decide();
        assertThat(film.unstoppedIn(picture)).isEmpty();

        set(CENTER, 2, 10);
        adaptive.decide();
        assertThat(film.unstoppedIn(picture)).contains(new Region(10, 10, 5, 5));
    }

    private void set(int pixel, double mean, double deviation) {
        film.sums(FilmChannel.RED)[pixel] = SAMPLES * mean;
        film.sums(FilmChannel.POWER)[pixel] = SAMPLES * (mean * mean + deviation * deviation);
        film.sums(FilmChannel.SAMPLES)[pixel] = SAMPLES;
    }
}
