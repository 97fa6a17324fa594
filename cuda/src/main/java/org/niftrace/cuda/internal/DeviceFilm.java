package org.niftrace.cuda.internal;

import java.util.List;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.FilmStructs;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.FilmChannel;

/**
 * A film's sums on the device. They are copied back from time to time, so that a failed device takes only the latest
 * samples with it.
 */
final class DeviceFilm {
    private static final long MIN_INTERVAL_NANOS = 4_000_000_000L;

    /** Copying takes at most about a fiftieth of the time. */
    private static final int WORK_PER_COPY = 50;

    private static final int PIXELS_PER_COPY = 1 << 16;

    final FilmStructs.Film sums;

    private final Memory memory;
    private final Film film;

    /** By pixel, the first sample that the host's sums lack. */
    private final int[] copiedSamples;

    private long due = System.nanoTime() + MIN_INTERVAL_NANOS;

    DeviceFilm(Memory memory, Film film, DeviceBuffer planeNumbers) {
        this.memory = memory;
        this.film = film;
        copiedSamples = film.nextSamples().clone();
        int pixels = copiedSamples.length;
        List<FilmChannel> channels = film.channels();
        sums = new FilmStructs.Film(
                memory.zeroed(double.class, (long) pixels * channels.size()),
                planeNumbers,
                pixels,
                film.range().first());
        if (film.missingSamples() < (long) pixels * film.range().count()) {
            for (int plane = 0; plane < channels.size(); plane++) {
                memory.write(partOf(plane, 0, pixels), film.sums(channels.get(plane)));
            }
        }
    }

    /** As {@link #copyToHost}, if that was long ago. */
    void copyIfDue() {
        if (System.nanoTime() - due >= 0) {
            copyToHost();
        }
    }

    /** The device must have added just the samples that the film counts. If it fails, no pixel is left half copied. */
    void copyToHost() {
        long start = System.nanoTime();
        List<FilmChannel> channels = film.channels();
        int step = Math.max(1, PIXELS_PER_COPY / film.width()) * film.width();
        for (int first = 0; first < copiedSamples.length; first += step) {
            int count = Math.min(step, copiedSamples.length - first);
            double[][] planes = new double[channels.size()][count];
            for (int plane = 0; plane < planes.length; plane++) {
                memory.read(partOf(plane, first, count), planes[plane]);
            }
            for (int plane = 0; plane < planes.length; plane++) {
                System.arraycopy(planes[plane], 0, film.sums(channels.get(plane)), first, count);
            }
            System.arraycopy(film.nextSamples(), first, copiedSamples, first, count);
        }
        long end = System.nanoTime();
        due = end + Math.max(MIN_INTERVAL_NANOS, WORK_PER_COPY * (end - start));
    }

    /** After a failure, makes the film count only the samples that the host has. */
    void forgetUncopied() {
        System.arraycopy(copiedSamples, 0, film.nextSamples(), 0, copiedSamples.length);
    }

    private DeviceBuffer partOf(int plane, int firstPixel, int count) {
        return sums.sums()
                .slice(((long) plane * sums.pixels() + firstPixel) * Double.BYTES, (long) count * Double.BYTES);
    }
}
