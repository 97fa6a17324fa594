package org.niftrace.core.testing;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Random;
import java.util.stream.IntStream;
import org.niftrace.core.scene.Mesh;

/** Small meshes whose answers are known. */
public final class TestMeshes {
    private TestMeshes() {}

    /** The square from -1 to 1 in the XZ plane, facing +Y. */
    public static Mesh quad() {
        return Mesh.builder(new float[] {-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1}, new int[] {0, 1, 2, 0, 2, 3})
                .textureCoordinates(0, new float[] {0, 0, 0, 1, 1, 1, 1, 0})
                .build();
    }

    /** The closed cube from -1 to 1, facing outwards. */
    public static Mesh cube() {
        float[] positions = new float[24];
        for (int index = 0; index < positions.length; index++) {
            positions[index] = (((index / 3) >> (index % 3)) & 1) * 2 - 1;
        }
        int[] corners = {
            0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5
        };
        return Mesh.builder(positions, corners).build();
    }

    /** A closed unit sphere of about 4 rings² triangles, facing outwards, with bumps of the given height. */
    public static Mesh.Builder sphere(int rings, float bumps) {
        int columns = 2 * rings;
        FloatArrayList positions = new FloatArrayList();
        IntArrayList corners = new IntArrayList();
        for (int ring = 0; ring <= rings; ring++) {
            double down = Math.PI * ring / rings;
            double sine = ring % rings == 0 ? 0 : Math.sin(down);
            for (int column = 0; column < columns; column++) {
                double around = 2 * Math.PI * column / columns;
                double radius = 1 + bumps * sine * Math.sin(5 * down) * Math.cos(4 * around);
                positions.add((float) (radius * sine * Math.cos(around)));
                positions.add((float) (radius * Math.cos(down)));
                positions.add((float) (radius * sine * Math.sin(around)));
                int here = ring * columns + column;
                int beside = ring * columns + (column + 1) % columns;
                if (ring > 0 && ring < rings) {
                    corners.addAll(IntArrayList.of(here, beside, beside + columns));
                }
                if (ring < rings - 1) {
                    corners.addAll(IntArrayList.of(here, beside + columns, here + columns));
                }
            }
        }
        return Mesh.builder(positions.toFloatArray(), corners.toIntArray());
    }

    /** Triangles of about this size, strewn at random over the cube from -1 to 1. */
    public static Mesh soup(int triangles, float size, long seed) {
        Random random = new Random(seed);
        float[] positions = new float[9 * triangles];
        for (int start = 0; start < positions.length; start += 9) {
            for (int axis = 0; axis < 3; axis++) {
                float center = random.nextFloat(-1, 1);
                for (int corner = 0; corner < 3; corner++) {
                    positions[start + 3 * corner + axis] = center + size * random.nextFloat(-1, 1);
                }
            }
        }
        return Mesh.builder(positions, IntStream.range(0, 3 * triangles).toArray())
                .build();
    }

    public static String toObj(Mesh mesh) {
        StringBuilder text = new StringBuilder();
        for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
            text.append("v " + mesh.position(vertex, 0) + " " + mesh.position(vertex, 1) + " "
                    + mesh.position(vertex, 2) + "\n");
        }
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            text.append("f " + (mesh.vertex(triangle, 0) + 1) + " " + (mesh.vertex(triangle, 1) + 1) + " "
                    + (mesh.vertex(triangle, 2) + 1) + "\n");
        }
        return text.toString();
    }
}
