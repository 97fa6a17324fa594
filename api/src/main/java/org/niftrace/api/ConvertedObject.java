package org.niftrace.api;

import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.convert.SceneConverter;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.lsnif.internal.composite.CompositeModel;

/** The outcome of a conversion for one distinct object. Immutable. */
public final class ConvertedObject {
    private final String name;
    private final int triangles;
    private final int splats;
    private final int instances;
    private final long bvhBytes;
    private final @Nullable Model model;
    private final @Nullable ExactReason exactReason;

    ConvertedObject(SceneConverter.Row row, int neuralThreshold, IdentityHashMap<CompositeModel, Model> models) {
        SceneObject object = row.object();
        CompositeModel trained = row.model();
        name = row.name();
        triangles = object.mesh().triangleCount();
        splats = object.splats() == null ? 0 : object.splats().count();
        instances = row.instances();
        bvhBytes = row.bvhBytes();
        model = trained == null || trained.parts().isEmpty() ? null : models.computeIfAbsent(trained, Model::new);
        exactReason =
                trained == null ? whyExact(object, neuralThreshold) : model == null ? ExactReason.NO_MODEL_FITS : null;
    }

    /** Its key under {@code assets} in the converted scene. */
    public String name() {
        return name;
    }

    public int triangles() {
        return triangles;
    }

    public int splats() {
        return splats;
    }

    public int instances() {
        return instances;
    }

    /** The memory of a BVH over all its triangles or splats, measured by building one. */
    public long bvhBytes() {
        return bvhBytes;
    }

    /**
     * Its model, which leaves out any emissive or thin-walled glass triangles; empty if the object stayed exact.
     * Objects that share a model return the same instance.
     */
    public Optional<Model> model() {
        return Optional.ofNullable(model);
    }

    /** Why the object stayed exact; empty if it has a model. */
    public Optional<ExactReason> exactReason() {
        return Optional.ofNullable(exactReason);
    }

    private static ExactReason whyExact(SceneObject object, int neuralThreshold) {
        Mesh mesh = object.mesh();
        if (object.representation() == Representation.EXACT) {
            return ExactReason.TAGGED;
        }
        if (object.representation() == Representation.AUTOMATIC && mesh.triangleCount() < neuralThreshold) {
            return ExactReason.UNDER_THRESHOLD;
        }
        if (ScenePlanner.neuralPart(object).isPresent()) {
            return ExactReason.REPLACED;
        }
        boolean emissive = IntStream.range(0, mesh.triangleCount())
                .anyMatch(triangle ->
                        object.materials().get(mesh.materialSlot(triangle)).isEmissive());
        return emissive ? ExactReason.GLOWS : ExactReason.GLASS;
    }
}
