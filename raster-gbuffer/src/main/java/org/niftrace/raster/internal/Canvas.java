package org.niftrace.raster.internal;

import org.niftrace.core.internal.frame.Region;

/** A tile of samples that is being drawn. What it shows in the end does not depend on the order of the drawing. */
public interface Canvas {
    /** Whether something may show through what was drawn before it was asked. */
    interface Query {
        /** False if {@link #isVisible} would have to wait. */
        boolean isAnswered();

        boolean isVisible();
    }

    Region samples();

    /** Up to this many clusters are best drawn in one call. */
    int partClusters();

    /** This many queries are best asked in a row. */
    int batchSize();

    /**
     * Draws a node of an instance's tree, which holds the clusters from {@code from} up to, but without, {@code to}.
     *
     * @param skipsHidden whether it may look for hidden clusters among them
     */
    void draw(DrawnInstance instance, int node, int from, int to, boolean skipsHidden);

    Query ask(Footprint footprint);
}
