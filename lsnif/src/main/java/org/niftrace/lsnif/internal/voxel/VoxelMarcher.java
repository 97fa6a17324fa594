package org.niftrace.lsnif.internal.voxel;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.niftrace.core.internal.ray.Ray;

/**
 * Keeps a pool of rays in flight and brings each to its next occupied voxel. All rays take one leap before any takes
 * its next, and are sorted into lists without branches, so that the processor overlaps the leaps of many rays.
 */
public final class VoxelMarcher {
    private static final int POOL_SIZE = 256;

    private final GridRay[] pool =
            Stream.generate(GridRay::new).limit(POOL_SIZE).toArray(GridRay[]::new);

    // Each list has a spare place, because a slot is written to every list and then counted in only one.
    private final int[] free = IntStream.rangeClosed(0, POOL_SIZE).toArray();
    private final int[] marching = new int[POOL_SIZE + 1];
    private final int[] arrived = new int[POOL_SIZE + 1];
    private int freeCount = POOL_SIZE;
    private int marchingCount;
    private int arrivedCount;

    public GridRay ray(int slot) {
        return pool[slot];
    }

    public boolean hasRoom() {
        return freeCount > 0;
    }

    /** How many rays wait in an occupied voxel. */
    public int arrivedCount() {
        return arrivedCount;
    }

    /** Adds an object-space ray, unless it misses the grid. */
    public void admit(Ray ray, int index, GridSpace space) {
        int slot = free[freeCount - 1];
        if (pool[slot].start(ray, space)) {
            pool[slot].index = index;
            marching[marchingCount++] = slot;
            freeCount--;
        }
    }

    /** Moves every ray on until it has arrived in an occupied voxel, or has ended and left the pool. */
    public void march(VoxelGrid grid) {
        while (marchingCount > 0) {
            leapAll(grid);
        }
    }

    /** Hands out the slot of an arrived ray, which must come back through {@link #resume}. */
    public int takeArrived() {
        return arrived[--arrivedCount];
    }

    /** Lets a ray go on from a later position. At its end or beyond, it leaves the pool. */
    public void resume(int slot, float position) {
        pool[slot].position = position;
        int ended = pool[slot].ended();
        free[freeCount] = slot;
        freeCount += ended;
        marching[marchingCount] = slot;
        marchingCount += 1 - ended;
    }

    private void leapAll(VoxelGrid grid) {
        int count = marchingCount;
        int kept = 0;
        int freed = freeCount;
        int waiting = arrivedCount;
        for (int place = 0; place < count; place++) {
            int slot = marching[place];
            GridRay ray = pool[slot];
            int occupied = ray.leap(grid);
            int ended = ray.ended();
            arrived[waiting] = slot;
            waiting += occupied;
            free[freed] = slot;
            freed += ended;
            marching[kept] = slot;
            kept += 1 - occupied - ended;
        }
        marchingCount = kept;
        freeCount = freed;
        arrivedCount = waiting;
    }
}
