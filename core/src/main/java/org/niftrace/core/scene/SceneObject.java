package org.niftrace.core.scene;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/**
 * A mesh with its materials, or some splats: the unit that gets one model or one BVH, however often it is placed.
 *
 * @param name what messages and reports call it
 * @param mesh for splats, only their box
 * @param materials one for each of the mesh's material slots
 * @param model a {@code .nif} file trained on this object, to use instead of training one
 * @param splats null for a mesh
 * @param splatNetwork the same as {@code model} for the {@code .nsv} file that culls the splats
 */
public record SceneObject(
        String name,
        Mesh mesh,
        List<Material> materials,
        Representation representation,
        @Nullable Path model,
        @Nullable Splats splats,
        @Nullable Path splatNetwork) {
    public SceneObject {
        materials = List.copyOf(materials);
        Checks.require(
                materials.size() >= mesh.materialCount(),
                name + " uses " + mesh.materialCount() + " materials, but has " + materials.size());
        if (splats == null) {
            Checks.require(
                    mesh.triangleCount() > 0 || (model != null && representation == Representation.NEURAL),
                    name + " has no triangles, so it needs a model and must be neural");
            Checks.require(splatNetwork == null, name + " has no splats, so it takes no network to cull them");
        } else {
            Checks.require(mesh.triangleCount() == 0, name + " cannot have both triangles and splats");
        }
    }

    /** An object without splats. */
    public SceneObject(
            String name, Mesh mesh, List<Material> materials, Representation representation, @Nullable Path model) {
        this(name, mesh, materials, representation, model, null, null);
    }

    public static SceneObject of(String name, Mesh mesh, Material... materials) {
        return new SceneObject(name, mesh, List.of(materials), Representation.AUTOMATIC, null);
    }

    /** Splats keep the radiance that they were captured with, so no material changes them. */
    public static SceneObject of(String name, Splats splats) {
        Mesh box = Mesh.withoutTriangles(splats.bounds(), 1, true);
        return new SceneObject(name, box, List.of(Material.DEFAULT), Representation.AUTOMATIC, null, splats, null);
    }

    public boolean hasTriangles() {
        return mesh.triangleCount() > 0;
    }

    public boolean hasSplats() {
        return splats != null;
    }

    /** Whether it has neither triangles nor splats, and so needs traced camera rays. */
    public boolean isOnlyModel() {
        return !hasTriangles() && !hasSplats();
    }

    public SceneObject withRepresentation(Representation representation) {
        return new SceneObject(name, mesh, materials, representation, model, splats, splatNetwork);
    }

    /** The same object, made neural with a model that was trained earlier. */
    public SceneObject withModel(Path model) {
        return new SceneObject(name, mesh, materials, Representation.NEURAL, model, splats, splatNetwork);
    }

    /** The same splats, with a visibility network that was trained earlier. */
    public SceneObject withSplatNetwork(Path network) {
        return new SceneObject(name, mesh, materials, representation, model, splats, network);
    }
}
