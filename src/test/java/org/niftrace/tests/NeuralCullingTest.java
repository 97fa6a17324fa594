package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Aov;
import org.niftrace.api.Culling;
import org.niftrace.api.CullingReport;
import org.niftrace.api.Geometry;
import org.niftrace.api.PvsNetwork;
import org.niftrace.api.PvsTrainingOptions;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.visibility.internal.network.FroxelNetwork;
import org.niftrace.visibility.internal.network.Layers;
import org.niftrace.visibility.internal.network.NetworkFile;
import org.niftrace.visibility.internal.network.NetworkShape;

@Slow
class NeuralCullingTest {
    private static final String TINY = "--froxels 32 --interleave 4 --scenes 3 --viewpoints 4 --steps 3";

    /** Balls in rows behind a wall with a gap, which the camera passes in the frames 0 to 8. */
    private static final Scene YARD = yard();

    @TempDir
    Path folder;

    @Test
    void theBuiltInNetworkCullsWhatIsHiddenAndLittleElse() {
        RendererOptions options = neural().build();

        CullingReport report = CullingReport.measure(
                YARD,
                options,
                RenderSettings.builder().size(128, 128).build(),
                1,
                100,
                (frame, picture) -> {},
                ProgressListener.NONE);

        assertThat(report.falseNegativeRate()).isLessThan(0.01);
        assertThat(report.pixelErrorRate()).isLessThan(0.003);
        assertThat(report.hiddenCulledShare()).isGreaterThan(0.5);
        assertThat(report.culledShare()).isGreaterThan(0.5);
    }

    @Test
    void aFrameLooksAsWithoutItWhateverWasRenderedBefore() {
        Rendering plain = Pictures.rendering(
                YARD, Pictures.options(Geometry.EXACT), Pictures.small(2).frame(5));
        Rendering alone = Pictures.rendering(YARD, neural(), Pictures.small(2).frame(5));
        try (Renderer renderer = Pictures.renderer(YARD, neural().threads(1))) {
            renderer.render(Pictures.small(1).frame(8).build());

            Pictures.assertIdentical(
                    alone.image(), Pictures.render(renderer, Pictures.small(2).frame(5)));
        }
        assertThat(Pictures.flip(plain.image(), alone.image())).isLessThan(0.001);
    }

    @Test
    void whatTheNetworkDropsIsNotDrawn() {
        Layers layers = new Layers(new NetworkShape(32, 4, true));
        float[] blind = new float[layers.filters.parameterCount()];
        blind[layers.filters.all().get(layers.filters.all().size() - 1).biasOffset()] = -1;
        OutputFiles.write(
                folder.resolve("blind.npv"), stream -> NetworkFile.write(new FroxelNetwork(layers, blind), stream));

        Function<RendererOptions.Builder, Float> instanceAtTheLeft =
                options -> Pictures.rendering(YARD, options, Pictures.small(1).aovs(Set.of(Aov.INSTANCE)))
                        .layer(Aov.INSTANCE)
                        .get(4, 14, 0);

        assertThat(instanceAtTheLeft.apply(neural())).as("the wall").isEqualTo(1);
        assertThat(instanceAtTheLeft.apply(neural().pvsNetwork(folder.resolve("blind.npv"))))
                .isNotEqualTo(1);
    }

    @Test
    void aCameraThatNoCellHoldsFallsBackWithOneWarning() {
        Scene panorama = YARD.toBuilder()
                .camera(Camera.equirectangular(new Vector3d(0, 1, 0), new Vector3d(0, 1, -1), new Vector3d(0, 1, 0)))
                .build();
        RecordingListener listener = new RecordingListener();
        try (Renderer renderer = Pictures.renderer(panorama, neural())) {
            renderer.render(Pictures.small(1).build(), listener);

            Pictures.assertIdentical(
                    Pictures.exact(panorama.toBuilder(), Pictures.small(1)),
                    renderer.render(Pictures.small(1).build(), listener).image());
        }
        assertThat(listener.warnings).singleElement().asString().contains("so occlusion culling is used");
    }

    @Test
    void aTrainingThatIsStoppedResumesToTheSameNetwork() throws IOException {
        PvsTrainingOptions.Builder options = PvsTrainingOptions.builder()
                .froxels(16)
                .interleave(2)
                .scenes(2)
                .viewpoints(4)
                .steps(53);
        PvsNetwork.train(options.build(), ProgressListener.NONE).save(folder.resolve("whole.npv"));
        options.checkpoint(folder.resolve("new/checkpoint")).threads(1);
        RecordingListener stopper = new RecordingListener() {
            @Override
            public boolean isCancelled() {
                return Files.exists(folder.resolve("new/checkpoint/optimizer.npt"));
            }
        };
        assertThatThrownBy(() -> PvsNetwork.train(options.build(), stopper)).isInstanceOf(CancellationException.class);

        PvsNetwork.train(options.build(), ProgressListener.NONE).save(folder.resolve("resumed.npv"));

        assertThat(folder.resolve("resumed.npv")).hasSameBinaryContentAs(folder.resolve("whole.npv"));
        assertRefused(
                () -> PvsNetwork.train(options.seed(1).build(), ProgressListener.NONE),
                "was made with 16 froxels, 4 viewpoints and seed 0");
    }

    @Test
    void theCommandsTrainDescribeAndMeasureANetwork() throws IOException {
        Path network = train("own.npv", "--seed 1");
        Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());
        Path report = folder.resolve("report.json");

        assertThat(Files.mismatch(network, train("other.npv", "--seed 2"))).isPositive();
        assertThat(Niftrace.run("info", network).succeeded().out()).contains("32 froxels a side in blocks of 4");
        Niftrace.runIn(
                        folder,
                        "pvs eval @/cube.obj --pvs-network @/own.npv --steps 2 --viewpoints 3 --size 16x16 --report @/report.json")
                .succeeded();
        assertThat(report)
                .content()
                .contains("\"neural\"", "\"cells\" : 2", "\"frames\" : 8", "predictionSeconds", "samplingSeconds");

        byte[] bytes = Files.readAllBytes(network);
        bytes[bytes.length / 2] ^= 1;
        assertThat(Niftrace.run("info", Files.write(network, bytes)).err())
                .contains("own.npv: the network is cut off or corrupt");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "pvs train -o @/n.npv --froxels 100 | the froxels must be a power of two",
                "pvs train -o @/n.npv --froxels 64 --interleave 16 | needs at least 128 froxels",
                "pvs train -o @/n.npv --alpha 0 | alpha must be above 0",
                "pvs train -o @/n.npv --checkpoint @/cube.obj | is a folder",
                "render @/cube.obj -o @/p.png --cell-radius 0 | the cell radius must be",
                "render @/cube.obj -o @/p.png --culling none --cell-radius 1 | is for --culling neural, not none",
                "render @/cube.obj -o @/p.png --pvs-network @/cube.obj | this is not a visibility network",
                "pvs eval @/cube.obj --culling neural --size 64x8 | needs a perspective camera",
            })
    void badUsageIsNamed(String command, String problem) throws IOException {
        Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());

        assertThat(Niftrace.runIn(folder, command).refusal()).contains(problem);
    }

    private Path train(String name, String options) {
        Niftrace.runIn(folder, "pvs train -o @/" + name + " " + TINY + " " + options)
                .succeeded();
        return folder.resolve(name);
    }

    private static RendererOptions.Builder neural() {
        return Pictures.options(Geometry.EXACT).culling(Culling.NEURAL);
    }

    private static Scene yard() {
        Scene.Builder scene = Pictures.underSky(
                        Rgb.WHITE,
                        Camera.animated(Track.sampled(
                                0,
                                8,
                                frame -> Camera.perspective(
                                        new Vector3d(0.1 * frame, 1.6, 0), new Vector3d(0, 1.5, -9), 60))))
                .add(Pictures.quad(Material.DEFAULT, new Matrix4d().scale(60)));
        for (int side = -1; side <= 1; side += 2) {
            scene.add(Pictures.cube(
                    Material.DEFAULT, new Matrix4d().translate(11 * side, 2, -6).scale(10, 2, 0.2)));
        }
        SceneObject ball = SceneObject.of("ball", TestMeshes.sphere(16, 0.1f).build(), Material.DEFAULT);
        for (int place = 0; place < 90; place++) {
            int row = place / 9;
            scene.add(Instance.of(ball, new Matrix4d().translate(3.0 * (place % 9) - 12, 1, -10 - 3.0 * row)));
        }
        return scene.build();
    }
}
