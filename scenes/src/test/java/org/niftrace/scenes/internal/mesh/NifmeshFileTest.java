package org.niftrace.scenes.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.TestMeshes;

class NifmeshFileTest {
    private static final byte[] VALID = bytesOf(withEveryAttribute(TestMeshes.sphere(3, 0.1f)));

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {3, 160})
    void keepsEveryBitOfEveryTriangleWhetherCopiedOrMapped(int rings) throws IOException {
        Mesh mesh = withEveryAttribute(TestMeshes.sphere(rings, 0.1f));
        byte[] bytes = bytesOf(mesh);
        SceneObject read = read(Files.write(folder.resolve("a.nifmesh"), bytes));
        assertThat(trianglesOf(read.mesh()).equals(trianglesOf(mesh))).isTrue();
        assertThat(read.mesh().triangleCount()).isEqualTo(mesh.triangleCount());
        assertThat(read.mesh().bounds()).isEqualTo(mesh.bounds());
        assertThat(read.materials()).hasSize(3);
        assertThat(Arrays.mismatch(bytesOf(read.mesh()), bytes)).isNegative();
    }

    @Test
    void refusesEveryCutAndEveryChangedByte() throws IOException {
        Path file = folder.resolve("a.nifmesh");
        for (int place = 0; place < VALID.length; place++) {
            byte[] changed = VALID.clone();
            changed[place] ^= 0x10;
            for (byte[] damaged : List.of(changed, Arrays.copyOf(VALID, place))) {
                Files.write(file, damaged);
                assertThatThrownBy(() -> read(file))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageStartingWith(file + ": ");
            }
        }
    }

    @Test
    void namesANewerVersion() throws IOException {
        byte[] newer = VALID.clone();
        newer[8] = 3;
        Path file = Files.write(folder.resolve("a.nifmesh"), newer);
        assertThatThrownBy(() -> read(file)).hasMessageContaining("version 3").hasMessageEndingWith("update niftrace");
    }

    @Property(tries = 500, seed = "1")
    void survivesDamage(@ForAll long seed) throws IOException {
        DamagedFiles.assertReadOrRefused("a.nifmesh", VALID, seed, NifmeshFileTest::read);
    }

    private static SceneObject read(Path file) {
        return NifmeshFile.read(file, ProgressListener.NONE);
    }

    private static Set<FloatArrayList> trianglesOf(Mesh mesh) {
        Set<FloatArrayList> triangles = new HashSet<>();
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            FloatArrayList values = FloatArrayList.of(mesh.materialSlot(triangle));
            for (int corner = 0; corner < 3; corner++) {
                int vertex = mesh.vertex(triangle, corner);
                IntStream.range(0, 3).forEach(axis -> values.add(mesh.position(vertex, axis)));
                for (VertexAttribute attribute : VertexAttribute.values()) {
                    IntStream.range(0, attribute.width)
                            .forEach(component -> values.add(attribute.get(mesh, vertex, component)));
                }
            }
            triangles.add(values);
        }
        return triangles;
    }

    private static Mesh withEveryAttribute(Mesh.Builder builder) {
        Mesh bare = builder.build();
        Random random = new Random(1);
        for (VertexAttribute attribute : VertexAttribute.values()) {
            float[] values = new float[attribute.width * bare.vertexCount()];
            IntStream.range(0, values.length).forEach(index -> values[index] = random.nextFloat());
            attribute.set(builder, values);
        }
        return builder.materialSlots(IntStream.range(0, bare.triangleCount())
                        .map(triangle -> triangle % 3)
                        .toArray())
                .build();
    }

    private static byte[] bytesOf(Mesh mesh) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        assertThatCode(() -> NifmeshFile.write(mesh, bytes)).doesNotThrowAnyException();
        return bytes.toByteArray();
    }
}
