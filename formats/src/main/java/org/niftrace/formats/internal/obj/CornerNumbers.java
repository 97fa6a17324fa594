package org.niftrace.formats.internal.obj;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** An optional normal or texture coordinate index for each face corner. Takes no memory if no corner has one. */
final class CornerNumbers {
    private final IntArrayList numbers = new IntArrayList();

    int get(int corner) {
        return corner < numbers.size() ? numbers.getInt(corner) : ObjList.NONE;
    }

    void set(int corner, int number) {
        while (numbers.size() <= corner) {
            numbers.add(ObjList.NONE);
        }
        numbers.set(corner, number);
    }

    boolean isEmpty() {
        return numbers.isEmpty();
    }
}
