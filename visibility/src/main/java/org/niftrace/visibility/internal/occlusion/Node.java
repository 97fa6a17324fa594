package org.niftrace.visibility.internal.occlusion;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.raster.internal.Footprint;

/**
 * A box of the hierarchy that may cover samples of a canvas.
 *
 * @param key the same in every pass
 * @param isLeaf whether no child tells if it is visible, as for a part of a mesh or a tile's common box
 * @param opener draws it, or offers its children
 */
record Node(@Nullable Node parent, long key, Footprint footprint, boolean isLeaf, Consumer<Node> opener) {
    /** The key of a child, or of a place. */
    static long keyOf(long owner, int number) {
        return HashCommon.mix(owner * 31 + number + 1);
    }

    void open() {
        opener.accept(this);
    }
}
