package org.niftrace.formats.internal.gltf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.joml.Vector3f;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.util.meshoptimizer.MeshOptimizer;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.formats.internal.natives.NativeMemory;

class MeshoptTest {
    private static final int VERTICES = 600;

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @ParameterizedTest
    @CsvSource({"EXT, 0, TRIANGLES", "KHR, 1, TRIANGLES", "EXT, 0, INDICES"})
    void readsVerticesAndIndicesWithoutTheFallback(String vendor, int version, String mode) throws IOException {
        Mesh mesh = zigzag(vendor + "_meshopt_compression", version, mode)
                .read(folder, listener)
                .mesh();

        assertThat(mesh.triangleCount()).isEqualTo(VERTICES / 3);
        assertThat(IntStream.range(0, 3).map(corner -> mesh.vertex(100, corner)))
                .containsExactly(300, 301, 302);
        assertThat(mesh.position(301, new Vector3f())).isEqualTo(new Vector3f(301, 1, 7));
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "OCTAHEDRAL, 4, 5120",
        "OCTAHEDRAL, 8, 5122",
        "QUATERNION, 8, 5122",
        "EXPONENTIAL, 16, 5126",
        "COLOR, 4, 5121",
        "COLOR, 8, 5123"
    })
    void undoesEachFilter(String filter, int stride, int componentType) throws IOException {
        float[] value = filter.equals("QUATERNION")
                ? new float[] {0.1f, 0.5f, 0.7f, 0.5f}
                : new float[] {0.48f, 0.6f, 0.64f, 1};
        GltfFile file = new GltfFile().primitive("'attributes': {'POSITION': 0, 'COLOR_0': 1}");
        try (NativeMemory memory = new NativeMemory()) {
            FloatBuffer values = memory.floats(16)
                    .put(value)
                    .put(value)
                    .put(value)
                    .put(value)
                    .flip();
            ByteBuffer filtered = memory.bytes(4 * stride);
            switch (filter) {
                case "OCTAHEDRAL" -> MeshOptimizer.meshopt_encodeFilterOct(filtered, 4, stride, 2 * stride, values);
                case "QUATERNION" -> MeshOptimizer.meshopt_encodeFilterQuat(filtered, 4, stride, 12, values);
                case "COLOR" -> MeshOptimizer.meshopt_encodeFilterColor(filtered, 4, stride, 2 * stride, values);
                default -> MeshOptimizer.meshopt_encodeFilterExp(filtered, 4, stride, 15, values, 0);
            }
            ByteBuffer output = memory.bytes(1024);
            output.limit((int) MeshOptimizer.meshopt_encodeVertexBuffer(output, filtered, 4, stride));
            file.compressedView(
                            Extensions.KHRONOS_MESHOPT,
                            layout("ATTRIBUTES", 4, stride) + ", 'filter': '" + filter + "'",
                            4 * stride,
                            output)
                    .accessor("'bufferView': 1, 'type': 'VEC4', 'count': 4, 'componentType': " + componentType
                            + ", 'normalized': " + (stride < 16));
        }

        Mesh mesh = file.read(folder, listener).mesh();

        assertThat(new float[] {mesh.color(2, 0), mesh.color(2, 1), mesh.color(2, 2), mesh.color(2, 3)})
                .containsExactly(value, within(0.015f));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'mode': 'ATTRIBUTES', 'count': 4, 'byteStride': 6 | do not fit the mode",
                "'mode': 'TRIANGLES', 'count': 4, 'byteStride': 2 | do not fit the mode",
                "'mode': 'ATTRIBUTES', 'count': 4, 'byteStride': 4, 'filter': 'QUATERNION' | do not fit the mode",
                "'mode': 'ATTRIBUTES', 'count': 100000000, 'byteStride': 16 | too short for 100000000 elements",
                "'mode': 'ATTRIBUTES', 'count': 4, 'byteStride': 16 | cut off or corrupt"
            })
    void refusesWhatTheLibraryWouldTrust(String layout, String problem) {
        GltfFile file = new GltfFile()
                .primitive("'attributes': {'POSITION': 1}")
                .compressedView(Extensions.MESHOPT, layout, 64, ByteBuffer.allocate(8))
                .accessor("'bufferView': 1, 'type': 'VEC3', 'count': 3, 'componentType': 5126");

        assertRefused(() -> file.read(folder, listener), problem);
    }

    @Property(tries = 400, seed = "1")
    void survivesChangedBytes(@ForAll long seed, @ForAll boolean older) throws IOException {
        byte[] valid = zigzag(Extensions.MESHOPT, older ? 0 : 1, older ? "INDICES" : "TRIANGLES")
                .glb();
        DamagedFiles.assertReadOrRefused(
                "a.glb",
                DamagedFiles.withChangedBytes(valid, seed),
                file -> GltfReader.read(file, ProgressListener.NONE));
    }

    /** Separate triangles, whose vertex i is at (i, i mod 2, 7). */
    private static GltfFile zigzag(String extension, int version, String mode) {
        try (NativeMemory memory = new NativeMemory()) {
            ByteBuffer positions = memory.bytes(8 * VERTICES);
            IntBuffer indices = memory.bytes(4 * VERTICES).asIntBuffer();
            for (int vertex = 0; vertex < VERTICES; vertex++) {
                positions
                        .putShort((short) vertex)
                        .putShort((short) (vertex % 2))
                        .putShort((short) 7)
                        .putShort((short) 0);
                indices.put(vertex, vertex);
            }
            ByteBuffer vertexBytes = memory.bytes(1 << 13);
            vertexBytes.limit((int) MeshOptimizer.meshopt_encodeVertexBufferLevel(
                    vertexBytes, positions.flip(), VERTICES, 8, 2, version));
            ByteBuffer indexBytes = memory.bytes(1 << 13);
            indexBytes.limit((int)
                    (mode.equals("TRIANGLES")
                            ? MeshOptimizer.meshopt_encodeIndexBuffer(indexBytes, indices)
                            : MeshOptimizer.meshopt_encodeIndexSequence(indexBytes, indices)));
            return new GltfFile()
                    .primitive("'attributes': {'POSITION': 1}, 'indices': 2")
                    .compressedView(extension, layout("ATTRIBUTES", VERTICES, 8), 8 * VERTICES, vertexBytes)
                    .compressedView(extension, layout(mode, VERTICES, 2), 2 * VERTICES, indexBytes)
                    .accessor("'bufferView': 1, 'type': 'VEC4', 'componentType': 5123, 'count': " + VERTICES)
                    .accessor("'bufferView': 2, 'type': 'SCALAR', 'componentType': 5123, 'count': " + VERTICES);
        }
    }

    private static String layout(String mode, int count, int stride) {
        return "'mode': '" + mode + "', 'count': " + count + ", 'byteStride': " + stride;
    }
}
