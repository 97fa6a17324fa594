package org.niftrace.tests.quality;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.TestMeshes;

/** The bitmaps and meshes that the quality scenes are dressed with. */
final class Patterns {
    private static final int SIDE = 32;

    private Patterns() {}

    /** Texels are given as {@link Bitmap#of} takes them: 0xAABBGGRR. */
    static Texture checker(int squares, int first, int second) {
        return paint((x, y) -> (x * squares / SIDE + y * squares / SIDE) % 2 == 0 ? first : second);
    }

    /** Black, with a white square left of the middle. */
    static Texture spot() {
        return paint((x, y) -> x / 8 == 1 && y / 8 == 2 ? 0xFFFFFFFF : 0xFF000000);
    }

    /** Normals that tilt to and fro along both axes, by different amounts. */
    static Texture ripples() {
        return paint((x, y) -> {
            Vector3d normal = new Vector3d(
                            0.7 * Math.sin(4 * Math.PI * x / SIDE), 0.4 * Math.sin(2 * Math.PI * y / SIDE), 1)
                    .normalize(127)
                    .add(128, 128, 128);
            return 0xFF000000 | ((int) normal.z << 16) | ((int) normal.y << 8) | (int) normal.x;
        });
    }

    /** A smooth, bumpy ball. Its texture is projected along Z, and its upper and lower half are two material slots. */
    static Mesh ball(float bumps) {
        Mesh.Builder builder = TestMeshes.sphere(24, bumps).smoothNormals();
        Mesh plain = builder.build();
        float[] coordinates = new float[2 * plain.vertexCount()];
        for (int vertex = 0; vertex < plain.vertexCount(); vertex++) {
            coordinates[2 * vertex] = 0.5f + 0.45f * plain.position(vertex, 0);
            coordinates[2 * vertex + 1] = 0.5f - 0.45f * plain.position(vertex, 1);
        }
        int[] halves = IntStream.range(0, plain.triangleCount())
                .map(triangle -> 2 * triangle / plain.triangleCount())
                .toArray();
        return builder.textureCoordinates(0, coordinates).materialSlots(halves).build();
    }

    /** A square that is red, green, blue and white at its corners. */
    static Mesh paintedQuad() {
        return Mesh.builder(new float[] {-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1}, new int[] {0, 1, 2, 0, 2, 3})
                .colors(new float[] {1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 1, 1, 1})
                .build();
    }

    private static Texture paint(IntBinaryOperator texel) {
        int[] texels = new int[SIDE * SIDE];
        Arrays.setAll(texels, index -> texel.applyAsInt(index % SIDE, index / SIDE));
        return Texture.of(Bitmap.of(SIDE, SIDE, texels));
    }
}
