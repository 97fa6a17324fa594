package org.niftrace.core.internal.scene;

import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.scene.Mesh;

/** Makes unit vertex normals. Lengths are taken in doubles, where the squares of tiny areas do not underflow. */
public final class VertexNormals {
    /** Rounding to floats leaves a unit vector's length nearer to 1 than this. */
    private static final double UNIT_TOLERANCE = 0x1p-23;

    private VertexNormals() {}

    /** For a mesh's own triangles, whatever normals it has. */
    public static float[] areaWeighted(Mesh mesh) {
        float[] positions = new float[3 * mesh.vertexCount()];
        for (int index = 0; index < positions.length; index++) {
            positions[index] = mesh.position(index / 3, index % 3);
        }
        return areaWeighted(
                positions,
                IntStream.range(0, 3 * mesh.triangleCount())
                        .map(corner -> mesh.vertex(corner / 3, corner % 3))
                        .toArray());
    }

    public static float[] areaWeighted(float[] positions, int[] corners) {
        float[] sums = new float[positions.length];
        Vector3f first = new Vector3f();
        Vector3f area = new Vector3f();
        Vector3f edge = new Vector3f();
        for (int start = 0; start < corners.length; start += 3) {
            load(positions, corners[start], first);
            load(positions, corners[start + 2], edge).sub(first);
            load(positions, corners[start + 1], area).sub(first).cross(edge);
            for (int corner = start; corner < start + 3; corner++) {
                sums[3 * corners[corner]] += area.x;
                sums[3 * corners[corner] + 1] += area.y;
                sums[3 * corners[corner] + 2] += area.z;
            }
        }
        return normalize(sums);
    }

    /** Scales each normal in place; one that has no direction becomes zero. A second pass changes no bit. */
    public static float[] normalize(float[] normals) {
        for (int start = 0; start < normals.length; start += 3) {
            double length = Vector3d.length(normals[start], normals[start + 1], normals[start + 2]);
            if (Math.abs(length - 1) < UNIT_TOLERANCE) {
                continue;
            }
            boolean usable = length > 0 && Double.isFinite(length);
            for (int index = start; index < start + 3; index++) {
                normals[index] = usable ? (float) (normals[index] / length) : 0;
            }
        }
        return normals;
    }

    private static Vector3f load(float[] positions, int vertex, Vector3f destination) {
        return destination.set(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
    }
}
