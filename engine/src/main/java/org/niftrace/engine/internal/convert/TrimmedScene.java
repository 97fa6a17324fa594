package org.niftrace.engine.internal.convert;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.plan.ModelProvider;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.visibility.SceneSets;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.scenes.internal.mesh.MeshParts;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;
import org.niftrace.scenes.internal.scenefile.SideFiles;
import org.niftrace.visibility.internal.baked.BakedSets;
import org.niftrace.visibility.internal.baked.CellSet;
import org.niftrace.visibility.internal.baked.GeometryDigest;
import org.niftrace.visibility.internal.baked.SetsFile;

/** Removes from neural objects the triangles that no view cell sees, and renumbers the visible sets to match. */
public final class TrimmedScene {
    /** A trimmed object, and the map from each triangle's old index in cluster order to its new one. */
    private record Trimmed(SceneObject object, int[] indices) {}

    private final List<Instance> instances;
    private final RasterScene meshes;
    private final Map<SceneObject, Trimmed> trimmed = new HashMap<>();

    private TrimmedScene(Scene planned, Workers workers) {
        instances = planned.allInstances();
        meshes = new RasterScene(instances, workers);
    }

    /**
     * The files of the trimmed scene, given the model file of each neural object.
     *
     * @throws BadInputException if the sets are not this scene's
     */
    public static SideFiles of(
            PlannedScene plan,
            Map<SceneObject, ConvertedFile> models,
            ModelProvider trained,
            Path file,
            Workers workers) {
        TrimmedScene trimmer = new TrimmedScene(plan.scene(), workers);
        BakedSets sets = SceneSets.read(file, GeometryDigest.of(plan.scene(), trimmer.meshes));
        trimmer.seenOf(sets)
                .forEach((object, seen) ->
                        trimmer.trimmed.put(object, trimmer.trim(object, seen, exactOf(object, trained))));

        Scene left = plan.scene()
                .withEachReplaced(instance -> List.of(instance.withObject(trimmer.leftOf(instance.object()))));
        Map<SceneObject, ConvertedFile> leftModels = new HashMap<>();
        models.forEach((part, model) -> leftModels.put(trimmer.leftOf(part), model));
        BakedSets matching = sets.renumbered(
                GeometryDigest.of(left, new RasterScene(left.allInstances(), workers)), trimmer::renumber);
        return new SideFiles(left, leftModels, ConvertedFile.sets(stream -> SetsFile.write(matching, stream)));
    }

    /**
     * For each neural object, the triangles (in cluster order) that any cell sees on any instance. An object with an
     * animated instance is omitted, and so stays whole.
     */
    private Map<SceneObject, BitSet> seenOf(BakedSets sets) {
        Map<SceneObject, BitSet> seen = new HashMap<>();
        instances.stream()
                .map(Instance::object)
                .filter(object -> object.representation() == Representation.NEURAL && object.hasTriangles())
                .forEach(object -> seen.put(object, new BitSet()));
        instances.stream()
                .filter(instance -> instance.isAnimated())
                .forEach(instance -> seen.remove(instance.object()));
        for (BakedSets.Leaf leaf : sets.leaves()) {
            leaf.unpack()
                    .masks()
                    .forEach((spot, masks) -> Optional.ofNullable(
                                    seen.get(instances.get(spot.number()).object()))
                            .ifPresent(indices -> indices.or(BitSet.valueOf(masks))));
        }
        return seen;
    }

    /** The triangles that rays intersect exactly. They must stay whether or not the camera sees them. */
    private static BitSet exactOf(SceneObject object, ModelProvider trained) {
        return trained.planWithExactTriangles(object)
                .map(plan -> plan.parts().isEmpty()
                        ? TriangleSets.toBits(TriangleSets.all(object.mesh()))
                        : ModelProvider.exactOf(object, plan).all())
                .orElseGet(BitSet::new);
    }

    private Trimmed trim(SceneObject object, BitSet seen, BitSet exact) {
        Mesh mesh = object.mesh();
        ClusteredMesh before = meshes.clustersOf(mesh);
        BitSet kept = anchorsOf(mesh);
        kept.or(exact);
        seen.stream().map(before::triangleAt).forEach(kept::set);
        Mesh left = MeshParts.select(mesh, kept).orElseThrow();
        int[] indicesAfter = ClusteredMesh.of(left).places();
        int[] indicesBefore = before.places();
        int[] triangles = kept.stream().toArray();
        int[] indices = new int[mesh.triangleCount()];
        for (int triangle = 0; triangle < triangles.length; triangle++) {
            indices[indicesBefore[triangles[triangle]]] = indicesAfter[triangle];
        }
        return new Trimmed(
                SceneObject.of(object.name(), left, object.materials()).withRepresentation(Representation.NEURAL),
                indices);
    }

    /** One triangle per material and per face of the bounding box, so that the mesh still matches its model. */
    private static BitSet anchorsOf(Mesh mesh) {
        BitSet anchors = new BitSet();
        BitSet found = new BitSet();
        for (int corner = 0; corner < 3 * mesh.triangleCount(); corner++) {
            int before = found.cardinality();
            found.set(6 + mesh.materialSlot(corner / 3));
            for (int axis = 0; axis < 3; axis++) {
                float coordinate = mesh.position(mesh.vertex(corner / 3, corner % 3), axis);
                found.set(axis, found.get(axis) || coordinate <= mesh.bounds().min(axis));
                found.set(
                        axis + 3,
                        found.get(axis + 3) || coordinate >= mesh.bounds().max(axis));
            }
            if (found.cardinality() > before) {
                anchors.set(corner / 3);
            }
        }
        return anchors;
    }

    private SceneObject leftOf(SceneObject object) {
        Trimmed left = trimmed.get(object);
        return left == null ? object : left.object;
    }

    private CellSet renumber(CellSet set) {
        Map<CellSet.Spot, long[]> renumbered = new LinkedHashMap<>(set.masks());
        renumbered.replaceAll((spot, masks) -> {
            Trimmed left = trimmed.get(instances.get(spot.number()).object());
            if (left == null) {
                return masks;
            }
            BitSet indices = new BitSet();
            BitSet.valueOf(masks).stream().forEach(index -> indices.set(left.indices[index]));
            return Arrays.copyOf(
                    indices.toLongArray(), Clusters.countFor(left.object.mesh().triangleCount()));
        });
        return new CellSet(renumbered);
    }
}
