package org.niftrace.wavefront.internal.film;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.frame.Region;

/**
 * Each pixel's sums over its samples so far: a box filter, one pixel wide. Samples are added one by one and in order,
 * so the sums do not depend on how the work was cut up. Threads may add to different pixels at the same time.
 */
public final class Film {
    /** Pixels that have all had the samples before the same one. */
    public record Patch(Region pixels, int nextSample) {}

    private final int width;
    private final int height;
    private final SampleRange range;
    private final Map<FilmChannel, double[]> sums = new EnumMap<>(FilmChannel.class);

    /** By pixel: the number of the sample that it needs next. */
    final int[] nextSamples;

    public Film(int width, int height, SampleRange range, boolean hasFeatures) {
        this.width = width;
        this.height = height;
        this.range = range;
        for (FilmChannel channel : hasFeatures ? List.of(FilmChannel.values()) : FilmChannel.COLOR) {
            sums.put(channel, new double[width * height]);
        }
        nextSamples = new int[width * height];
        Arrays.fill(nextSamples, range.first());
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** The samples that it is to hold. */
    public SampleRange range() {
        return range;
    }

    public boolean hasFeatures() {
        return sums.containsKey(FilmChannel.ALPHA);
    }

    /** In the order of their declaration. */
    public List<FilmChannel> channels() {
        return List.copyOf(sums.keySet());
    }

    /** Its own array, row by row. */
    public double[] sums(FilmChannel channel) {
        return Objects.requireNonNull(sums.get(channel));
    }

    /** The first sample that some pixel lacks. */
    public int nextSample() {
        return Arrays.stream(nextSamples).min().orElseThrow();
    }

    /** Whether all pixels have had the same samples. */
    public boolean isEven() {
        return Arrays.stream(nextSamples).allMatch(next -> next == nextSamples[0]);
    }

    /** Over all pixels. */
    public long missingSamples() {
        return Arrays.stream(nextSamples).mapToLong(next -> range.end() - next).sum();
    }

    /** Notes that some pixels have had all samples before this one. */
    public void advance(Region pixels, int nextSample) {
        for (int y = pixels.top(); y < pixels.bottom(); y++) {
            Arrays.fill(nextSamples, y * width + pixels.left(), y * width + pixels.right(), nextSample);
        }
    }

    /** The parts of a region that lack a sample before the given one. It is cut only where a render stopped. */
    public List<Patch> patchesBefore(int sample, Region region) {
        List<Patch> patches = new ArrayList<>();
        Deque<Region> open = new ArrayDeque<>(List.of(region));
        while (!open.isEmpty()) {
            Region rest = open.pop();
            if (rest.area() > 0) {
                Patch patch = firstPatch(rest);
                Region taken = patch.pixels;
                open.push(new Region(rest.left(), taken.bottom(), rest.width(), rest.bottom() - taken.bottom()));
                open.push(new Region(taken.right(), rest.top(), rest.right() - taken.right(), taken.height()));
                if (patch.nextSample < sample) {
                    patches.add(patch);
                }
            }
        }
        return patches;
    }

    /** Replaces the id that each pixel saw with another number. */
    public void renumberInstances(IntUnaryOperator numbers) {
        if (hasFeatures()) {
            double[] instances = sums(FilmChannel.INSTANCE);
            Arrays.setAll(
                    instances,
                    pixel -> instances[pixel] < 0 ? instances[pixel] : numbers.applyAsInt((int) instances[pixel]));
        }
    }

    /** Gives up a channel's memory. */
    void discard(FilmChannel channel) {
        sums.remove(channel);
    }

    /** The samples that a pixel has had. */
    int count(int pixel) {
        return nextSamples[pixel] - range.first();
    }

    private Patch firstPatch(Region region) {
        int corner = region.top() * width + region.left();
        int next = nextSamples[corner];
        int columns = runLength(corner, region.width(), next);
        int rows = 1;
        while (rows < region.height() && runLength(corner + rows * width, columns, next) == columns) {
            rows++;
        }
        return new Patch(new Region(region.left(), region.top(), columns, rows), next);
    }

    private int runLength(int firstPixel, int most, int nextSample) {
        int length = 0;
        while (length < most && nextSamples[firstPixel + length] == nextSample) {
            length++;
        }
        return length;
    }
}
