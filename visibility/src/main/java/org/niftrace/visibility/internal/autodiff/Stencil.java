package org.niftrace.visibility.internal.autodiff;

import java.util.Arrays;

/**
 * The rule book of a sparse convolution: for each tap, the pairs of input and output sites (Graham, Engelcke and van
 * der Maaten 2018). Taps are numbered with x fastest, then y, then z.
 *
 * @param sources by tap, sites of {@code from}
 * @param targets by tap, the site of {@code to} that each of those adds to
 */
public record Stencil(Kind kind, Sites from, Sites to, int[][] sources, int[][] targets) {
    /** How the output grid relates to the input grid. */
    public enum Kind {
        /** Three taps along each axis. The output has the input's sites, so it stays as sparse. */
        SUBMANIFOLD(3),
        /** Two taps along each axis with a stride of two. */
        DOWN(2),
        /** The transposed convolution of {@link #DOWN}. */
        UP(2);

        public final int width;

        Kind(int width) {
            this.width = width;
        }

        public int taps() {
            return width * width * width;
        }
    }

    public static Stencil submanifold(Sites sites) {
        return between(Kind.SUBMANIFOLD, sites, sites, 1, 1);
    }

    public static Stencil down(Sites fine) {
        return between(Kind.DOWN, fine, fine.coarser(), 2, 0);
    }

    /** The stencil of the transposed convolution, from the outputs to the inputs. */
    public Stencil reversed() {
        return kind == Kind.SUBMANIFOLD
                ? this
                : new Stencil(kind == Kind.DOWN ? Kind.UP : Kind.DOWN, to, from, targets, sources);
    }

    /** The tap of {@link #reversed} that joins the same sites. */
    int reversedTap(int tap) {
        return kind == Kind.SUBMANIFOLD ? kind.taps() - 1 - tap : tap;
    }

    private static Stencil between(Kind kind, Sites from, Sites to, int stride, int padding) {
        int[][] sources = new int[kind.taps()][];
        int[][] targets = new int[kind.taps()][];
        int[] read = new int[to.count()];
        int[] written = new int[to.count()];
        for (int tap = 0; tap < kind.taps(); tap++) {
            int alongX = tap % kind.width - padding;
            int alongY = tap / kind.width % kind.width - padding;
            int alongZ = tap / (kind.width * kind.width) - padding;
            int pairs = 0;
            for (int site = 0; site < to.count(); site++) {
                read[pairs] = from.at(
                        stride * to.x(site) + alongX, stride * to.y(site) + alongY, stride * to.z(site) + alongZ);
                written[pairs] = site;
                pairs += read[pairs] == Sites.NONE ? 0 : 1;
            }
            sources[tap] = Arrays.copyOf(read, pairs);
            targets[tap] = Arrays.copyOf(written, pairs);
        }
        return new Stencil(kind, from, to, sources, targets);
    }
}
