package org.niftrace.lsnif.internal.composite;

import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Matrix4x3f;
import org.joml.Matrix4x3fc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;

/**
 * Some of an object's triangles, and the model that replaces them.
 *
 * @param slots for each of the model's material slots, the object's
 * @param errors null for a model that has not been checked
 * @param albedoScale scales its hits' albedo, to match the light that shading normals lose on the true triangles
 * @param toModel for a copy or a patch of another part, the transform from object space to the shared model's; otherwise null
 * @param patch for a piece of a part that follows a pose, the box that it is confined to; otherwise null
 */
public record NeuralPart(
        NeuralModel model,
        int[] slots,
        PartReason reason,
        @Nullable LightErrors errors,
        float albedoScale,
        @Nullable Matrix4x3fc toModel,
        @Nullable Patch patch) {
    /** A part that is neither a copy nor a patch. */
    public NeuralPart(
            NeuralModel model, int[] slots, PartReason reason, @Nullable LightErrors errors, float albedoScale) {
        this(model, slots, reason, errors, albedoScale, null, null);
    }

    /** A model of a whole object. */
    public static NeuralPart whole(NeuralModel model, PartReason reason, @Nullable LightErrors errors) {
        int materials = model.geometry().architecture().materials();
        return new NeuralPart(model, IntStream.range(0, materials).toArray(), reason, errors, 1);
    }

    /** Shared by all copies of the part. */
    public NeuralGeometry geometry() {
        return model.geometry();
    }

    public NeuralPart withModel(NeuralModel other) {
        return new NeuralPart(other, slots, reason, errors, albedoScale, toModel, patch);
    }

    public NeuralPart copiedBy(Matrix4x3fc transform) {
        return new NeuralPart(model, slots, reason, errors, albedoScale, transform, null);
    }

    public NeuralPart confinedTo(Patch piece) {
        Matrix4x3fc transform = toModel == null ? piece.toRest() : toModel.mul(piece.toRest(), new Matrix4x3f());
        return new NeuralPart(model, slots, reason, errors, albedoScale, transform, piece);
    }

    /** In object space. */
    public Bounds bounds() {
        if (patch != null) {
            return patch.bounds();
        }
        Bounds own = geometry().bounds();
        return toModel == null
                ? own
                : own.transformed(new Matrix4d().set(toModel).invertAffine());
    }

    /** Takes an object-space ray to its model's space, in place. */
    public Ray toModel(Ray ray) {
        return toModel == null ? ray : ray.transform(toModel, ray);
    }

    /** Takes a point of a posed object to its place in the rest pose, in place. */
    public Vector3f toRest(Vector3f point) {
        return patch == null ? point : patch.toRest().transformPosition(point);
    }

    /** As {@link #toModel(Ray)}, for a direction. */
    public Vector3f directionToModel(Vector3f direction) {
        return toModel == null ? direction : toModel.transformDirection(direction);
    }

    /** Transforms a model-space normal to object space, in place. Its length is scaled as {@code toModel} scales. */
    public Vector3f normalToObject(Vector3f normal) {
        return toModel == null
                ? normal
                : normal.set(
                        normal.dot(toModel.m00(), toModel.m01(), toModel.m02()),
                        normal.dot(toModel.m10(), toModel.m11(), toModel.m12()),
                        normal.dot(toModel.m20(), toModel.m21(), toModel.m22()));
    }

    /** The memory of some parts' models, of which copies and patches take none. */
    static long bytesOf(List<NeuralPart> parts) {
        return parts.stream()
                .map(NeuralPart::geometry)
                .distinct()
                .mapToLong(NeuralGeometry::bytes)
                .sum();
    }

    /** Whether the model distinguishes front hits from back hits, as solid glass needs. */
    public boolean isSided() {
        return geometry().isSurface() || geometry().architecture().sided();
    }

    /** Maps a hit's {@link HitBatch#materialSlot} to the object's slots, where back faces follow all front faces. */
    public int objectSlot(int ownSlot, int objectSlots) {
        return ownSlot < slots.length ? slots[ownSlot] : slots[ownSlot - slots.length] + objectSlots;
    }
}
