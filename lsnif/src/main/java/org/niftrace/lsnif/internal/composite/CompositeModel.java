package org.niftrace.lsnif.internal.composite;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.model.NeuralModel;

/**
 * What a {@code .nif} file holds: the models of an object's parts, and the rest of its triangles.
 *
 * @param bounds the box around the object
 * @param materials how many material slots the object has
 * @param parts the neural parts, each followed by its copies
 * @param exactCounts how many triangles stay exact for each reason
 * @param exact those triangles; none are listed if there is neither a model nor a copy
 */
public record CompositeModel(
        Bounds bounds,
        int materials,
        List<NeuralPart> parts,
        Map<PartReason, Integer> exactCounts,
        ExactTriangles exact) {
    /** One model for a whole object. */
    public static CompositeModel whole(NeuralModel model, PartReason reason, @Nullable LightErrors errors) {
        NeuralPart part = NeuralPart.whole(model, reason, errors);
        return new CompositeModel(part.bounds(), part.slots().length, List.of(part), Map.of(), ExactTriangles.NONE);
    }

    /** Empty unless the whole object is a single ray model. */
    public Optional<NeuralModel> onlyRayModel() {
        return parts.size() == 1 && exactCounts.isEmpty() && parts.get(0).slots().length == materials
                ? Optional.of(parts.get(0).model())
                        .filter(model -> !model.geometry().isSurface())
                : Optional.empty();
    }

    /** For a scene that holds the exact triangles as an object of their own. */
    public CompositeModel withoutExact() {
        return new CompositeModel(bounds, materials, parts, Map.of(), ExactTriangles.NONE);
    }

    /** Whether it has models or copies, so that tracing differs from one BVH over all triangles. */
    public boolean changesTracing() {
        return !parts.isEmpty() || !exact.repeats().isEmpty();
    }

    public boolean isSided() {
        return parts.stream().allMatch(NeuralPart::isSided);
    }

    /** The memory of its models. */
    public long bytes() {
        return NeuralPart.bytesOf(parts);
    }
}
