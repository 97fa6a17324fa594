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

    private int rootOf(int member) {
        int current = member;
        for (int parent; (parent = parents.getInt(current)) != current; current = parent) {
            parents.set(current, parents.getInt(parent));
        }
        return current;
    }

    /** Groups the items by set, where item i is in the set of {@code members[i]}. The largest group comes first. */
    List<int[]> group(int[] items, int[] members) {
        Int2ObjectMap<IntArrayList> groups = new Int2ObjectLinkedOpenHashMap<>();
        for (int index = 0; index < items.length; index++) {
            groups.computeIfAbsent(rootOf(members[index]), root -> new IntArrayList())
                    .add(items[index]);
        }
        return groups.values().stream()
                .map(IntArrayList::toIntArray)
                .sorted(Comparator.comparingInt(group -> -group.length))
                .toList();
    }
}
