package org.niftrace.benchmarks.internal.harness;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Random;
import java.util.function.BiFunction;
import org.joml.SimplexNoise;
import org.joml.Vector3f;
import org.niftrace.core.scene.Mesh;

/** Generates meshes, the same ones on every run. Y is up, and the ground is at 0. */
final class Meshes {
    private static final float TURN = (float) (2 * Math.PI);

    private final FloatArrayList positions = new FloatArrayList();
    private final IntArrayList corners = new IntArrayList();

    static Mesh floor() {
        return sheet(2, 2, false, (u, v) -> new Vector3f(60 * u - 30, 0, 60 * v - 30));
    }

    /** A rough, lumpy solid. */
    static Mesh statue() {
        return sheet(500, 800, true, (u, v) -> {
            Vector3f outward = new Vector3f(0, -1, 0).rotateZ(0.002f + 3.138f * u);
            outward.rotateY(TURN * v);
            return outward.mul(1 + 0.25f * noise(outward)).add(0, 1, 0);
        });
    }

    static Mesh terrain() {
        return sheet(700, 700, false, Meshes::terrainAt);
    }

    static Vector3f terrainAt(float u, float v) {
        Vector3f point = new Vector3f(4 * u - 2, 0, 4 * v - 2);
        return point.add(0, 0.2f * noise(point), 0).mul(5);
    }

    /** A ball of 6,000 curved three-sided strands. */
    static Mesh hair() {
        Meshes hair = new Meshes();
        Random random = new Random(1);
        for (int strand = 0; strand < 6000; strand++) {
            Vector3f outward = direction(random);
            Vector3f bend = direction(random).cross(outward).normalize(0.6f);
            hair.add(30, 3, true, (u, v) -> {
                Vector3f point = new Vector3f(bend).rotateAxis(TURN * v, outward.x, outward.y, outward.z);
                point.mul(0.005f).fma(0.2f + 1.1f * u, outward);
                return point.fma(u * u, bend).add(0, 1.4f, 0);
            });
        }
        return hair.build();
    }

    /** A uniformly distributed unit vector. */
    static Vector3f direction(Random random) {
        return new Vector3f()
                .set(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .normalize();
    }

    /** Six octaves of simplex noise. */
    private static float noise(Vector3f point) {
        float sum = 0;
        for (int octave = 1; octave <= 32; octave *= 2) {
            sum += SimplexNoise.noise(octave * point.x, octave * point.y, octave * point.z) / octave;
        }
        return sum;
    }

    private static Mesh sheet(int rows, int columns, boolean tube, BiFunction<Float, Float, Vector3f> surface) {
        return new Meshes().add(rows, columns, tube, surface).build();
    }

    /** Adds a surface over the unit square, with so many vertices. A tube joins its last column to its first. */
    private Meshes add(int rows, int columns, boolean tube, BiFunction<Float, Float, Vector3f> surface) {
        int spans = tube ? columns : columns - 1;
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                int here = positions.size() / 3;
                int next = here - column + (column + 1) % columns;
                Vector3f point = surface.apply(row / (rows - 1f), column / (float) spans);
                positions.addAll(FloatArrayList.of(point.x, point.y, point.z));
                if (row > 0 && column < spans) {
                    corners.addAll(IntArrayList.of(here, here - columns, next, next, here - columns, next - columns));
                }
            }
        }
        return this;
    }

    private Mesh build() {
        return Mesh.builder(positions.toFloatArray(), corners.toIntArray()).build();
    }
}
