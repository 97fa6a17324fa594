package org.niftrace.formats.internal.assimp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FbxRecordsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {7400, 7500})
    void listsNestedRecordsOfABinaryFile(int version) throws IOException {
        int header = 1 + 3 * (version < 7500 ? Integer.BYTES : Long.BYTES);
        ByteBuffer bytes = ByteBuffer.allocate(400).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(ascii("Kaydara FBX Binary  \0\u001a\0")).putInt(version);
        int end = bytes.position() + 4 * header + "ModelSkippedP".length() + 25 + 5 + 9;
        start(bytes, header, end, 25, "Model")
                .put((byte) 'L')
                .putLong(7)
                .put((byte) 'S')
                .putInt(11)
                .put(ascii("plan\0\1Model"));
        start(bytes, header, end, 5, "Skipped").put((byte) 'I').putInt(3);
        start(bytes, header, end, 9, "P").put((byte) 'D').putDouble(2.5);
        // Two empty records close the lists, and the footer is no record.
        Arrays.fill(bytes.array(), end + header, bytes.capacity(), (byte) -1);
        List<FbxRecords.Entry> entries = new ArrayList<>();

        FbxRecords.read(Files.write(folder.resolve("a.fbx"), bytes.array()), Set.of("Model", "P"), entries::add);

        assertThat(entries)
                .containsExactly(
                        new FbxRecords.Entry("Model", List.of("7", "plan")), new FbxRecords.Entry("P", List.of("2.5")));
    }

    private static ByteBuffer start(ByteBuffer bytes, int header, int end, int valueBytes, String name) {
        int start = bytes.position();
        bytes.putInt(start, end).putInt(start + 2 * (header / 3), valueBytes);
        return bytes.position(start + header - 1).put((byte) name.length()).put(ascii(name));
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
