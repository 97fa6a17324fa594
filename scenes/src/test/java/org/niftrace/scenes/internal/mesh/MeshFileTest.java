package org.niftrace.scenes.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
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

class MeshFileTest {
    private static final byte[] VALID = bytesOf(withEveryAttribute(TestMeshes.sphere(3, 0.1f)));

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {3, 270})
    void keepsEveryBitWithNarrowAndWideCorners(int rings) throws IOException {
        Mesh mesh = withEveryAttribute(TestMeshes.sphere(rings, 0.1f));
        assertThat(mesh.vertexCount() > 65_536).isEqualTo(rings > 3);
        SceneObject read = read(Files.write(folder.resolve("a.nifmesh"), bytesOf(mesh)));
        assertThat(read.mesh())
                .usingRecursiveComparison()
                .withEqualsForType(Arrays::equals, float[].class)
                .withEqualsForType(Arrays::equals, int[].class)
                .withEqualsForType(Arrays::equals, short[].class)
                .isEqualTo(mesh);
        assertThat(read.materials()).hasSize(3);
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
        newer[8] = 2;
        Path file = Files.write(folder.resolve("a.nifmesh"), newer);
        assertThatThrownBy(() -> read(file)).hasMessageContaining("version 2").hasMessageEndingWith("update niftrace");
    }

    @Property(tries = 500, seed = "1")
    void survivesDamage(@ForAll long seed) throws IOException {
        DamagedFiles.assertReadOrRefused("a.nifmesh", VALID, seed, MeshFileTest::read);
    }

    private static SceneObject read(Path file) {
        return MeshFile.read(file, ProgressListener.NONE);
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
        assertThatCode(() -> MeshFile.write(mesh, bytes)).doesNotThrowAnyException();
        return bytes.toByteArray();
    }
}
