package org.niftrace.scenes.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.Slow;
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
    @Slow
    void everySampleLoadsWithAllItsTextures() throws IOException {
        RecordingListener listener = new RecordingListener();
        assertThat(samples())
                .isNotEmpty()
                .allSatisfy(file -> assertThat(SceneLoader.load(file, listener).placedTriangles())
                        .isPositive());
        assertThat(listener.warnings).doesNotHaveDuplicates().noneMatch(warning -> warning.contains("left out"));
        assertThat(listener.warnings).noneMatch(warning -> warning.contains("not supported"));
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

    /** The mean and the maxima of the triangles' corners, worked out from the specification's formulas by a separate program. */
    @ParameterizedTest
    @CsvSource({
        "InterpolationTest, Step Scale, 15, 0.0000, 0.0000, 0.0000, 0.5000, 0.5000, 0.5000",
        "InterpolationTest, Linear Scale, 15, -3.2963, 0.0000, 0.0001, -2.5691, 0.7273, 0.7273",
        "InterpolationTest, CubicSpline Scale, 15, 3.3401, 0.0000, 0.0089, 4.0561, 0.7160, 0.7249",
        "InterpolationTest, Step Rotation, 15, 0.0000, 3.3564, 0.0000, 1.4142, 4.7706, 1.0000",
        "InterpolationTest, CubicSpline Rotation, 15, 3.3351, 3.3564, 0.0000, 4.6732, 4.6946, 1.0000",
        "InterpolationTest, Linear Rotation, 15, -3.3114, 3.3564, 0.0000, -1.9864, 4.6815, 1.0000",
        "InterpolationTest, Step Translation, 15, 0.0000, 10.0000, 0.0000, 1.0000, 11.0000, 1.0000",
        "InterpolationTest, CubicSpline Translation, 15, 3.3052, 8.0000, 0.0000, 4.3052, 9.0000, 1.0000",
        "InterpolationTest, Linear Translation, 15, -3.2976, 8.0000, 0.0000, -2.2976, 9.0000, 1.0000",
        "CesiumMan, 0, 7, -0.0224, 1.0312, 0.0252, 0.1888, 1.5200, 0.2064",
        "CesiumMan, 0, 30, -0.0301, 1.0240, 0.0406, 0.1907, 1.4940, 0.2300",
        "MorphStressTest, Individuals, 22, 0.0000, 0.2572, 0.0000, 2.0000, 0.6397, 0.5000",
        "MorphStressTest, TheWave, 22, 0.0000, 0.4819, 0.0000, 2.0000, 1.4936, 0.5000",
        "MorphStressTest, Pulse, 22, 0.0000, 0.3978, 0.0000, 2.0000, 1.5000, 0.5000",
    })
    void animationsMoveAsSpecified(
            String name,
            String animation,
            int frame,
            double x,
            double y,
            double z,
            double maxX,
            double maxY,
            double maxZ) {
        Path file = SharedData.require("data/gltf/" + name + "/" + name + ".gltf");
        Instance moved =
                GltfReader.read(file, LoadOptions.DEFAULT.withAnimation(animation), ProgressListener.NONE)
                        .instances()
                        .stream()
                        .filter(Instance::isAnimated)
                        .findFirst()
                        .orElseThrow()
                        .at(frame);

        Mesh mesh = moved.object().mesh();
        Vector3d mean = new Vector3d();
        Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
        for (int corner = 0; corner < 3 * mesh.triangleCount(); corner++) {
            Vector3d point = moved.transform()
                    .transformPosition(
                            new Vector3d(mesh.position(mesh.vertex(corner / 3, corner % 3), new Vector3f())));
            mean.fma(1.0 / (3 * mesh.triangleCount()), point);
            max.max(point);
        }
        assertThat(new double[] {mean.x, mean.y, mean.z, max.x, max.y, max.z})
                .containsExactly(new double[] {x, y, z, maxX, maxY, maxZ}, within(2e-4));
    }
}
