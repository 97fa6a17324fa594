package org.niftrace.core.scene;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.scene.LearnedLook;

/**
 * A mesh with its materials, or some splats: the unit whose BVH or models are built once, for all of its instances.
 * Two are equal if they share their mesh and agree in all else. Immutable.
 */
public final class SceneObject {
    private final String name;
    private final Mesh mesh;
    private final List<Material> materials;
    private final Representation representation;
    private final @Nullable Path model;
    private final @Nullable Splats splats;
    private final @Nullable Path splatNetwork;

    private SceneObject(
            String name,
            Mesh mesh,
            List<Material> materials,
            Representation representation,
            @Nullable Path model,
            @Nullable Splats splats,
            @Nullable Path splatNetwork) {
        Checks.require(
                materials.size() >= mesh.materialCount(),
                name + " uses " + mesh.materialCount() + " materials, but has " + materials.size());
        Checks.require(
                splats != null
                        || mesh.triangleCount() > 0
                        || (model != null && representation == Representation.NEURAL),
                name + " has no triangles, so it needs a model and must be neural");
        Checks.require(
                splats != null || splatNetwork == null, name + " has no splats, so it takes no network to cull them");
        this.name = name;
        this.mesh = mesh;
        this.materials = List.copyOf(materials);
        this.representation = representation;
        this.model = model;
        this.splats = splats;
        this.splatNetwork = splatNetwork;
    }

    /** With one material for each of the mesh's slots. The name is what messages and reports call it. */
    public static SceneObject of(String name, Mesh mesh, List<Material> materials) {
        return new SceneObject(name, mesh, materials, Representation.AUTOMATIC, null, null, null);
    }

    public static SceneObject of(String name, Mesh mesh, Material... materials) {
        return of(name, mesh, List.of(materials));
    }

    /** Splats keep the radiance that they were captured with, so no material changes them. */
    public static SceneObject of(String name, Splats splats) {
        Mesh box = Mesh.withoutTriangles(splats.bounds(), 1, true);
        return new SceneObject(name, box, List.of(Material.DEFAULT), Representation.AUTOMATIC, null, splats, null);
    }

    /** An object that a {@code .nif} file stands for. Its mesh may be {@link Mesh#withoutTriangles}. */
    public static SceneObject ofModel(String name, Mesh mesh, List<Material> materials, Path model) {
        return new SceneObject(name, mesh, materials, Representation.NEURAL, model, null, null);
    }

    public String name() {
        return name;
    }

    /** For splats, only their box. */
    public Mesh mesh() {
        return mesh;
    }

    /** One for each of the mesh's material slots. */
    public List<Material> materials() {
        return materials;
    }

    public Representation representation() {
        return representation;
    }

    /** A {@code .nif} file that was trained on this object; null if one is to be trained. */
    public @Nullable Path model() {
        return model;
    }

    /** Null for a mesh. */
    public @Nullable Splats splats() {
        return splats;
    }

    /** The {@code .nsv} visibility network that culls the splats; null if one is to be trained. */
    public @Nullable Path splatNetwork() {
        return splatNetwork;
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

    /**
     * With another material for each of the mesh's slots. If they change what its {@link #model} has learned, it is planned anew.
     *
     * @throws IllegalArgumentException if that needs triangles that it lacks
     */
    public SceneObject withMaterials(List<Material> materials) {
        SceneObject changed = new SceneObject(name, mesh, materials, representation, model, splats, splatNetwork);
        if (model == null || hasSplats() || LearnedLook.of(changed).equals(LearnedLook.of(this))) {
            return changed;
        }
        Checks.require(
                hasTriangles(),
                name
                        + " is only a model, so its learned colours, alpha, glass and emission cannot change; give it its mesh");
        return of(name, mesh, materials);
    }

    /** The same object, made neural with a model that was trained earlier. */
    public SceneObject withModel(Path model) {
        return new SceneObject(name, mesh, materials, Representation.NEURAL, model, splats, splatNetwork);
    }

    /** The same splats, with a visibility network that was trained earlier. */
    public SceneObject withSplatNetwork(Path network) {
        return new SceneObject(name, mesh, materials, representation, model, splats, network);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this || (other instanceof SceneObject object && parts().equals(object.parts()));
    }

    @Override
    public int hashCode() {
        return 31 * mesh.hashCode() + name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }

    private List<@Nullable Object> parts() {
        return Arrays.asList(name, mesh, materials, representation, model, splats, splatNetwork);
    }
}
