package org.niftrace.formats.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.Meshes;
import org.niftrace.core.testing.RecordingListener;

class MeshCleanerTest {
    private static final Path FILE = Path.of("mesh");
    private static final float[] NONE = {};

    private final RecordingListener listener = new RecordingListener();

    @ParameterizedTest
    @ValueSource(floats = {1e-30f, 1e-4f, 1, 1e6f, 1e30f})
    void dropsTheSameTrianglesAtAnySize(float size) {
        float[] positions = {0, 0, 0, 1, 0, 0, 0, 1, 0, 2, 0, 0, Float.NaN, 0, 0, -0f, 1, 0, 2, 1e-6f, 0};
        for (int index = 0; index < positions.length; index++) {
            positions[index] *= size;
        }
        Polygons faces =
                polygons(new int[][] {{0, 1, 2}, {0, 1, 3}, {1, 1, 2}, {0, 1, 4}, {5, 1, 0}, {1, 2, 0}, {0, 1, 6}});
        int[] slots = {1, 0, 0, 0, 0, 0, 2};
        Mesh mesh = MeshCleaner.clean(FILE, new RawMesh(faces, positions, NONE, NONE, NONE, slots, false), listener);
        assertThat(IntStream.range(0, mesh.triangleCount()).map(mesh::materialSlot))
                .containsExactly(1, 2);
        assertThat(listener.warnings)
                .containsExactly("mesh: dropped triangles: 1 non-finite, 2 degenerate, 2 duplicate");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void warnsOfDropsOnlyIfTheyMightHaveShown(int slotOfDuplicate) {
        float[] positions = {0, 0, 0, 1, 0, 0, 0, 1, 0};
        Polygons faces = polygons(new int[][] {{0, 1, 2}, {1, 1, 2}, {1, 2, 0}});
        int[] slots = {0, 0, slotOfDuplicate};

        Mesh mesh = MeshCleaner.clean(FILE, new RawMesh(faces, positions, NONE, NONE, NONE, slots, false), listener);

        assertThat(mesh.triangleCount()).isOne();
        assertThat(listener.warnings).hasSize(slotOfDuplicate);
    }

    @Test
    void aRareDuplicateThatLooksDifferentIsANote() {
        float[] positions = new float[3 * 2002];
        for (int vertex = 0; vertex < 2002; vertex++) {
            positions[3 * vertex] = vertex;
            positions[3 * vertex + 1] = vertex % 2;
        }
        int[][] strip = new int[2001][];
        Arrays.setAll(strip, face -> new int[] {face % 2000, face % 2000 + 1, face % 2000 + 2});
        int[] slots = new int[strip.length];
        slots[2000] = 1;

        MeshCleaner.clean(FILE, new RawMesh(polygons(strip), positions, NONE, NONE, NONE, slots, false), listener);

        assertThat(listener.warnings).isEmpty();
        assertThat(listener.notes).containsExactly("mesh: dropped triangles: 1 duplicate");
    }

    @Test
    void findsExactlyTheDuplicatesAmongMany() {
        int points = 40;
        float[] positions = new float[3 * points];
        SplittableRandom random = new SplittableRandom(1);
        for (int index = 0; index < positions.length; index++) {
            positions[index] = random.nextFloat();
        }
        int[][] faces = Stream.generate(
                        () -> random.ints(0, points).distinct().limit(3).toArray())
                .limit(8000)
                .toArray(int[][]::new);
        long distinct = Stream.of(faces)
                .map(face -> Set.of(face[0], face[1], face[2]))
                .distinct()
                .count();
        assertThat((long) clean(positions, faces).triangleCount()).isEqualTo(distinct);
    }

    @Test
    void repairsAttributes() {
        float[] normals = {0, 0, 2, 0, Float.NaN, 1, 0, 0, 1};
        float[] coordinates = {0, 0, 1, 0, 1, Float.POSITIVE_INFINITY};
        float[] positions = {0, 0, 0, 1, 0, 0, 0, 1, 0};
        RawMesh raw =
                new RawMesh(polygons(new int[] {0, 1, 2}), positions, normals, coordinates, NONE, new int[0], false);
        Mesh mesh = MeshCleaner.clean(FILE, raw, listener);
        assertThat(Meshes.normal(mesh, 0, 1)).containsOnly(0);
        assertThat(mesh.textureCoordinate(0, 2, 1)).isZero();
        assertThat(listener.warnings)
                .containsExactly("mesh: repaired: 1 non-finite normals, 1 non-finite texture coordinates");
    }

    @Test
    void refusesAMeshWithNothingLeft() {
        assertThatThrownBy(() -> clean(new float[9], new int[] {0, 1, 2}))
                .isInstanceOf(BadInputException.class)
                .hasMessage("mesh: the file has no usable triangle, only 1 degenerate");
    }

    @Property(tries = 200, seed = "1")
    void coversAConcaveFaceExactly(@ForAll long seed, @ForAll boolean clockwise) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = random.nextInt(4, 60);
        double step = (clockwise ? -2 : 2) * Math.PI / size;
        double[] radii = random.doubles(size, 0.1, 1).toArray();
        float[] positions = new float[3 * size];
        double area = 0;
        for (int corner = 0; corner < size; corner++) {
            positions[3 * corner] = (float) (radii[corner] * Math.cos(corner * step));
            positions[3 * corner + 1] = (float) (radii[corner] * Math.sin(corner * step));
            area += radii[corner] * radii[(corner + 1) % size] * Math.sin(step) / 2;
        }
        double[] areas = Meshes.areas(clean(positions, IntStream.range(0, size).toArray()));
        assertThat(Arrays.stream(areas).sum()).isCloseTo(area, within(1e-5));
        assertThat(Arrays.stream(areas).map(Math::abs).sum()).isCloseTo(Math.abs(area), within(1e-5));
    }

    @Test
    void leavesAHoleOpen() {
        float[] positions = {0, 0, 0, 3, 0, 0, 3, 3, 0, 0, 3, 0, 1, 1, 0, 1, 2, 0, 2, 2, 0, 2, 1, 0};
        double[] areas = Meshes.areas(clean(positions, new int[] {0, 1, 2, 3, 0, 4, 5, 6, 7, 4}));
        assertThat(Arrays.stream(areas).map(Math::abs).sum()).isEqualTo(8);
        assertThat(listener.warnings).isEmpty();
    }

    private Mesh clean(float[] positions, int[]... faces) {
        return MeshCleaner.clean(
                FILE, new RawMesh(polygons(faces), positions, NONE, NONE, NONE, new int[0], false), listener);
    }

    private static Polygons polygons(int[]... faces) {
        Polygons polygons = new Polygons(FILE, 0);
        for (int[] face : faces) {
            Arrays.stream(face).forEach(polygons::addCorner);
            polygons.endFace();
        }
        return polygons;
    }
}
