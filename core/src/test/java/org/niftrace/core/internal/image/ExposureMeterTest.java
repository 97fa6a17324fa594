package org.niftrace.core.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Image;

class ExposureMeterTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "a lamp in a lit room, 5, 50, 95, 0.3",
        "a lamp in a dark room, 5, 50, 95, 0.01",
        "a large window, 40, 30, 60, 0.2",
        "an emitter of 1 on black, 30, 1, 0, 0",
        "nothing, 0, 0, 0, 0"
    })
    void aPictureThatIsFineIsLeftAlone(String name, int bright, float high, int dim, float low) {
        assertThat(ExposureMeter.stopsFor(List.of(picture(bright, high, dim, low))))
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(floats = {3, 683, 1e5f})
    void aWhitePictureGetsMidtonesWhateverItsUnitsAndItsBackground(float unit) {
        for (int lit : new int[] {2, 30}) {
            double gain = Math.pow(2, ExposureMeter.stopsFor(List.of(picture(lit, 4 * unit, 2 * lit, unit))));

            assertThat(4 * unit * gain).isBetween(0.8, 0.9);
        }
    }

    @Test
    void aSmallLampDoesNotDarkenTheRest() {
        assertThat(1000 * Math.pow(2, ExposureMeter.stopsFor(List.of(picture(1, 1e7f, 99, 1000)))))
                .isBetween(0.4, 0.5);
    }

    /** A hundred pixels, of which some are at one level, some at another, and the rest black. */
    private static Image picture(int bright, float high, int dim, float low) {
        float[] pixels = new float[300];
        Arrays.fill(pixels, 0, 3 * bright, high);
        Arrays.fill(pixels, 3 * bright, 3 * (bright + dim), low);
        return Image.of(10, 10, pixels);
    }
}
