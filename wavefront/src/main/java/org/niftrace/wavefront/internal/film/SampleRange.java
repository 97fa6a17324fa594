package org.niftrace.wavefront.internal.film;

/** The samples of each pixel from {@code first} up to, but without, {@code end}. */
public record SampleRange(int first, int end) {
    public int count() {
        return end - first;
    }

    /** As it is typed: the first and the last. */
    @Override
    public String toString() {
        return first + "-" + (end - 1);
    }
}
