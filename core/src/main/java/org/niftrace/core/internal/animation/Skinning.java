package org.niftrace.core.internal.animation;

import java.util.Arrays;
import java.util.Objects;
import org.joml.Matrix3f;
import org.joml.Matrix4x3f;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.VertexLists;
import org.niftrace.core.scene.Mesh;

/** Poses a mesh: first its morph targets, then linear blend skinning. */
public final class Skinning {
    private static final int RANGE = 1 << 14;

    private final Mesh rest;
    private final Deformation deformation;
    private final MeshPose pose;
    private final float[] joints;
    private final float[] weights;
    private final float[] positions;
    private final float[] normals;
    private final float[] tangents;

    private Skinning(Mesh rest, MeshPose pose) {
        this.rest = rest;
        this.pose = pose;
        deformation = Objects.requireNonNull(MeshInternals.get().deformationOf(rest));
        joints = pose.joints().toFloatArray();
        weights = pose.weights().toFloatArray();
        positions = new float[3 * rest.vertexCount()];
        normals = new float[rest.hasNormals() ? positions.length : 0];
        tangents = new float[rest.hasTangents() ? 4 * rest.vertexCount() : 0];
    }

    /** The result shares all else with the rest pose. Throws an {@link IllegalArgumentException} if a position overflows. */
    public static Mesh pose(Mesh rest, MeshPose pose, Workers workers) {
        Skinning skinning = new Skinning(rest, pose);
        workers.forEachRange(rest.vertexCount(), RANGE, (from, to, worker) -> skinning.poseVertices(from, to));
        return MeshInternals.get().posed(rest, skinning.positions, skinning.normals, skinning.tangents);
    }

    private void poseVertices(int from, int to) {
        float[] blend = new float[MeshPose.MATRIX_SIZE];
        float[] displacement = new float[9];
        Matrix4x3f transform = new Matrix4x3f();
        Matrix3f normalTransform = new Matrix3f();
        Vector3f vector = new Vector3f();
        for (int vertex = from; vertex < to; vertex++) {
            blendMorphs(vertex, displacement);
            blendJoints(vertex, blend, transform);
            rest.position(vertex, vector).add(displacement[0], displacement[1], displacement[2]);
            store(transform.transformPosition(vector), positions, 3 * vertex);
            if (normals.length > 0) {
                vector.set(rest.normal(vertex, 0), rest.normal(vertex, 1), rest.normal(vertex, 2))
                        .add(displacement[3], displacement[4], displacement[5]);
                // The cofactors are the inverse transpose times the determinant, and exist for a flattened joint too.
                vector.mul(transform.cofactor3x3(normalTransform)).mul(Math.copySign(1, transform.determinant()));
                storeUnit(vector, normals, 3 * vertex);
            }
            if (tangents.length > 0) {
                vector.set(rest.tangent(vertex, 0), rest.tangent(vertex, 1), rest.tangent(vertex, 2))
                        .add(displacement[6], displacement[7], displacement[8]);
                storeUnit(transform.transformDirection(vector), tangents, 4 * vertex);
                tangents[4 * vertex + 3] = rest.tangent(vertex, 3);
            }
        }
    }

    private void blendMorphs(int vertex, float[] displacement) {
        VertexLists morphs = deformation.morphs;
        Arrays.fill(displacement, 0);
        for (int entry = morphs.starts()[vertex]; entry < morphs.starts()[vertex + 1]; entry++) {
            float weight = weights[morphs.indices()[entry]];
            for (int component = 0; weight != 0 && component < morphs.width(); component++) {
                displacement[component] += weight * morphs.values()[entry * morphs.width() + component];
            }
        }
    }

    private void blendJoints(int vertex, float[] blend, Matrix4x3f transform) {
        VertexLists skin = deformation.skin;
        if (skin.starts()[vertex] == skin.starts()[vertex + 1]) {
            transform.translation(pose.unskinned());
            return;
        }
        Arrays.fill(blend, 0);
        for (int entry = skin.starts()[vertex]; entry < skin.starts()[vertex + 1]; entry++) {
            int first = skin.indices()[entry] * MeshPose.MATRIX_SIZE;
            for (int number = 0; number < MeshPose.MATRIX_SIZE; number++) {
                blend[number] += skin.values()[entry] * joints[first + number];
            }
        }
        transform.set(blend);
    }

    /** A vector without a direction becomes zero, which for a normal selects the face's. */
    private static void storeUnit(Vector3f vector, float[] values, int first) {
        double length = Vector3d.length(vector.x, vector.y, vector.z);
        if (length > 0 && Double.isFinite(length)) {
            store(vector.set(vector.x / length, vector.y / length, vector.z / length), values, first);
        }
    }

    private static void store(Vector3f vector, float[] values, int first) {
        values[first] = vector.x;
        values[first + 1] = vector.y;
        values[first + 2] = vector.z;
    }
}
