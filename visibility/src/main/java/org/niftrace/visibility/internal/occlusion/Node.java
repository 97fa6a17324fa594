package org.niftrace.visibility.internal.occlusion;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.raster.internal.Footprint;

/**
 * A box of the hierarchy that may cover samples of a canvas.
 *
 * @param key identifies the node across passes
 * @param isLeaf whether its visibility comes from a query and not from children: a mesh part, or a tile's box
 * @param opener draws the node, or queues its children
 */
record Node(@Nullable Node parent, long key, Footprint footprint, boolean isLeaf, Consumer<Node> opener) {
    /** Derives a key from a parent's key and the number of a child, or a tile coordinate. */
    static long keyOf(long owner, int number) {
        return HashCommon.mix(owner * 31 + number + 1);
    }

    void open() {
        opener.accept(this);
    }
}
