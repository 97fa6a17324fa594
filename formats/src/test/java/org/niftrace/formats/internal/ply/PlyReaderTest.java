package org.niftrace.formats.internal.ply;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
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
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.Meshes;
import org.niftrace.core.testing.RecordingListener;

class PlyReaderTest {
    private static final String SQUARE = """
            ply
            format ascii 1.0
            element vertex 4
            property float x
            property float y
            property float z
            element face 1
            property list uchar int vertex_indices
            end_header
            0 0 0
            1 0 0
            1 1 0
            0 1 0
            4 0 1 2 3
            """;

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @Test
    void aMeshWithoutNormalsIsSmooth() throws IOException {
        Mesh mesh = read(SQUARE).mesh();
        assertThat(Meshes.areas(mesh)).containsExactly(0.5, 0.5);
        assertThat(Meshes.normal(mesh, 1, 2)).containsExactly(0, 0, 1);
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"true,LF", "false,CRLF", "false,CR"})
    void readsAnyTypesInAnyOrder(boolean bigEndian, String ending) throws IOException {
        SceneObject object = read(binary(bigEndian, ending.replace("CR", "\r").replace("LF", "\n")));
        Mesh mesh = object.mesh();
        assertThat(Meshes.cornerPositions(mesh)).containsExactly(0, -300, 0.5f, 1, -300, 0.5f, 0, -299, 0.5f);
        assertThat(Meshes.normal(mesh, 0, 0)).containsExactly(0, -1, 0);
        assertThat(mesh.textureCoordinate(0, 0, 1)).isEqualTo(0.75f);
        assertThat(mesh.color(2, 0)).isCloseTo(0.503f, within(1e-3f));
        assertThat(mesh.color(2, 3)).isEqualTo(1);
        assertThat(object.materials().get(0).baseColor()).isEqualTo(Rgb.WHITE);
    }

    @Test
    void mixesTrianglesAndPolygonsInTheUsualBinaryForm() throws IOException {
        String header = SQUARE.substring(0, SQUARE.indexOf("0 0 0")).replace("ascii", "binary_little_endian");
        ByteBuffer bytes =
                ByteBuffer.allocate(header.length() + 5 * 12 + 13 + 17).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(header.replace("vertex 4", "vertex 5")
                .replace("face 1", "face 2")
                .getBytes(StandardCharsets.US_ASCII));
        for (float coordinate : new float[] {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 5, 0, 0}) {
            bytes.putFloat(coordinate);
        }
        bytes.put((byte) 3).putInt(1).putInt(4).putInt(2);
        bytes.put((byte) 4).putInt(0).putInt(1).putInt(2).putInt(3);
        assertThat(Meshes.areas(read(bytes.array()).mesh())).containsExactly(2, 0.5, 0.5);
    }

    @Test
    void stripsKeepTheirWinding() throws IOException {
        String strips = SQUARE.replace("face", "tristrips").replace("4 0 1 2 3", "9 0 1 3 2 -1 3 3 0 0");
        assertThat(Meshes.areas(read(strips).mesh())).containsExactly(0.5, 0.5);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void warnsOfRecordsBeyondTheHeadersCount() throws IOException {
        read(SQUARE + "3 0 1 3\n");
        assertThat(listener.warnings).singleElement().asString().contains("after the last record");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "4 0 1 2 3 | 4 0 1 2 4 | :14: face 1 of 1 uses vertex 4, but the file has vertices 0 to 3",
                "4 0 1 2 3 | 4 0 1 | :14: the file is cut off in face 1 of 1",
                "4 0 1 2 3 | -4 0 | :14: face 1 of 1 has a list of length -4",
                "1 1 0 | 1 1 0 7 | :12: vertex 3 of 4 does not have the number of values",
                "1 1 0 | 1 1,5 0 | :12: expected a number, but found \"1,5\"; write decimals with a point",
                "vertex 4 | vertex 200000000 | end before vertex 200000000 of 200000000",
                "face 1 | face 0 | the file has no faces",
                "float z | float w | lack one of the properties x, y and z",
                "float z | real z | :6: unknown property type \"real\"",
                "ply | solid | not a PLY file"
            })
    void explainsWhatIsWrong(String valid, String broken, String problem) {
        assertRefused(() -> read(SQUARE.replace(valid, broken)), problem);
    }

    @Test
    void refusesABinaryFileCutAnywhere() {
        byte[] whole = binary(false, "\n");
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> read(cut)).isInstanceOf(BadInputException.class);
        }
    }

    @Property(tries = 1000, seed = "1")
    @Tag("slow")
    void survivesDamage(@ForAll long seed, @ForAll boolean ascii) throws IOException {
        byte[] valid = ascii ? SQUARE.getBytes(StandardCharsets.US_ASCII) : binary(false, "\n");
        DamagedFiles.assertReadOrRefused("mesh.ply", valid, seed, file -> PlyReader.read(file, ProgressListener.NONE));
    }

    private SceneObject read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.US_ASCII));
    }

    private SceneObject read(byte[] bytes) throws IOException {
        return PlyReader.read(Files.write(folder.resolve("mesh.ply"), bytes), listener)
                .object();
    }

    /** A triangle whose face precedes its vertices, and whose first byte of data is a line feed. */
    private static byte[] binary(boolean bigEndian, String lineEnding) {
        String header = String.join(
                lineEnding,
                "ply",
                "format binary_" + (bigEndian ? "big" : "little") + "_endian 1.0",
                "comment C:\\scans\\",
                "element face 1",
                "property uchar flags",
                "property list ushort uint vertex_index",
                "element edge 1",
                "property list uchar short ends",
                "element vertex 3",
                "property double z",
                "property short y",
                "property int8 x",
                "property char nx",
                "property char ny",
                "property char nz",
                "property float s",
                "property float t",
                "property uchar red",
                "property uchar green",
                "property uchar blue",
                "end_header",
                "");
        ByteBuffer bytes = ByteBuffer.allocate(1024).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        bytes.put(header.getBytes(StandardCharsets.US_ASCII));
        bytes.put((byte) '\n').putShort((short) 3).putInt(0).putInt(1).putInt(2);
        bytes.put((byte) 2).putShort((short) 0).putShort((short) 1);
        for (int vertex = 0; vertex < 3; vertex++) {
            bytes.putDouble(0.5).putShort((short) (vertex / 2 - 300)).put((byte) (vertex % 2));
            bytes.put(new byte[] {0, -5, 0}).putFloat(0).putFloat(0.25f).put(new byte[] {(byte) 188, 0, 0});
        }
        return Arrays.copyOf(bytes.array(), bytes.position());
    }
}
