package org.niftrace.formats.internal.stl;

/** Takes the facets of an STL file as they are read. */
@FunctionalInterface
interface FacetSink {
    int COORDINATES = 9;
    int NO_COLOR = -1;

    /**
     * Takes one facet.
     *
     * @param corners x, y and z of each corner, in an array that the next facet overwrites
     * @param color sRGB as 0xRRGGBB, or {@link #NO_COLOR}
     */
    void accept(double[] corners, int color);
}
