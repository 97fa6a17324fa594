package org.niftrace.scenes.internal.staging;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.joml.Vector3d;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.internal.scene.RadialHistogram;
import org.niftrace.core.internal.scene.SplatBulk;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;

/** What an automatic camera has to show: a scene at all of its keys, without the floaters that scans and captures have. */
final class Subject {
    /** With more triangles than this, the instances' boxes stand for them. */
    private static final long MAX_TRIANGLES_TO_VISIT = 20_000_000;

    /** With more deforming vertices than this, boxes stand for the poses, which would fill the heap. */
    private static final long MAX_POSED_VERTICES = 50_000;

    private static final int CENTER_SAMPLES = 4096;

    private final List<Instance> instances;
    private final Map<Splats, SplatBulk> captures = new HashMap<>();
    private final boolean hasFewTriangles;

    /** The meshes that are placed once. However large they are, visiting them costs less than building their BVHs. */
    private final Set<Mesh> unrepeated = new HashSet<>();

    private final Vector3d center;
    private final RadialHistogram.Floaters floaters;
    private final List<Bounds> boxes;
    private final Vector3d[] corners = {new Vector3d(), new Vector3d(), new Vector3d()};

    /** The scene must have no tiling. */
    Subject(Scene scene) {
        long posedVertices = scene.instances().stream()
                .filter(Subject::deforms)
                .mapToLong(instance -> instance.object().mesh().vertexCount())
                .sum();
        Map<PageTree, Mesh> coarsest = new HashMap<>();
        instances = scene.instances().stream()
                .flatMap(instance -> deforms(instance) && posedVertices > MAX_POSED_VERTICES
                        ? instance.atKeys().stream().map(Subject::boxOf)
                        : instance.atKeys().stream())
                .map(instance -> PageTree.of(instance.object().mesh())
                        .map(tree -> coarsest.computeIfAbsent(tree, key -> tree.toMesh(tree.roots(), new BitSet())))
                        .map(mesh -> instance.withObject(
                                SceneObject.of("", mesh, instance.object().materials())))
                        .orElse(instance))
                .toList();
        hasFewTriangles = instances.stream().mapToLong(Subject::trianglesOf).sum() <= MAX_TRIANGLES_TO_VISIT;
        instances.stream()
                .collect(Collectors.groupingBy(instance -> instance.object().mesh(), Collectors.counting()))
                .forEach((mesh, placements) -> {
                    if (placements == 1) {
                        unrepeated.add(mesh);
                    }
                });
        center = centerOf(instances);
        // What moves, or is a capture or a model of its own, was put there on purpose.
        boolean onlyStillMeshes = scene.instances().stream()
                .allMatch(
                        instance -> !instance.isAnimated() && instance.object().hasTriangles());
        floaters = onlyStillMeshes ? findFloaters() : RadialHistogram.Floaters.NONE;
        boxes = instances.stream().map(this::boundsOf).toList();
    }

    Bounds bounds() {
        return boxes.stream().reduce(Bounds.EMPTY, Bounds::union);
    }

    boolean hasSplats() {
        return !captures.isEmpty();
    }

    /** What is left out, in words such as "3 splats"; empty if nothing is. */
    Optional<String> leftOut() {
        long splats = captures.values().stream().mapToLong(SplatBulk::floaters).sum();
        long count = splats + floaters.count();
        return count == 0
                ? Optional.empty()
                : Optional.of(count + (splats > 0 ? " splat" : " triangle") + (count == 1 ? "" : "s"));
    }

    /** Hands over the vertices that are to be shown or, where those are not visited, boxes. A point may be overwritten. */
    void visit(Consumer<Vector3d> pointVisitor, Consumer<Bounds> boxVisitor) {
        for (int index = 0; index < instances.size(); index++) {
            if (hasFewTriangles && instances.get(index).object().hasTriangles()) {
                visitVertices(instances.get(index), pointVisitor);
            } else if (!boxes.get(index).isEmpty()) {
                boxVisitor.accept(boxes.get(index));
            }
        }
    }

    private RadialHistogram.Floaters findFloaters() {
        RadialHistogram histogram = new RadialHistogram();
        for (Instance instance : instances) {
            if (!isVisited(instance)) {
                Bounds box = instance.bounds();
                double far = center.distance(box.center()) + box.diagonal() / 2;
                histogram.add(distanceTo(box), far, trianglesOf(instance), box.diagonal() * box.diagonal());
                continue;
            }
            for (int triangle = 0; triangle < trianglesOf(instance); triangle++) {
                double near = moveTo(instance, triangle);
                double far = Math.sqrt(Math.max(
                        center.distanceSquared(corners[0]),
                        Math.max(center.distanceSquared(corners[1]), center.distanceSquared(corners[2]))));
                histogram.add(
                        near,
                        far,
                        1,
                        corners[1]
                                        .sub(corners[0])
                                        .cross(corners[2].sub(corners[0]))
                                        .length()
                                / 2);
            }
        }
        return histogram.floaters();
    }

    private Bounds boundsOf(Instance instance) {
        Splats splats = instance.object().splats();
        if (splats != null) {
            return captures.computeIfAbsent(splats, SplatBulk::of).bounds().transformed(instance.transform());
        }
        if (floaters.count() == 0) {
            return instance.bounds();
        }
        if (!isVisited(instance)) {
            return distanceTo(instance.bounds()) < floaters.distance() ? instance.bounds() : Bounds.EMPTY;
        }
        Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
        Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
        visitVertices(instance, point -> {
            min.min(point);
            max.max(point);
        });
        return new Bounds(min.x, min.y, min.z, max.x, max.y, max.z);
    }

    private void visitVertices(Instance instance, Consumer<Vector3d> visitor) {
        Mesh mesh = instance.object().mesh();
        BitSet used = new BitSet(mesh.vertexCount());
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            if (floaters.count() == 0 || moveTo(instance, triangle) < floaters.distance()) {
                for (int corner = 0; corner < 3; corner++) {
                    used.set(mesh.vertex(triangle, corner));
                }
            }
        }
        Vector3d point = new Vector3d();
        used.stream().forEach(vertex -> visitor.accept(place(instance, vertex, point)));
    }

    private boolean isVisited(Instance instance) {
        return hasFewTriangles || unrepeated.contains(instance.object().mesh());
    }

    /** Puts a triangle into {@link #corners}, and returns the distance from the centre to its box. */
    private double moveTo(Instance instance, int triangle) {
        for (int corner = 0; corner < 3; corner++) {
            place(instance, instance.object().mesh().vertex(triangle, corner), corners[corner]);
        }
        return Vector3d.length(
                gap(center.x, corners[0].x, corners[1].x, corners[2].x),
                gap(center.y, corners[0].y, corners[1].y, corners[2].y),
                gap(center.z, corners[0].z, corners[1].z, corners[2].z));
    }

    private double distanceTo(Bounds box) {
        return Vector3d.length(
                gap(center.x, box.minX(), box.maxX(), box.maxX()),
                gap(center.y, box.minY(), box.maxY(), box.maxY()),
                gap(center.z, box.minZ(), box.maxZ(), box.maxZ()));
    }

    /** How far a coordinate lies outside the range of three others. */
    private static double gap(double from, double first, double second, double third) {
        double min = Math.min(first, Math.min(second, third));
        double max = Math.max(first, Math.max(second, third));
        return Math.max(0, Math.max(min - from, from - max));
    }

    /** The median of evenly chosen corners. */
    private static Vector3d centerOf(List<Instance> instances) {
        long step = 1 + 3 * instances.stream().mapToLong(Subject::trianglesOf).sum() / CENTER_SAMPLES;
        List<Vector3d> points = new ArrayList<>();
        long corner = 0;
        for (Instance instance : instances) {
            for (; corner < 3L * trianglesOf(instance); corner += step) {
                int vertex = instance.object().mesh().vertex((int) (corner / 3), (int) (corner % 3));
                points.add(place(instance, vertex, new Vector3d()));
            }
            corner -= 3L * trianglesOf(instance);
        }
        return RadialHistogram.medianOf(points);
    }

    private static Vector3d place(Instance instance, int vertex, Vector3d destination) {
        Mesh mesh = instance.object().mesh();
        return instance.transform()
                .transformPosition(
                        destination.set(mesh.position(vertex, 0), mesh.position(vertex, 1), mesh.position(vertex, 2)));
    }

    private static int trianglesOf(Instance instance) {
        return instance.object().mesh().triangleCount();
    }

    private static boolean deforms(Instance instance) {
        return InstanceRig.of(instance).filter(InstanceRig::deforms).isPresent();
    }

    /** An instance whose vertices are the corners of another's box. */
    private static Instance boxOf(Instance still) {
        Bounds box = still.object().mesh().bounds();
        float[] positions = new float[8 * 3];
        for (int index = 0; index < positions.length; index++) {
            int axis = index % 3;
            positions[index] = (float) ((((index / 3) >> axis) & 1) == 0 ? box.min(axis) : box.max(axis));
        }
        Mesh mesh =
                Mesh.builder(positions, new int[] {0, 1, 2, 3, 4, 5, 5, 6, 7}).build();
        return Instance.of(SceneObject.of(still.object().name(), mesh, Material.DEFAULT), still.transform());
    }
}
