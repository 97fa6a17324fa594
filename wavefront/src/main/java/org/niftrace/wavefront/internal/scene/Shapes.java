package org.niftrace.wavefront.internal.scene;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.internal.scene.MeanFactors;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.TriangleGrid;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.composite.Proxy;

/** What a scene's instances are, wherever they stand. Nothing changes it. */
final class Shapes {
    /** See {@link Placement}. */
    record Shape(
            ShadedMesh shadedMesh,
            boolean radiant,
            int number,
            int firstPart,
            int exactNumber,
            @Nullable Proxy proxy,
            Vector3f[] meanFactors,
            LayerFactors[] meanLayers,
            @Nullable TriangleGrid triangleGrid) {
        static Shape exact(ShadedMesh shadedMesh, int exactNumber) {
            return new Shape(
                    shadedMesh,
                    false,
                    Placement.NONE,
                    Placement.NONE,
                    exactNumber,
                    null,
                    new Vector3f[0],
                    new LayerFactors[0],
                    null);
        }
    }

    final List<Shape> ofInstance = new ArrayList<>();
    final List<ExactShape> exact = new ArrayList<>();
    final List<Proxy> models = new ArrayList<>();
    final List<Splats> exactSplats = new ArrayList<>();

    /** Those of all proxies, one after the other. */
    final List<NeuralPart> parts = new ArrayList<>();

    /** By the triangles that they leave out, which all poses of a proxy share. */
    final IdentityHashMap<BitSet, TriangleGrid> triangleGrids = new IdentityHashMap<>();

    /** By mesh or by a proxy's exact triangles, with those of earlier frames that are not posed. */
    final IdentityHashMap<Object, ExactShape> knownExact = new IdentityHashMap<>();

    private final List<Instance> instances;

    private final IntList firstParts = new IntArrayList();

    /** It takes what it can from an earlier frame's shapes, if there are any. */
    Shapes(
            List<Instance> instances,
            Map<SceneObject, Proxy> modelOfObject,
            @Nullable Shapes earlier,
            ProgressListener listener) {
        this.instances = instances;
        if (earlier != null) {
            triangleGrids.putAll(earlier.triangleGrids);
            knownExact.putAll(earlier.knownExact);
            Set<Mesh> shown =
                    instances.stream().map(instance -> instance.object().mesh()).collect(Collectors.toSet());
            knownExact.values().removeIf(shape -> shape.isPosed() && !shown.contains(shape.mesh()));
        }
        IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
        Map<ShadedMesh, Shape> shared = new HashMap<>();
        List<ShadedMesh> shadedMeshes = ShadedMesh.ofAll(instances);
        instances.stream()
                .map(instance -> modelOfObject.get(instance.object()))
                .filter(Objects::nonNull)
                .filter(model -> !model.parts().isEmpty())
                .forEach(model -> numbers.computeIfAbsent(model, key -> append(models, model)));
        for (Proxy model : models) {
            firstParts.add(parts.size());
            parts.addAll(model.parts());
        }
        for (int instance = 0; instance < shadedMeshes.size(); instance++) {
            SceneObject object = instances.get(instance).object();
            Proxy model = modelOfObject.get(object);
            ofInstance.add(shared.computeIfAbsent(
                    shadedMeshes.get(instance), shadedMesh -> shapeOf(shadedMesh, model, object.splats(), numbers)));
            Progress.checkCancelled(listener);
        }
    }

    /** Drops what it took from earlier shapes and does not show. To be called before it is used. */
    void forgetUnshown() {
        knownExact.values().retainAll(new HashSet<>(exact));
        triangleGrids
                .values()
                .retainAll(ofInstance.stream().map(Shape::triangleGrid).collect(Collectors.toSet()));
    }

    /** Whether they are those of other instances too. */
    boolean areOf(List<Instance> others) {
        return ShadedMesh.areSame(instances, others);
    }

    /** The triangles of an instance that rays meet through a BVH. */
    IntStream exactTrianglesOf(int instance) {
        int number = ofInstance.get(instance).exactNumber;
        return number == Placement.NONE ? IntStream.empty() : exact.get(number).allTriangles();
    }

    private Shape shapeOf(
            ShadedMesh shadedMesh,
            @Nullable Proxy model,
            @Nullable Splats splats,
            IdentityHashMap<Object, Integer> numbers) {
        if (model != null) {
            int exactNumber = model.exact().all().isEmpty()
                    ? Placement.NONE
                    : numbers.computeIfAbsent(
                            model.exact(),
                            key -> appendExact(key, () -> ExactShape.of(shadedMesh.mesh, model.exact())));
            Integer number = numbers.get(model);
            return number == null
                    ? Shape.exact(shadedMesh, exactNumber)
                    : new Shape(
                            shadedMesh,
                            splats != null,
                            number,
                            firstParts.getInt(number),
                            exactNumber,
                            model,
                            MeanFactors.of(shadedMesh),
                            MeanFactors.ofLayers(shadedMesh),
                            TriangleGrid.isNeededBy(shadedMesh)
                                            && !model.parts().stream()
                                                    .allMatch(
                                                            part -> part.model().porous())
                                    ? triangleGrids.computeIfAbsent(
                                            model.exact().apart(),
                                            apart -> new TriangleGrid(
                                                    MeshInternals.get().restOf(shadedMesh.mesh), apart))
                                    : null);
        }
        if (splats != null) {
            int place = numbers.computeIfAbsent(splats, key -> append(exactSplats, splats));
            return new Shape(
                    shadedMesh,
                    true,
                    models.size() + place,
                    parts.size() + place,
                    Placement.NONE,
                    null,
                    new Vector3f[0],
                    new LayerFactors[0],
                    null);
        }
        return Shape.exact(
                shadedMesh,
                numbers.computeIfAbsent(
                        shadedMesh.mesh, key -> appendExact(key, () -> ExactShape.whole(shadedMesh.mesh))));
    }

    private int appendExact(Object key, Supplier<ExactShape> maker) {
        return append(exact, knownExact.computeIfAbsent(key, added -> maker.get()));
    }

    private static <T> int append(List<T> list, T element) {
        list.add(element);
        return list.size() - 1;
    }
}
