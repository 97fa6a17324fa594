package org.niftrace.scenes.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.formats.internal.gltf.GltfReader;

/** Reads Khronos's sample models. */
class SampleModelsTest {
    private static List<Path> samples() throws IOException {
        try (Stream<Path> files = Files.walk(SharedData.require("data/gltf"))) {
            return files.filter(file -> InputFiles.extension(file).matches("gltf|glb"))
                    .sorted()
                    .toList();
        }
    }

    @Test
    void everySampleLoadsWithAllItsTextures() throws IOException {
        RecordingListener listener = new RecordingListener();
        assertThat(samples())
                .isNotEmpty()
                .allSatisfy(file -> assertThat(SceneLoader.load(file, listener).placedTriangles())
                        .isPositive());
        assertThat(listener.warnings).doesNotHaveDuplicates().noneMatch(warning -> warning.contains("left out"));
        assertThat(listener.warnings)
                .filteredOn(warning -> warning.contains("not supported"))
                .allMatch(warning -> warning.endsWith("animations") || warning.contains("KHR_texture_basisu"));
    }

    @Test
    void chessPiecesShareObjectsByKindAndColour() {
        Scene chess = read("OpenChessSet/OpenChessSet.gltf");

        // A pawn is a body and a top.
        assertThat(chess.instances()).hasSize(1 + 32 + 16);
        assertThat(chess.objects())
                .hasSize(1 + 2 * 7)
                .extracting(SceneObject::name)
                .contains("King_B", "King_W");
        assertThat(chess.objects().stream().map(SceneObject::mesh).distinct()).hasSize(1 + 7);
    }

    @Test
    void dracoGivesTheSameSurface() {
        Mesh plain = read("WaterBottle/WaterBottle.gltf").objects().get(0).mesh();
        Mesh compressed =
                read("WaterBottle/WaterBottle-Draco.gltf").objects().get(0).mesh();

        assertThat(compressed.triangleCount()).isCloseTo(plain.triangleCount(), withinPercentage(1));
        for (int vertex = 0; vertex < compressed.vertexCount(); vertex += 50) {
            float[] wanted = attributes(compressed, vertex);
            assertThat(IntStream.range(0, plain.vertexCount()).mapToObj(other -> attributes(plain, other)))
                    .anyMatch(found -> IntStream.range(0, found.length)
                            .allMatch(index -> Math.abs(found[index] - wanted[index]) < 0.02));
        }
    }

    private static float[] attributes(Mesh mesh, int vertex) {
        return new float[] {
            10 * mesh.position(vertex, 0),
            10 * mesh.position(vertex, 1),
            mesh.normal(vertex, 2),
            mesh.textureCoordinate(0, vertex, 1),
            mesh.tangent(vertex, 3)
        };
    }

    private static Scene read(String name) {
        return GltfReader.read(SharedData.require("data/gltf/" + name), ProgressListener.NONE);
    }
}
