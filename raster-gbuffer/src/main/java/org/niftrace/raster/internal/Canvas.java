package org.niftrace.raster.internal;

import org.niftrace.core.internal.frame.Region;

/** The tile of samples that a {@link Culler} draws into. The result does not depend on the draw order. */
public interface Canvas {
    /** An occlusion query: whether a box may be visible past what was drawn before the query was issued. */
    interface Query {
        /** False if {@link #isVisible} would have to wait. */
        default boolean isAvailable() {
            return true;
        }

        boolean isVisible();
    }

    Region samples();

    /** The most clusters to draw in one call; larger nodes are worth splitting. */
    int partClusters();

    /** How many queries to issue in a row. */
    int batchSize();

    /**
     * Draws a node of an instance's cluster tree, which holds the clusters in {@code [from, to)}.
     *
     * @param skipsHidden whether the canvas may also cull occluded clusters within the node
     */
    void draw(DrawnInstance instance, int node, int from, int to, boolean skipsHidden);

    Query query(Footprint footprint);
}
