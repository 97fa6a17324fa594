package org.niftrace.visibility.internal.autodiff;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The occupied cells of a sparse cubic grid, in order of <i>place</i>: (z side + y) side + x. Immutable. */
public final class Sites {
    public static final int NONE = -1;

    private final int side;
    private final int[] places;
    private final int[] siteByPlace;

    /** The side is a power of two. The places may repeat. */
    public Sites(int side, IntStream places) {
        this.side = side;
        BitSet distinct = new BitSet();
        places.forEach(distinct::set);
        this.places = distinct.stream().toArray();
        siteByPlace = new int[side * side * side];
        Arrays.fill(siteByPlace, NONE);
        for (int site = 0; site < count(); site++) {
            siteByPlace[this.places[site]] = site;
        }
    }

    public int side() {
        return side;
    }

    public int count() {
        return places.length;
    }

    public int place(int site) {
        return places[site];
    }

    public int x(int site) {
        return places[site] % side;
    }

    public int y(int site) {
        return places[site] / side % side;
    }

    public int z(int site) {
        return places[site] / (side * side);
    }

    /** {@link #NONE} for a cell that is empty or outside. */
    public int at(int x, int y, int z) {
        return ((x | y | z) & -side) != 0 ? NONE : siteByPlace[(z * side + y) * side + x];
    }

    /** The occupied cells of the grid with half the resolution. */
    public Sites coarser() {
        int half = side / 2;
        return new Sites(
                half, IntStream.range(0, count()).map(site -> (z(site) / 2 * half + y(site) / 2) * half + x(site) / 2));
    }
}
