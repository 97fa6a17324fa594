package org.niftrace.scenes.internal.demo;

import java.nio.file.Path;
import java.util.List;
import org.joml.Vector3d;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.spill.SpilledMesh;
import org.niftrace.scenes.internal.paging.MeshPager;
import org.niftrace.scenes.internal.paging.MeshSource;

/** A canyon of layered rock, as a survey would scan it: one height field with vertex colours, of any number of triangles. */
public final class Canyon {
    private static final double HALF_SIDE = 100;
    private static final double DEPTH = 26;
    private static final int LEDGES = 7;
    private static final int OCTAVES = 11;

    /** Raised whenever the same size would give other triangles. */
    private static final int REVISION = 1;

    private Canyon() {}

    /** Its mesh is paged, and never whole in memory. */
    public static Scene build(long triangles, MeshPager pager) {
        Checks.require(
                triangles >= 2 && triangles <= Mesh.MAX_PAGED_TRIANGLES,
                "the triangles must be from 2 to " + Mesh.MAX_PAGED_TRIANGLES + ", not " + triangles);
        int cells = (int) Math.sqrt(triangles / 2.0);
        MeshSource source = new MeshSource(
                Path.of("canyon"),
                "canyon " + REVISION + " " + cells,
                triangles,
                (mesh, listener) -> spill(cells, mesh, listener));
        Mesh mesh = pager.obtain(source, 0).orElseThrow().mesh();
        return Scene.builder()
                .camera(Camera.perspective(new Vector3d(8, DEPTH + 26, 112), new Vector3d(-2, 2, 35), 40))
                .environment(Environment.uniform(new Rgb(0.3f, 0.42f, 0.66f)))
                .add(new Light.Directional(new Vector3d(0.8, -0.55, -0.25), new Rgb(4.2f, 3.5f, 2.7f), 0.5))
                .add(Instance.of(SceneObject.of("canyon", mesh, Material.matte(Rgb.WHITE))))
                .build();
    }

    private static List<String> spill(int cells, SpilledMesh mesh, ProgressListener listener) {
        Progress progress = new Progress(listener, "Making the canyon", cells + 1);
        long side = cells + 1L;
        for (int row = 0; row <= cells; row++) {
            for (int column = 0; column <= cells; column++) {
                addVertex((2.0 * column / cells - 1) * HALF_SIDE, (2.0 * row / cells - 1) * HALF_SIDE, mesh);
                if (row > 0 && column > 0) {
                    long last = row * side + column;
                    addTriangle(last - side - 1, last - 1, last, mesh);
                    addTriangle(last - side - 1, last, last - side, mesh);
                }
            }
            progress.advance(1);
        }
        return List.of();
    }

    private static void addTriangle(long first, long second, long third, SpilledMesh mesh) {
        mesh.addCorner(first, SpilledMesh.NONE, SpilledMesh.NONE, first);
        mesh.addCorner(second, SpilledMesh.NONE, SpilledMesh.NONE, second);
        mesh.addCorner(third, SpilledMesh.NONE, SpilledMesh.NONE, third);
        mesh.endFace(0, true);
    }

    private static void addVertex(double x, double z, SpilledMesh mesh) {
        double erosion = 0;
        double amplitude = 1;
        for (int octave = 0; octave < OCTAVES; octave++, amplitude *= 0.47) {
            erosion += amplitude * (noise(x * (1 << octave) / 45, z * (1 << octave) / 45, octave) - 0.5);
        }
        double rise = LEDGES * smoothstep((Math.abs(x - riverAt(z)) + 30 * erosion) / 55);
        double ledge = Math.floor(rise) + smoothstep(1.8 * (rise - Math.floor(rise)) - 0.4);
        double height = DEPTH * (0.7 * ledge + 0.3 * rise) / LEDGES + 2.5 * erosion;
        mesh.addPosition((float) x, (float) height, (float) z);
        double layer = 0.6 * noise(0.9 * height, 0, OCTAVES) + 0.4 * noise(5 * height, 0, OCTAVES + 1);
        double grain = 0.85 + 0.3 * noise(9 * x, 9 * z, OCTAVES + 2);
        mesh.addColor(grain * (0.36 + 0.26 * layer), grain * (0.12 + 0.3 * layer), grain * (0.05 + 0.22 * layer), 1);
    }

    private static double riverAt(double z) {
        return 18 * Scalars.sinTurns((float) (z / 150));
    }

    /** Value noise from 0 to 1. */
    private static double noise(double x, double y, int seed) {
        int column = (int) Math.floor(x);
        int row = (int) Math.floor(y);
        float across = (float) smoothstep(x - column);
        return Scalars.lerp(
                Scalars.lerp(valueAt(column, row, seed), valueAt(column + 1, row, seed), across),
                Scalars.lerp(valueAt(column, row + 1, seed), valueAt(column + 1, row + 1, seed), across),
                (float) smoothstep(y - row));
    }

    private static float valueAt(int column, int row, int seed) {
        return Hashes.toUnit(Hashes.combine(Hashes.combine(Hashes.mix(seed + 1), column), row));
    }

    private static double smoothstep(double value) {
        double clamped = Math.max(0, Math.min(1, value));
        return clamped * clamped * (3 - 2 * clamped);
    }
}
