package org.niftrace.visibility.internal.occlusion;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * The nodes that were visible in a canvas's last pass. Whatever a pass does not see again is evicted, world tiles
 * included, so the history does not grow as the camera travels.
 */
final class History {
    /** A visible leaf is assumed visible for fewer passes than this. The number varies, to spread the queries. */
    private static final int MAX_ASSUMED_PASSES = 8;

    /** By node key, for how many more passes the node is assumed visible. */
    private Long2IntOpenHashMap previous = new Long2IntOpenHashMap();

    private Long2IntOpenHashMap current = new Long2IntOpenHashMap();

    boolean wasVisible(Node node) {
        return previous.containsKey(node.key());
    }

    /** Carries a visible leaf over to this pass, or returns false if it is due for a query. */
    boolean assumeVisible(Node leaf) {
        int passes = previous.get(leaf.key());
        if (passes > 0) {
            mark(leaf, passes - 1);
        }
        return passes > 0;
    }

    void confirm(Node leaf) {
        mark(leaf, Math.floorMod(leaf.key(), MAX_ASSUMED_PASSES));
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
