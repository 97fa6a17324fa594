package org.niftrace.lsnif.internal.composite;

import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Matrix4x3fc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;

/**
 * Some of an object's triangles, and the model that stands for them.
 *
 * @param slots for each of the model's material slots, the object's
 * @param errors null for a model that has not been checked
 * @param albedoScale the share of the light that its triangles would scatter, and that its hits therefore do
 * @param toModel for a copy of another part, the way from its triangles to those whose model it shares; otherwise null
 */
public record NeuralPart(
        NeuralModel model,
        int[] slots,
        PartReason reason,
        @Nullable LightErrors errors,
        float albedoScale,
        @Nullable Matrix4x3fc toModel) {
    /** A model of a whole object. */
    public static NeuralPart whole(NeuralModel model, PartReason reason, @Nullable LightErrors errors) {
        int materials = model.geometry().architecture().materials();
        return new NeuralPart(model, IntStream.range(0, materials).toArray(), reason, errors, 1, null);
    }

    /** Copies have the same one. */
    public NeuralGeometry geometry() {
        return model.geometry();
    }

    public NeuralPart copiedBy(Matrix4x3fc transform) {
        return new NeuralPart(model, slots, reason, errors, albedoScale, transform);
    }

    /** In object space. */
    public Bounds bounds() {
        Bounds own = model.geometry().grid().bounds();
        return toModel == null
                ? own
                : own.transformed(new Matrix4d().set(toModel).invertAffine());
    }

    /** Takes an object-space ray to its model's space, in place. */
    public Ray toModel(Ray ray) {
        return toModel == null ? ray : ray.transform(toModel, ray);
    }

    /** The same for a direction. */
    public Vector3f directionToModel(Vector3f direction) {
        return toModel == null ? direction : toModel.transformDirection(direction);
    }

    /** Takes a normal of its model to object space, in place. It gets as much longer as distances get shorter. */
    public Vector3f normalToObject(Vector3f normal) {
        return toModel == null
                ? normal
                : normal.set(
                        normal.dot(toModel.m00(), toModel.m01(), toModel.m02()),
                        normal.dot(toModel.m10(), toModel.m11(), toModel.m12()),
                        normal.dot(toModel.m20(), toModel.m21(), toModel.m22()));
    }

    /** The memory of some parts' models, of which copies take none. */
    static long bytesOf(List<NeuralPart> parts) {
        return parts.stream()
                .filter(part -> part.toModel == null)
                .mapToLong(part -> part.model.geometry().bytes())
                .sum();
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
