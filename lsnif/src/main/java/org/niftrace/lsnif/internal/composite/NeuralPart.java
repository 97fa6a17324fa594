package org.niftrace.lsnif.internal.composite;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.model.NeuralModel;

/**
 * Some of an object's triangles, and the model that stands for them.
 *
 * @param slots for each of the model's material slots, the object's
 * @param errors null for a model that has not been checked
 * @param albedoScale the share of the light that its triangles would scatter, and that its hits therefore do
 */
public record NeuralPart(
        NeuralModel model,
        int[] slots,
        PartReason reason,
        @Nullable LightErrors errors,
        float albedoScale) {
    /** A model of a whole object. */
    public static NeuralPart whole(NeuralModel model, PartReason reason, @Nullable LightErrors errors) {
        int materials = model.geometry().architecture().materials();
        return new NeuralPart(model, IntStream.range(0, materials).toArray(), reason, errors, 1);
    }

    public Bounds bounds() {
        return model.geometry().grid().bounds();
    }

    /** Whether it tells which side a ray hit, as solid glass needs. */
    public boolean isSided() {
        return model.geometry().grid() instanceof DistanceGrid
                || model.geometry().architecture().sided();
    }

    /** Renumbers a hit's {@link HitBatch#materialSlot} for an object that has so many slots. */
    public int objectSlot(int ownSlot, int objectSlots) {
        return ownSlot < slots.length ? slots[ownSlot] : slots[ownSlot - slots.length] + objectSlots;
    }
}
