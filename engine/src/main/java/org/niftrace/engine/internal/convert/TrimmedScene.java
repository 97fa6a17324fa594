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
import org.niftrace.scenes.internal.convert.AssetFile;
import org.niftrace.scenes.internal.convert.SceneFiles;
import org.niftrace.scenes.internal.mesh.MeshParts;
import org.niftrace.visibility.internal.baked.BakedSets;
import org.niftrace.visibility.internal.baked.CellSet;
import org.niftrace.visibility.internal.baked.GeometryDigest;
import org.niftrace.visibility.internal.baked.SetsFile;

/** Takes the triangles that no cell sees out of a scene's neural objects, and renumbers the cells' sets to match. */
public final class TrimmedScene {
    /** What is left of an object, and for each place among its former clusters the new one. */
    private record Trimmed(SceneObject object, int[] places) {}

    private final List<Instance> instances;
    private final RasterScene meshes;
    private final Map<SceneObject, Trimmed> trimmed = new HashMap<>();

    private TrimmedScene(Scene planned, Workers workers) {
        instances = planned.allInstances();
        meshes = new RasterScene(instances, workers);
    }

    /**
     * The files of the scene that is left, given the model of each of its neural objects.
     *
     * @throws BadInputException if the sets are not this scene's
     */
    public static SceneFiles of(
            PlannedScene plan, Map<SceneObject, AssetFile> models, ModelProvider trained, Path file, Workers workers) {
        TrimmedScene trimmer = new TrimmedScene(plan.scene(), workers);
        BakedSets sets = SceneSets.read(file, GeometryDigest.of(plan.scene(), trimmer.meshes));
        trimmer.seenOf(sets)
                .forEach((object, seen) ->
                        trimmer.trimmed.put(object, trimmer.trim(object, seen, exactOf(object, trained))));

        Scene left = plan.scene()
                .withEachReplaced(instance -> List.of(instance.withObject(trimmer.leftOf(instance.object()))));
        Map<SceneObject, AssetFile> leftModels = new HashMap<>();
        models.forEach((part, model) -> leftModels.put(trimmer.leftOf(part), model));
        BakedSets matching = sets.renumbered(
                GeometryDigest.of(left, new RasterScene(left.allInstances(), workers)), trimmer::renumber);
        return new SceneFiles(left, leftModels, AssetFile.sets(stream -> SetsFile.write(matching, stream)));
    }

    /**
     * By neural object, the places that any cell sees of any instance. One that moves anywhere is left out, and so
     * whole.
     */
    private Map<SceneObject, BitSet> seenOf(BakedSets sets) {
        Map<SceneObject, BitSet> seen = new HashMap<>();
        instances.stream()
                .map(Instance::object)
                .filter(object -> object.representation() == Representation.NEURAL && object.hasTriangles())
                .forEach(object -> seen.put(object, new BitSet()));
        instances.stream()
                .filter(instance -> instance.motion() != null)
                .forEach(instance -> seen.remove(instance.object()));
        for (BakedSets.Leaf leaf : sets.leaves()) {
            leaf.unpack()
                    .masks()
                    .forEach((spot, masks) -> Optional.ofNullable(
                                    seen.get(instances.get(spot.number()).object()))
                            .ifPresent(places -> places.or(BitSet.valueOf(masks))));
        }
        return seen;
    }

    /** Rays meet these triangles, whether the camera sees them or not. */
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
        BitSet kept = landmarksOf(mesh);
        kept.or(exact);
        seen.stream().map(before::triangleAt).forEach(kept::set);
        Mesh left = MeshParts.select(mesh, kept).orElseThrow();
        int[] placesAfter = ClusteredMesh.of(left).places();
        int[] placesBefore = before.places();
        int[] triangles = kept.stream().toArray();
        int[] places = new int[mesh.triangleCount()];
        for (int triangle = 0; triangle < triangles.length; triangle++) {
            places[placesBefore[triangles[triangle]]] = placesAfter[triangle];
        }
        return new Trimmed(
                SceneObject.of(object.name(), left, object.materials()).withRepresentation(Representation.NEURAL),
                places);
    }

    /** A triangle of each material and at each side of the box, so that the mesh still fits its model. */
    private static BitSet landmarksOf(Mesh mesh) {
        BitSet landmarks = new BitSet();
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
                landmarks.set(corner / 3);
            }
        }
        return landmarks;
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
            BitSet places = new BitSet();
            BitSet.valueOf(masks).stream().forEach(place -> places.set(left.places[place]));
            return Arrays.copyOf(
                    places.toLongArray(), Clusters.countFor(left.object.mesh().triangleCount()));
        });
        return new CellSet(renumbered);
    }
}
