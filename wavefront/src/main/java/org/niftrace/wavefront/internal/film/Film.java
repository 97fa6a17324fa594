package org.niftrace.wavefront.internal.film;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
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

    /** The pixels that adaptive sampling passes over, until it next decides. */
    final BitSet stopped = new BitSet();

    public Film(int width, int height, SampleRange range, Collection<FilmChannel> channels) {
        this.width = width;
        this.height = height;
        this.range = range;
        for (FilmChannel channel : channels) {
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

    /** Whether it needs to know what the camera's rays hit. */
    public boolean hasFeatures() {
        return hasLayers() || hasGuides();
    }

    public boolean hasLayers() {
        return sums.containsKey(FilmChannel.ALPHA);
    }

    /** Whether it has all that the denoiser needs. */
    public boolean hasGuides() {
        return sums.containsKey(FilmChannel.GUIDE_DEPTH);
    }

    /** Whether its colour leaves out the background or a shadow catcher, which are composited later. */
    public boolean isComposited() {
        return sums.containsKey(FilmChannel.CATCHER_LIGHT);
    }

    public boolean isAdaptive() {
        return sums.containsKey(FilmChannel.SAMPLES);
    }

    /** Whether a pixel gets none of the samples that are now being taken. */
    public boolean isStopped(int pixel) {
        return stopped.get(pixel);
    }

    /** The smallest region that holds a region's pixels that have not stopped; empty if all have. */
    public Optional<Region> unstoppedIn(Region region) {
        if (stopped.isEmpty()) {
            return Optional.of(region);
        }
        int left = region.right();
        int right = region.left();
        int top = region.bottom();
        int bottom = region.top();
        for (int y = region.top(); y < region.bottom(); y++) {
            for (int x = region.left(); x < region.right(); x++) {
                if (!stopped.get(y * width + x)) {
                    left = Math.min(left, x);
                    right = Math.max(right, x + 1);
                    top = Math.min(top, y);
                    bottom = y + 1;
                }
            }
        }
        return left < right ? Optional.of(new Region(left, top, right - left, bottom - top)) : Optional.empty();
    }

    /** The samples that a pixel has had, as the mean of all pixels. */
    public double meanSamples() {
        return IntStream.range(0, nextSamples.length).map(this::count).average().orElseThrow();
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

    public boolean hasSampleEverywhere() {
        // The last pixel is the last to get one, which spares most calls the search.
        return nextSamples[nextSamples.length - 1] > range.first() && nextSample() > range.first();
    }

    /** Whether all pixels have had the same samples. */
    public boolean isEven() {
        return Arrays.stream(nextSamples).allMatch(next -> next == nextSamples[0]);
    }

    /** Over all pixels. */
    public long missingSamples() {
        return Arrays.stream(nextSamples).mapToLong(next -> range.end() - next).sum();
    }

    /** Notes that some pixels have had all samples before this one, or have passed them over. */
    public void advance(Region pixels, int nextSample) {
        for (int y = pixels.top(); y < pixels.bottom(); y++) {
            Arrays.fill(nextSamples, y * width + pixels.left(), y * width + pixels.right(), nextSample);
        }
    }

    /** By pixel, the number of the sample that it needs next. Its own array, for a back end that has lost samples. */
    public int[] nextSamples() {
        return nextSamples;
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

    /** Gives up a channel's memory. */
    void discard(FilmChannel channel) {
        sums.remove(channel);
    }

    /** The samples that a pixel has had. */
    int count(int pixel) {
        double[] counts = sums.get(FilmChannel.SAMPLES);
        return counts == null ? nextSamples[pixel] - range.first() : (int) counts[pixel];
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
