package org.niftrace.core.internal.ray;

/** What the rays of a batch met in one object, in that object's space. Only the distance is set for a miss. */
public final class HitBatch {
    public static final float MISS = Float.POSITIVE_INFINITY;

    public final float[] distance;

    /** The unit shading normal, on the side that the ray came from. */
    public final Vector3Array normal;

    public final Vector3Array albedo;

    /** For a model that tells the sides apart, a hit on the back adds the number of slots. */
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
