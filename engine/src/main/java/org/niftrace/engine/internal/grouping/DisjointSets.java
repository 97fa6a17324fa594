package org.niftrace.engine.internal.grouping;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Comparator;
import java.util.List;

/** Union-find over the numbers from 0 on. */
final class DisjointSets {
    private final IntArrayList parents = new IntArrayList();

    /** Returns the number of a new set. */
    int add() {
        parents.add(parents.size());
        return parents.size() - 1;
    }

    void join(int first, int second) {
        int firstRoot = rootOf(first);
        int secondRoot = rootOf(second);
        parents.set(Math.max(firstRoot, secondRoot), Math.min(firstRoot, secondRoot));
    }

    int rootOf(int member) {
        int current = member;
        for (int parent; (parent = parents.getInt(current)) != current; current = parent) {
            parents.set(current, parents.getInt(parent));
        }
        return current;
    }

    /** Sorts items by the set of each one's member. The largest group comes first. */
    List<int[]> group(int[] items, int[] members) {
        Int2ObjectMap<IntArrayList> groups = new Int2ObjectLinkedOpenHashMap<>();
        for (int place = 0; place < items.length; place++) {
            groups.computeIfAbsent(rootOf(members[place]), root -> new IntArrayList())
                    .add(items[place]);
        }
        return groups.values().stream()
                .map(IntArrayList::toIntArray)
                .sorted(Comparator.comparingInt(group -> -group.length))
                .toList();
    }
}
