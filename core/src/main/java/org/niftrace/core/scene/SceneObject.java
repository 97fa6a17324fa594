package org.niftrace.core.scene;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/**
 * A mesh with its materials: the unit that gets one model or one BVH, however often it is placed.
 *
 * @param name what messages and reports call it
 * @param materials one for each of the mesh's material slots
 * @param model a {@code .nif} file trained on this object, to use instead of training one
 */
public record SceneObject(
        String name,
        Mesh mesh,
        List<Material> materials,
        Representation representation,
        @Nullable Path model) {
    public SceneObject {
        materials = List.copyOf(materials);
        Checks.require(
                materials.size() >= mesh.materialCount(),
                name + " uses " + mesh.materialCount() + " materials, but has " + materials.size());
        Checks.require(
                mesh.triangleCount() > 0 || (model != null && representation == Representation.NEURAL),
                name + " has no triangles, so it needs a model and must be neural");
    }

    public static SceneObject of(String name, Mesh mesh, Material... materials) {
        return new SceneObject(name, mesh, List.of(materials), Representation.AUTOMATIC, null);
    }

    /** False for an object that is only its model, which needs traced camera rays. */
    public boolean hasTriangles() {
        return mesh.triangleCount() > 0;
    }

    public SceneObject withRepresentation(Representation representation) {
        return new SceneObject(name, mesh, materials, representation, model);
    }

    /** The same object, made neural with a model that was trained earlier. */
    public SceneObject withModel(Path model) {
        return new SceneObject(name, mesh, materials, Representation.NEURAL, model);
    }
}
