package org.niftrace.core.internal.scene;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;

/** A mesh with the materials that an instance shows: the object's own, or the instance's override. */
public final class ShadedMesh {
    public final Mesh mesh;

    /** False if a material override hides the vertex colours and the neural model's learned colours. */
    public final boolean ownColors;

    /** Whether alpha lets any ray through. */
    public final boolean hasAlpha;

    private final Material[] materials;

    private ShadedMesh(Mesh mesh, List<Material> materials, boolean ownColors) {
        this.mesh = mesh;
        this.materials = materials.toArray(Material[]::new);
        this.ownColors = ownColors;
        hasAlpha = materials.stream().anyMatch(material -> material.alphaMode() != Material.AlphaMode.OPAQUE);
    }

    public static ShadedMesh of(SceneObject object) {
        return new ShadedMesh(
                object.mesh(), object.materials().subList(0, object.mesh().materialCount()), true);
    }

    /** One for each instance. Instances with the same object and material override share theirs. */
    public static List<ShadedMesh> ofAll(List<Instance> instances) {
        record Look(SceneObject object, @Nullable Material replacement) {}
        Map<Look, ShadedMesh> shared = new HashMap<>();
        return instances.stream()
                .map(instance ->
                        shared.computeIfAbsent(new Look(instance.object(), instance.material()), look -> of(instance)))
                .toList();
    }

    /** Whether two lists of instances differ in no more than their transforms. */
    public static boolean areSame(List<Instance> first, List<Instance> second) {
        return first.size() == second.size()
                && IntStream.range(0, first.size())
                        .allMatch(number -> first.get(number)
                                        .object()
                                        .equals(second.get(number).object())
                                && Objects.equals(
                                        first.get(number).material(),
                                        second.get(number).material()));
    }

    public static ShadedMesh of(Instance instance) {
        Material replacement = instance.material();
        return replacement == null
                ? of(instance.object())
                : new ShadedMesh(instance.object().mesh(), List.of(replacement), false);
    }

    public List<Material> materials() {
        return List.of(materials);
    }

    public Material inSlot(int slot) {
        return materials[ownColors ? slot : 0];
    }

    public Material materialOf(int triangle) {
        return materials.length == 1 ? materials[0] : materials[mesh.materialSlot(triangle)];
    }

    public boolean hasVertexColors() {
        return ownColors && mesh.hasColors();
    }

    /** Whether rays travel inside it, so that a hit has to tell which side it is on. */
    public boolean hasSolidGlass() {
        return Stream.of(materials).anyMatch(material -> material.isGlass() && !material.thinWalled());
    }

    /** Whether the slots are a single material with neither a base colour texture nor vertex colours. */
    public boolean isPlain(int[] slots) {
        return slots.length == 1 && !hasVertexColors() && inSlot(slots[0]).baseColorTexture() == null;
    }
}
