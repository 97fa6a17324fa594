package org.niftrace.wavefront.internal.cpu;

/** Pairs of a ray and a part of a neural instance whose box it crosses. */
final class PairList {
    final int[] ray;
    final int[] instance;

    /** The part's index in {@code TracedScene.parts()}. */
    final int[] part;

    int size;

    PairList(int capacity) {
        ray = new int[capacity];
        instance = new int[capacity];
        part = new int[capacity];
    }

    int capacity() {
        return ray.length;
    }

    void set(int pair, int ray, int instance, int part) {
        this.ray[pair] = ray;
        this.instance[pair] = instance;
        this.part[pair] = part;
    }
}
