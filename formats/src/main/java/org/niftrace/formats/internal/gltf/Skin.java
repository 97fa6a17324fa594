package org.niftrace.formats.internal.gltf;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.internal.scene.VertexLists;
import org.niftrace.formats.internal.json.JsonValue;

/** Reads a skin. For the stored pose it does the linear blend skinning too, which leaves the vertices in world space. */
final class Skin {
    private static final int JOINTS_PER_SET = 4;
    private static final int MATRIX_WIDTH = 16;

    private final List<Matrix4d> joints = new ArrayList<>();

    Skin(Entry skin, Document document, Accessors accessors, NodeTree nodes) {
        List<Matrix4d> inverseBinds = inverseBindMatrices(skin, accessors);
        for (JsonValue joint : skin.array("joints")) {
            joints.add(new Matrix4d(nodes.toWorld(document.get("nodes", joint))).mul(inverseBinds.get(joints.size())));
        }
    }

    /** One for each joint. */
    static List<Matrix4d> inverseBindMatrices(Entry skin, Accessors accessors) {
        int count = skin.array("joints").size();
        Optional<Accessor> matrices =
                accessors.find(skin, "inverseBindMatrices").map(found -> found.require(count, MATRIX_WIDTH));
        return IntStream.range(0, count)
                .mapToObj(joint -> matrices.map(found -> new Matrix4d()
                                .set(IntStream.range(0, MATRIX_WIDTH)
                                        .mapToDouble(component -> found.get(joint, component))
                                        .toArray()))
                        .orElseGet(Matrix4d::new))
                .toList();
    }

    /** Lists each vertex's weights, scaled as {@link #blend} scales them. A skin without joints gives none. */
    static void addWeights(Primitive primitive, int jointCount, VertexLists.Builder lists) {
        List<Influences> sets = jointCount == 0 ? List.of() : influencesOf(primitive);
        double[] weights = new double[sets.size() * JOINTS_PER_SET];
        for (int vertex = 0; vertex < primitive.vertexCount(); vertex++) {
            int element = primitive.source(vertex);
            double total = 0;
            for (int slot = 0; slot < weights.length; slot++) {
                weights[slot] = sets.get(slot / JOINTS_PER_SET).weights().get(element, slot % JOINTS_PER_SET);
                total += weights[slot] > 0 ? weights[slot] : 0;
            }
            for (int slot = 0; slot < weights.length && Double.isFinite(total); slot++) {
                if (weights[slot] > 0) {
                    Accessor joints = sets.get(slot / JOINTS_PER_SET).joints();
                    lists.add(joints.index(element, slot % JOINTS_PER_SET, jointCount, "joint"), (float)
                            (weights[slot] / total));
                }
            }
            lists.endVertex();
        }
    }

    void pose(Primitive primitive) {
        List<Influences> sets = influencesOf(primitive);
        float[] positions = primitive.values(Attribute.POSITION);
        float[] normals = primitive.values(Attribute.NORMAL);
        float[] tangents = primitive.values(Attribute.TANGENT);
        for (int vertex = 0; vertex < primitive.vertexCount(); vertex++) {
            Matrix4d transform = blend(sets, primitive.source(vertex));
            change(positions, Attribute.POSITION.width * vertex, transform::transformPosition);
            change(normals, Attribute.NORMAL.width * vertex, transform.normal(new Matrix3d())::transform);
            change(tangents, Attribute.TANGENT.width * vertex, transform::transformDirection);
        }
    }

    private static List<Influences> influencesOf(Primitive primitive) {
        List<Influences> sets = new ArrayList<>();
        while (true) {
            Optional<Accessor> joints = primitive.accessor("JOINTS_" + sets.size(), JOINTS_PER_SET);
            Optional<Accessor> weights = primitive.accessor("WEIGHTS_" + sets.size(), JOINTS_PER_SET);
            if (joints.isEmpty() || weights.isEmpty()) {
                return sets;
            }
            sets.add(new Influences(joints.get(), weights.get()));
        }
    }

    /** Weights are scaled to a sum of 1, and a vertex that has none stays where it is. */
    private Matrix4d blend(List<Influences> sets, int element) {
        Matrix4d sum = new Matrix4d().zero();
        double total = 0;
        for (Influences set : sets) {
            for (int slot = 0; slot < JOINTS_PER_SET; slot++) {
                double weight = set.weights().get(element, slot);
                if (weight > 0) {
                    sum.fma4x3(joints.get(set.joints().index(element, slot, joints.size(), "joint")), weight);
                    total += weight;
                }
            }
        }
        return total == 0
                ? new Matrix4d()
                : new Matrix4d().zero().fma4x3(sum, 1 / total).m33(1).determineProperties();
    }

    private static void change(float[] values, int start, UnaryOperator<Vector3d> transform) {
        if (values.length > 0) {
            Vector3d changed = transform.apply(new Vector3d(values[start], values[start + 1], values[start + 2]));
            for (int axis = 0; axis < 3; axis++) {
                values[start + axis] = (float) changed.get(axis);
            }
        }
    }

    private record Influences(Accessor joints, Accessor weights) {}
}
