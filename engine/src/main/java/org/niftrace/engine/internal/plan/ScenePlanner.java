package org.niftrace.engine.internal.plan;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.scene.EmissionEstimator;
import org.niftrace.core.internal.scene.PageTable;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.scenes.internal.mesh.MeshParts;

/**
 * Rewrites a scene so that each object is either exact or left to the {@link MeshPlanner}. Emitters stay exact,
 * because BSDF rays that hit them must agree with the light samples drawn on them. So does thin-walled glass, whose
 * sheets are finer than a model's error.
 */
public final class ScenePlanner {
    /** The material that a model is trained with for any untextured glass override, so that they all share it. */
    private static final Material ANY_GLASS =
            Material.builder().name("glass").transmission(1).build();

    private record MaterialOverride(SceneObject object, Material material) {}

    /** Some of a mesh's triangles; null for all of them, without their materials. */
    private record Selection(Mesh mesh, @Nullable BitSet triangles) {}

    private final int neuralThreshold;
    private final Map<Selection, Mesh> selections = new HashMap<>();
    private final Map<SceneObject, SceneObject> exactObjects = new HashMap<>();
    private final Map<SceneObject, List<SceneObject>> partsOfObject = new HashMap<>();
    private final Map<MaterialOverride, SceneObject> overriddenObjects = new HashMap<>();
    private final Map<SceneObject, Boolean> sidedObjects = new HashMap<>();

    /** Instances that one planner plans share their objects, and each scene shares its meshes with the one before. */
    public ScenePlanner(int neuralThreshold) {
        this.neuralThreshold = neuralThreshold;
    }

    /** In the result, no object is {@link Representation#AUTOMATIC}. Planning it again changes nothing. */
    public static PlannedScene plan(Scene given, int neuralThreshold) {
        return new ScenePlanner(neuralThreshold).plan(given);
    }

    public PlannedScene plan(Scene given) {
        IntList sources = new IntArrayList();
        Set<SceneObject> forced = new HashSet<>();
        Scene scene = given.withEachReplaced(instance -> {
            List<Instance> parts = partsOf(instance);
            if (given.trimmedTo().isPresent()
                    && instance.object().model() != null
                    && parts.stream()
                            .anyMatch(part -> part.object().model() == null
                                    || part.object().representation() != Representation.NEURAL)) {
                throw new BadInputException(
                        instance.object().name()
                                + " was trimmed, so it cannot take a material that needs all of its triangles; edit the source and convert again");
            }
            if (instance.object().representation() == Representation.NEURAL) {
                parts.forEach(part -> forced.add(part.object()));
            }
            sources.addAll(
                    Collections.nCopies(parts.size(), sources.isEmpty() ? 0 : sources.getInt(sources.size() - 1) + 1));
            return parts;
        });
        return new PlannedScene(given, neuralThreshold, scene, sources, forced);
    }

    /** Gives each triangle of a planned mesh the number that it has in the mesh that it was taken from. */
    public IntUnaryOperator sourceTriangles(Mesh part) {
        Optional<PageTable> cut = PageTable.of(part).filter(PageTable::isCut);
        if (cut.isPresent()) {
            return cut.get().wholeNumbers();
        }
        return selections.entrySet().stream()
                .filter(entry ->
                        entry.getValue().equals(part) && !entry.getKey().mesh.equals(part))
                .flatMap(entry -> Stream.ofNullable(entry.getKey().triangles))
                .map(chosen -> chosen.stream().toArray())
                .<IntUnaryOperator>map(numbers -> triangle -> numbers[triangle])
                .findFirst()
                .orElse(IntUnaryOperator.identity());
    }

    /** Drops the meshes and objects that it has made for other scenes. */
    public void forgetAllBut(PlannedScene kept) {
        Scene given = kept.given();
        Set<SceneObject> objects = new HashSet<>(given.objects());
        Set<Material> overrides =
                given.allInstances().stream().map(Instance::material).collect(Collectors.toSet());
        overriddenObjects
                .keySet()
                .removeIf(pair -> !objects.contains(pair.object)
                        || !(pair.material.equals(ANY_GLASS) || overrides.contains(pair.material)));
        objects.addAll(overriddenObjects.values());
        Stream.of(partsOfObject, exactObjects, sidedObjects)
                .forEach(known -> known.keySet().retainAll(objects));
        objects.addAll(kept.scene().objects());
        selections.values().retainAll(objects.stream().map(SceneObject::mesh).collect(Collectors.toSet()));
    }

    private Optional<Mesh> select(Mesh mesh, BitSet chosen) {
        return chosen.isEmpty()
                ? Optional.empty()
                : Optional.of(selections.computeIfAbsent(
                        new Selection(mesh, chosen),
                        key -> MeshParts.select(mesh, chosen).orElseThrow()));
    }

    private Optional<Mesh> selectOthers(Mesh mesh, BitSet leftOut) {
        if (leftOut.isEmpty()) {
            return Optional.of(mesh);
        }
        BitSet others = (BitSet) leftOut.clone();
        others.flip(0, mesh.triangleCount());
        return select(mesh, others);
    }

    /** The part of the object that models may replace; empty if all of it has to stay exact. */
    public static Optional<SceneObject> neuralPart(SceneObject object) {
        return new ScenePlanner(0)
                .split(object).stream()
                        .filter(part -> part.representation() == Representation.NEURAL)
                        .findFirst();
    }

    /**
     * The one or two instances that take an instance's place.
     *
     * @throws BadInputException if its material needs triangles that its object lacks
     */
    public List<Instance> partsOf(Instance given) {
        Instance instance = applyOverride(given);
        SceneObject object = instance.object();
        if (!wantsModel(instance)) {
            return List.of(instance.withObject(exactObjects.computeIfAbsent(
                    object, key -> requireTriangles(object).withRepresentation(Representation.EXACT))));
        }
        return partsOfObject.computeIfAbsent(object, this::split).stream()
                .map(instance::withObject)
                .toList();
    }

    /** Gives an instance an object of its own if its material cannot share its object's model. */
    public Instance applyOverride(Instance instance) {
        SceneObject object = instance.object();
        Material replacement = instance.material();
        if (object.hasSplats()) {
            return instance.withMaterial(null);
        }
        if (replacement == null || !wantsModel(instance)) {
            return instance;
        }
        if (replacement.baseColorTexture() != null
                || replacement.alphaMode() != Material.AlphaMode.OPAQUE
                || ShadedMesh.of(object).hasAlpha) {
            return instance.withObject(withOverride(object, replacement)).withMaterial(null);
        }
        boolean needsSides = replacement.isGlass()
                && object.hasTriangles()
                && !sidedObjects.computeIfAbsent(object, ScenePlanner::isSided);
        return needsSides ? instance.withObject(withOverride(object, ANY_GLASS)) : instance;
    }

    private boolean wantsModel(Instance instance) {
        Material replacement = instance.material();
        if (replacement != null && (replacement.isEmissive() || isThinGlass(replacement))) {
            return false;
        }
        // A model has learned the colours and the alpha of one frame.
        if (InstanceRig.of(instance).filter(rig -> !rig.materials().isEmpty()).isPresent()) {
            return false;
        }
        return switch (instance.object().representation()) {
            case NEURAL -> true;
            case EXACT -> false;
            case AUTOMATIC ->
                instance.object().hasSplats() || instance.object().mesh().triangleCount() >= neuralThreshold;
        };
    }

    private SceneObject withOverride(SceneObject object, Material material) {
        return overriddenObjects.computeIfAbsent(
                new MaterialOverride(requireTriangles(object), material),
                pair -> SceneObject.of(
                                object.name(),
                                selections.computeIfAbsent(
                                        new Selection(object.mesh(), null),
                                        key -> MeshParts.withoutMaterials(key.mesh)),
                                material)
                        .withRepresentation(object.representation()));
    }

    private static SceneObject requireTriangles(SceneObject object) {
        if (object.isOnlyModel()) {
            throw new BadInputException(
                    object.name()
                            + " is only a model, so no material that is emissive, is thin glass, or has a colour texture or alpha can replace its own; give it its mesh");
        }
        return object;
    }

    private static boolean isSided(SceneObject object) {
        Path model = object.model();
        return model != null
                ? ModelFile.read(model).isSided()
                : ShadedMesh.of(object).hasSolidGlass();
    }

    private static boolean isThinGlass(Material material) {
        return material.isGlass() && material.thinWalled();
    }

    /** For a model-only object, the exact triangles stored in its model file. */
    private static Optional<SceneObject> listedTriangles(SceneObject object) {
        return Optional.ofNullable(object.isOnlyModel() ? object.model() : null)
                .filter(Files::exists)
                .flatMap(file -> ModelFile.read(file).exact().toMesh())
                .map(mesh -> exactPart(object, mesh));
    }

    /** An exact object for some of an object's triangles, with its name and materials. */
    public static SceneObject exactPart(SceneObject object, Mesh mesh) {
        return SceneObject.of(object.name(), mesh, object.materials()).withRepresentation(Representation.EXACT);
    }

    private List<SceneObject> split(SceneObject object) {
        if (!object.hasTriangles()) {
            return Stream.concat(
                            Stream.of(object.withRepresentation(Representation.NEURAL)),
                            listedTriangles(object).stream())
                    .toList();
        }
        ShadedMesh shadedMesh = ShadedMesh.of(object);
        BitSet exact = new BitSet();
        if (shadedMesh.materials().stream().anyMatch(material -> material.isEmissive() || isThinGlass(material))) {
            EmissionEstimator estimator = new EmissionEstimator();
            IntStream.range(0, shadedMesh.mesh.triangleCount())
                    .filter(triangle ->
                            isThinGlass(shadedMesh.materialOf(triangle)) || estimator.of(shadedMesh, triangle) > 0)
                    .forEach(exact::set);
        }
        Path model = object.model();
        Optional<SceneObject> learned = selectOthers(shadedMesh.mesh, exact)
                .map(mesh -> SceneObject.of(object.name(), mesh, object.materials()))
                .map(part -> model == null ? part.withRepresentation(Representation.NEURAL) : part.withModel(model));
        Optional<SceneObject> kept = select(shadedMesh.mesh, exact).map(mesh -> exactPart(object, mesh));
        return Stream.concat(learned.stream(), kept.stream()).toList();
    }
}
