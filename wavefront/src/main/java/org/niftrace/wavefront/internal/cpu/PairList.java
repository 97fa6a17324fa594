package org.niftrace.wavefront.internal.cpu;

/** Pairs of a ray and a neural instance whose box it crosses. */
final class PairList {
    final int[] ray;
    final int[] instance;
    int size;

    PairList(int capacity) {
        ray = new int[capacity];
        instance = new int[capacity];
    }

    int capacity() {
        return ray.length;
    }

    void set(int pair, int ray, int instance) {
        this.ray[pair] = ray;
        this.instance[pair] = instance;
    }
}
