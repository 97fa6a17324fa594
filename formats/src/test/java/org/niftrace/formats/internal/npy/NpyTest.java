package org.niftrace.formats.internal.npy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.testing.DamagedFiles;

class NpyTest {
    private static final float[] TABLE = {1, 2, 3, -4, 5.5f, Float.POSITIVE_INFINITY};

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 50_001})
    void readsWhatItWrites(int rows) throws IOException {
        float[] values = new float[rows * 4];
        for (int index = 0; index < values.length; index++) {
            values[index] = index / 3f;
        }
        Path file = folder.resolve("hits.npy");
        Npy.write(file, values, 4);
        assertThat(Npy.read(file, 4)).isEqualTo(values);
        assertThat(Files.size(file)).isEqualTo(128 + 16L * rows);
    }

    @ParameterizedTest
    @CsvSource({"1,<f4,False", "2,>f4,False", "3,<f8,False", "1,>f8,True", "2,<f4,True"})
    void readsEveryLayout(int version, String type, String fortranOrder) throws IOException {
        assertThat(Npy.read(write(array(version, type, fortranOrder, "2, 3")), 3))
                .isEqualTo(TABLE);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 | <f4 | 3, 2 | shape (3, 2), but must be (N, 3)",
                "1 | <f4 | 6, | shape (6,), but must be (N, 3)",
                "1 | <f4 | 1, 3, 2 | shape (1, 3, 2)",
                "1 | <i4 | 2, 3 | type <i4, but must be float32 or float64",
                "1 | <f4 | 900000000000, 3 | cut off: it holds 2 of its 900000000000 rows",
                "4 | <f4 | 2, 3 | version 4 is not supported"
            })
    void explainsWhatIsWrong(int version, String type, String shape, String problem) throws IOException {
        Path file = write(array(version, type, "False", shape));
        assertRefused(() -> Npy.read(file, 3), problem);
    }

    @Property(tries = 400, seed = "1")
    void survivesDamage(@ForAll long seed, @ForAll boolean wide) throws IOException {
        byte[] valid = wide ? array(2, ">f8", "True", "2, 3") : array(1, "<f4", "False", "2, 3");
        DamagedFiles.assertReadOrRefused("rays.npy", valid, seed, file -> Npy.read(file, 3));
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("rays.npy"), bytes);
    }

    private static byte[] array(int version, String type, String fortranOrder, String shape) {
        String header =
                "{'descr': '" + type + "', 'fortran_order': " + fortranOrder + ", 'shape': (" + shape + "), }\n";
        ByteBuffer bytes = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put("\u0093NUMPY".getBytes(StandardCharsets.ISO_8859_1)).putShort((short) version);
        bytes.putShort((short) header.length()).put(new byte[version == 1 ? 0 : 2]);
        bytes.put(header.getBytes(StandardCharsets.US_ASCII));
        bytes.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (int index = 0; index < TABLE.length; index++) {
            float value = TABLE[fortranOrder.equals("True") ? index % 2 * 3 + index / 2 : index];
            if (type.endsWith("8")) {
                bytes.putDouble(value);
            } else {
                bytes.putFloat(value);
            }
        }
        return Arrays.copyOf(bytes.array(), bytes.position());
    }
}
