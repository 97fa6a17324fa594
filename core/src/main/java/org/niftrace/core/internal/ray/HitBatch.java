package org.niftrace.core.internal.ray;

/** The hits of a batch of rays on one object, in object space. Only the distance is set for a miss. */
public final class HitBatch {
    public static final float MISS = Float.POSITIVE_INFINITY;

    public final float[] distance;

    /** The unit shading normal, on the side that the ray came from. */
    public final Vector3Array normal;

    public final Vector3Array albedo;

    /** If the model distinguishes front from back, a back-face hit has the slot plus the number of slots. */
    public final int[] materialSlot;

    public HitBatch(int capacity) {
        distance = new float[capacity];
        normal = new Vector3Array(capacity);
        albedo = new Vector3Array(capacity);
        materialSlot = new int[capacity];
    }

    public boolean isHit(int index) {
        return distance[index] != MISS;
    }

    /** Takes all but the distance from another batch's hit. */
    public void copySurface(int index, HitBatch source, int sourceIndex) {
        normal.copy(index, source.normal, sourceIndex);
        albedo.copy(index, source.albedo, sourceIndex);
        materialSlot[index] = source.materialSlot[sourceIndex];
    }
}
