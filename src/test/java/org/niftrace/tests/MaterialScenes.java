package org.niftrace.tests;

import java.util.Random;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.TestMeshes;

/** Meshes and textures for the tests of materials. */
final class MaterialScenes {
    private MaterialScenes() {}

    /** A unit sphere with true normals, whose texture coordinates are its X and Y. */
    static Mesh ball(int rings) {
        Mesh sphere = TestMeshes.sphere(rings, 0).build();
        float[] positions = new float[3 * sphere.vertexCount()];
        float[] coordinates = new float[2 * sphere.vertexCount()];
        for (int index = 0; index < positions.length; index++) {
            positions[index] = sphere.position(index / 3, index % 3);
        }
        for (int index = 0; index < coordinates.length; index++) {
            coordinates[index] = (sphere.position(index / 2, index % 2) + 1) / 2;
        }
        return TestMeshes.sphere(rings, 0)
                .normals(positions)
                .textureCoordinates(0, coordinates)
                .build();
    }

    /** Random texels, whose channels are at least those of {@code floor}. */
    static Texture noise(int side, int floor, long seed) {
        return Texture.of(Bitmap.of(
                side,
                side,
                new Random(seed)
                        .ints((long) side * side)
                        .map(texel -> texel | floor)
                        .toArray()));
    }

    /** Normals that lean by up to 55 degrees. */
    static Texture steepNormals() {
        return noise(6, 0x00FF0000, 1);
    }

    /** Random floats from 0 to {@code max}, with alphas from 0 to 1. */
    static Texture floatNoise(int side, float max) {
        Random random = new Random(4);
        float[] values = new float[Bitmap.CHANNELS * side * side];
        for (int index = 0; index < values.length; index++) {
            values[index] = random.nextFloat(index % Bitmap.CHANNELS == 3 ? 1 : max);
        }
        return Texture.of(Bitmap.ofFloats(side, side, values));
    }

    /** Random 16-bit texels. */
    static Texture shortNoise(int side) {
        Random random = new Random(5);
        short[] levels = new short[Bitmap.CHANNELS * side * side];
        for (int index = 0; index < levels.length; index++) {
            levels[index] = (short) random.nextInt();
        }
        return Texture.of(Bitmap.ofShorts(side, side, levels));
    }
}
