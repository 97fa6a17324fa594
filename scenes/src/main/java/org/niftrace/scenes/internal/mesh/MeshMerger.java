package org.niftrace.scenes.internal.mesh;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;

/** Bakes instances into one mesh. If that is impossible, it throws an IllegalArgumentException. */
public final class MeshMerger {
    /** At this distance from the origin, in diagonals of the group's box, float positions lose six bits of detail. */
    private static final double FAR_DIAGONALS = 64;

    private final List<Instance> members;
    private final int vertexCount;
    private final int triangleCount;

    private MeshMerger(List<Instance> members) {
        this.members = members;
        triangleCount = (int) checkTriangles(total(members, Mesh::triangleCount));
        long vertices = total(members, Mesh::vertexCount);
        Checks.require(
                vertices <= NifmeshLayout.MAX_VERTICES,
                "merging gives more than " + NifmeshLayout.MAX_VERTICES + " vertices");
        vertexCount = (int) vertices;
    }

    /** One object that looks as the instances do. Its material slots are in the order of first use. */
    public static SceneObject merge(String name, List<Instance> instances) {
        Checks.require(!instances.isEmpty(), "there is no object to merge");
        Instance first = instances.get(0);
        if (instances.size() == 1
                && first.material() == null
                && !first.isAnimated()
                && first.transform().equals(new Matrix4d(), 0)) {
            SceneObject only = first.object();
            return only.hasTriangles() ? SceneObject.of(name, only.mesh(), only.materials()) : only;
        }
        Splats splats = first.object().splats();
        if (instances.size() == 1 && splats != null && first.motion() == null && onlyTranslates(first)) {
            Vector3d offset = first.transform().getTranslation(new Vector3d());
            return SceneObject.of(
                    name,
                    SplatRecord.withPositions(splats, at -> splats.position(at / 3, at % 3) + offset.get(at % 3)));
        }
        for (Instance member : instances) {
            Checks.require(
                    member.object().hasTriangles(),
                    member.object().name() + (member.object().hasSplats() ? " is splats" : " is only a model")
                            + ", so it cannot be merged");
            Checks.require(!member.isAnimated(), member.object().name() + " moves, so it cannot be merged");
        }
        return new MeshMerger(instances).bake(name);
    }

    /** As {@link #merge}, but a group far from the origin is baked around its own centre and then placed there. */
    public static Instance mergeAndPlace(String name, List<Instance> instances) {
        if (instances.size() == 1
                && instances.get(0).object().mesh().isPaged()
                && !instances.get(0).isAnimated()) {
            return instances.get(0);
        }
        Bounds bounds = instances.stream().map(Instance::bounds).reduce(Bounds.EMPTY, Bounds::union);
        Vector3d center = bounds.center();
        if (bounds.isEmpty()
                || instances.stream().anyMatch(Instance::isAnimated)
                || !instances.get(0).object().hasTriangles()
                || center.length() < FAR_DIAGONALS * bounds.diagonal()) {
            return Instance.of(merge(name, instances));
        }
        List<Instance> centered = instances.stream()
                .map(member -> new Instance(
                        member.object(),
                        new Matrix4d(member.transform()).translateLocal(-center.x, -center.y, -center.z),
                        member.material()))
                .toList();
        return Instance.of(merge(name, centered), new Matrix4d().translation(center));
    }

    /** Returns the count, or throws if one mesh cannot hold that many triangles. */
    public static long checkTriangles(long count) {
        Checks.require(
                count <= Mesh.MAX_TRIANGLES,
                "merging gives " + count + " triangles, but the limit is " + Mesh.MAX_TRIANGLES);
        return count;
    }

    private SceneObject bake(String name) {
        Map<Material, Integer> slotsOfMaterials = new LinkedHashMap<>();
        int[] slots = new int[triangleCount];
        int next = 0;
        for (Instance member : members) {
            SceneObject object = member.object();
            for (int triangle = 0; triangle < object.mesh().triangleCount(); triangle++) {
                Material own = object.materials().get(object.mesh().materialSlot(triangle));
                slots[next++] = slotsOfMaterials.computeIfAbsent(
                        Objects.requireNonNullElse(member.material(), own), added -> slotsOfMaterials.size());
            }
        }
        Checks.inRange("the number of merged materials", slotsOfMaterials.size(), 1, Mesh.MAX_MATERIALS);
        Mesh.Builder mesh = Mesh.builder(positions(), corners()).materialSlots(slots);
        for (VertexAttribute attribute : VertexAttribute.values()) {
            if (members.stream().anyMatch(member -> shows(member, attribute))) {
                attribute.set(mesh, values(attribute));
            }
        }
        return SceneObject.of(name, mesh.build(), List.copyOf(slotsOfMaterials.keySet()));
    }

    private float[] positions() {
        float[] positions = new float[3 * vertexCount];
        Vector3d point = new Vector3d();
        int start = 0;
        for (Instance member : members) {
            Mesh mesh = member.object().mesh();
            for (int vertex = 0; vertex < mesh.vertexCount(); vertex++, start += 3) {
                point.set(mesh.position(vertex, 0), mesh.position(vertex, 1), mesh.position(vertex, 2));
                store(member.transform().transformPosition(point), positions, start);
            }
        }
        return positions;
    }

    private int[] corners() {
        int[] corners = new int[3 * triangleCount];
        int next = 0;
        int firstVertex = 0;
        for (Instance member : members) {
            Mesh mesh = member.object().mesh();
            // A mirroring transform reverses the winding, and swapping two corners restores it.
            int[] order = isMirrored(member) ? new int[] {0, 2, 1} : new int[] {0, 1, 2};
            for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
                for (int corner : order) {
                    corners[next++] = firstVertex + mesh.vertex(triangle, corner);
                }
            }
            firstVertex += mesh.vertexCount();
        }
        return corners;
    }

    /** A member without the attribute gets the value that changes nothing: white for a colour, and otherwise zero. */
    private float[] values(VertexAttribute attribute) {
        float[] values = new float[attribute.width * vertexCount];
        int start = 0;
        for (Instance member : members) {
            Mesh mesh = member.object().mesh();
            int length = attribute.width * mesh.vertexCount();
            if (shows(member, attribute)) {
                for (int index = 0; index < length; index++) {
                    values[start + index] = attribute.get(mesh, index / attribute.width, index % attribute.width);
                }
                if (attribute == VertexAttribute.NORMAL || attribute == VertexAttribute.TANGENT) {
                    transformDirections(attribute, member, values, start, start + length);
                }
            } else if (attribute == VertexAttribute.COLOR) {
                Arrays.fill(values, start, start + length, 1);
            }
            start += length;
        }
        return values;
    }

    private static void transformDirections(
            VertexAttribute attribute, Instance member, float[] values, int from, int to) {
        boolean tangents = attribute == VertexAttribute.TANGENT;
        Matrix3d linear = new Matrix3d(member.transform());
        Matrix3d map = tangents ? linear : linear.invert().transpose();
        boolean flipsHandedness = tangents && isMirrored(member);
        Vector3d direction = new Vector3d();
        for (int start = from; start < to; start += attribute.width) {
            map.transform(direction.set(values[start], values[start + 1], values[start + 2]));
            store(direction.length() > 0 ? direction.normalize() : direction, values, start);
            if (flipsHandedness) {
                values[start + 3] = -values[start + 3];
            }
        }
    }

    /** Whether a member contributes the attribute. An override material hides the mesh's vertex colours. */
    private static boolean shows(Instance member, VertexAttribute attribute) {
        return attribute.isIn(member.object().mesh())
                && (attribute != VertexAttribute.COLOR || member.material() == null);
    }

    private static boolean onlyTranslates(Instance member) {
        return new Matrix3d(member.transform()).equals(new Matrix3d(), 0);
    }

    private static boolean isMirrored(Instance member) {
        return member.transform().determinant3x3() < 0;
    }

    private static void store(Vector3d vector, float[] values, int start) {
        values[start] = (float) vector.x;
        values[start + 1] = (float) vector.y;
        values[start + 2] = (float) vector.z;
    }

    private static long total(List<Instance> members, ToLongFunction<Mesh> count) {
        return members.stream()
                .map(member -> member.object().mesh())
                .mapToLong(count)
                .sum();
    }
}
