package org.niftrace.visibility.internal.occlusion;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * Which nodes one tile of the picture saw in its last pass. What a pass does not see again is evicted, tiles of the
 * world included, so it does not grow on a walk.
 */
final class History {
    /** A visible leaf is taken on trust for fewer passes than this. The number varies, to spread the queries. */
    private static final int TRUST_LIMIT = 8;

    /** By key: for how many more passes it is trusted. */
    private Long2IntOpenHashMap previous = new Long2IntOpenHashMap();

    private Long2IntOpenHashMap current = new Long2IntOpenHashMap();

    boolean wasVisible(Node node) {
        return previous.containsKey(node.key());
    }

    /** Keeps a leaf that was visible, and returns false if it is due for a query instead. */
    boolean trust(Node leaf) {
        int passes = previous.get(leaf.key());
        if (passes > 0) {
            mark(leaf, passes - 1);
        }
        return passes > 0;
    }

    void confirm(Node leaf) {
        mark(leaf, Math.floorMod(leaf.key(), TRUST_LIMIT));
    }

    void endPass() {
        previous = current;
        current = new Long2IntOpenHashMap(0);
    }

    int size() {
        return previous.size();
    }

    private void mark(Node leaf, int passes) {
        current.put(leaf.key(), passes);
        for (Node node = leaf.parent(); node != null && !current.containsKey(node.key()); node = node.parent()) {
            current.put(node.key(), 0);
        }
    }
}
