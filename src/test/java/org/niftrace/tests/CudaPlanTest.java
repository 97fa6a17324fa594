package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Model;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.scenes.internal.demo.Canyon;
import org.niftrace.scenes.internal.paging.MeshPager;
import org.niftrace.scenes.internal.paging.PagingLimits;

/** The CUDA back end traces a plan's surface models and exact triangles as the CPU does. */
@OnGpu
@Slow
class CudaPlanTest {
    @TempDir
    static Path cache;

    @ParameterizedTest
    @EnumSource(names = {"JAVA", "TRACED"})
    void aRoomOfSeveralParts(Primary primary) {
        assertAlike(Interiors.inRoom(Interiors.room()).build(), primary);
    }

    @ParameterizedTest
    @EnumSource(names = {"JAVA", "TRACED"})
    void copiesThatShareAModel(Primary primary) {
        assertAlike(Interiors.furnished(Interiors.furniture()).build(), primary);
    }

    @Test
    void aScanWithAHole() {
        assertAlike(
                Interiors.cave(Interiors.shell(point -> point.y < 0.95f), new Matrix4d())
                        .build(),
                Primary.JAVA);
    }

    @Test
    void aCutThroughAPagedMesh() {
        MeshPager pager = new MeshPager(cache, new PagingLimits(1 << 15, 128, 20_000), ProgressListener.NONE);
        assertAlike(Canyon.build(100_000, pager), Primary.JAVA);
    }

    /** One launch then runs the code of every width. */
    @Test
    void modelsOfAllWidthsInOneScene() {
        SceneObject ball = SceneObject.of("ball", TestMeshes.sphere(12, 0.1f).build(), Interiors.CLAY);
        Scene.Builder scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 6, 45));
        int[] widths = {32, 64, 128, 256};
        for (int number = 0; number < widths.length; number++) {
            TrainingSettings settings = TrainingSettings.builder(Preset.DEFAULT)
                    .voxels(4)
                    .hashBits(9)
                    .steps(60)
                    .batch(256)
                    .width(widths[number])
                    .build();
            Path file = cache.resolve(widths[number] + ".nif");
            Model.train(ball, settings, Backend.CPU, 1, ProgressListener.NONE).save(file);
            scene.add(Instance.of(
                    ball.withModel(file), new Matrix4d().translation(number % 2 * 2 - 1, (number & 2) - 1, 0)));
        }

        assertAlike(scene.build(), Primary.TRACED);
    }

    private static void assertAlike(Scene scene, Primary primary) {
        RenderSettings.Builder settings =
                RenderSettings.builder().size(16, 12).samples(4).bounces(3);
        RendererOptions.Builder options = RendererOptions.builder().cache(cache).primary(primary);
        float[] onCpu = Pictures.pixels(scene, options.backend(Backend.CPU), settings);
        float[] onGpu = Pictures.pixels(scene, options.backend(Backend.CUDA), settings);
        double brightness = IntStream.range(0, onCpu.length)
                .mapToDouble(index -> onCpu[index])
                .sum();
        double difference = IntStream.range(0, onCpu.length)
                .mapToDouble(index -> Math.abs(onCpu[index] - onGpu[index]))
                .sum();
        assertThat(brightness).isGreaterThan(10);
        assertThat(difference).isLessThan(0.01 * brightness);
    }
}
