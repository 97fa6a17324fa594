package org.niftrace.visibility.internal.baked;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.World;
import org.niftrace.visibility.internal.occlusion.Selection;

/** A set of instanced triangles. A <i>key</i> is an instance's id (high half) and an index in cluster order. */
public final class TriangleSet implements Selection {
    private final World world;
    private final Int2ObjectMap<long[]> masks = new Int2ObjectOpenHashMap<>();
    /** Caches the last lookup: keys come sorted, so most have the same instance as the one before. */
    private int lastId = -1;

    private long[] lastMasks = NOTHING;

    public TriangleSet(World world) {
        this.world = world;
    }

    public static long keyOf(int id, int place) {
        return (long) id << Integer.SIZE | place;
    }

    public static int idOf(long key) {
        return (int) (key >>> Integer.SIZE);
    }

    /** Returns false if the triangle was already in the set. */
    public boolean add(long key) {
        if (idOf(key) != lastId) {
            lastId = idOf(key);
            lastMasks = masks.computeIfAbsent(lastId, this::emptyMasks);
        }
        int cluster = (int) key / Clusters.TRIANGLES;
        long before = lastMasks[cluster];
        lastMasks[cluster] |= 1L << key;
        return lastMasks[cluster] != before;
    }

    public long size() {
        return masks.values().stream()
                .flatMapToLong(Arrays::stream)
                .map(Long::bitCount)
                .sum();
    }

    @Override
    public long[] masksOf(int id) {
        return masks.getOrDefault(id, NOTHING);
    }

    CellSet toCellSet() {
        Map<CellSet.Spot, long[]> bySpot = new LinkedHashMap<>();
        masks.keySet().intStream().sorted().forEach(id -> bySpot.put(CellSet.Spot.of(world, id), masksOf(id)));
        return new CellSet(bySpot);
    }

    private long[] emptyMasks(int id) {
        return new long[Clusters.countFor(world.instanceOf(id).object().mesh().triangleCount())];
    }
}
