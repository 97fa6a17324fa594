package org.niftrace.wavefront.internal.film;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;

class DenoiserTest {
    @ParameterizedTest
    @CsvSource({"1, 7", "16, 31", "256, 3"})
    void tilesLeaveNoTrace(int samples, int tileRows) {
        Random random = new Random(samples);
        Map<FilmChannel, float[]> planes = new EnumMap<>(FilmChannel.class);
        for (FilmChannel channel : FilmChannel.needed(false, true, false)) {
            float[] plane = new float[20 * 150];
            for (int pixel = 0; pixel < plane.length; pixel++) {
                plane[pixel] = FilmChannel.COLOR.contains(channel)
                        ? random.nextFloat(0.8f, 1.3f)
                        : random.nextFloat(0.3f, 0.4f);
            }
            planes.put(channel, plane);
        }
        ResolvedFilm noisy = new ResolvedFilm(20, 150, planes);
        try (Workers workers = new Workers(2)) {
            float[] whole = Denoiser.apply(noisy, samples, 150, workers, ProgressListener.NONE)
                    .plane(FilmChannel.RED);
            float[] tiled = Denoiser.apply(noisy, samples, tileRows, workers, ProgressListener.NONE)
                    .plane(FilmChannel.RED);

            assertThat(tiled).isEqualTo(whole).isNotEqualTo(noisy.plane(FilmChannel.RED));
        }
    }
}
