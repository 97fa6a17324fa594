package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.TrainingSettings;

/** What tiled worlds promise. {@link CudaTilingTest} holds the GPU to the same. */
@Slow
class TilingTest {
    private static final SceneObject BALL =
            SceneObject.of("ball", TestMeshes.sphere(8, 0.1f).build(), Material.matte(new Rgb(0.8f, 0.3f, 0.2f)));
    private static final TrainingSettings BRIEF = Pictures.training(4, 10, 150, 512);

    @TempDir
    static Path cache;

    Backend backend() {
        return Backend.CPU;
    }

    @ParameterizedTest
    @CsvSource({"EXACT, JAVA, 9, 8", "NEURAL, JAVA, 9, 8", "NEURAL, TRACED, 4, 9", "EXACT, TRACED, 1, 1"})
    void tilesLookAsTheirInstancesWould(Geometry geometry, Primary primary, int columns, int rows) {
        Tiling tiling = tiling(Material.DEFAULT).withCount(columns, rows);
        Scene.Builder stage = Pictures.underSky(Rgb.gray(0.3f), Pictures.camera(-5, 4, 19, 50))
                .add(new Light.Directional(new Vector3d(3, -1, 1), Rgb.gray(3)));
        RenderSettings.Builder settings = Pictures.small(2).size(48, 32);
        Image tiled =
                Pictures.render(stage.tiling(tiling).build(), options(geometry).primary(primary), settings);
        Image flat = Pictures.render(flattened(stage.build()), options(geometry).primary(primary), settings);
        assertThat(Pictures.flip(flat, tiled)).isLessThan(0.004);
    }

    @Test
    void tilesEmitWhetherTheirLightsAreSampledOrNot() {
        Material emissive = Material.builder().emission(Rgb.gray(3)).build();
        Scene scene = Scene.builder()
                .camera(Pictures.camera(0, 9, 1, 90))
                .tiling(tiling(emissive).withCount(7, 7))
                .build();
        RenderSettings.Builder settings = Pictures.small(32).bounces(1);
        double seen =
                Pictures.mean(scene, options(Geometry.EXACT), Pictures.small(32).bounces(0));
        assertThat(Pictures.mean(scene, options(Geometry.EXACT), settings) - seen)
                .isCloseTo(
                        Pictures.mean(flattened(scene), options(Geometry.EXACT), settings) - seen, withinPercentage(5));
    }

    @Test
    void theFarDistanceEndsTheWorldForEveryRayAndFollowsTheCamera() {
        Instance ground = Pictures.quad(Material.matte(Rgb.BLACK), new Matrix4d().scale(0.5));
        for (Primary primary : List.of(Primary.JAVA, Primary.TRACED)) {
            Scene scene = Pictures.underSky(
                            Rgb.WHITE,
                            Camera.orthographic(
                                    new Vector3d(3e7, 5, -7e6), new Vector3d(3e7, 0, -7e6), new Vector3d(0, 0, 1), 32))
                    .tiling(Tiling.endless(1, 1, List.of(List.of(ground))).withFar(10))
                    .build();
            // 317 integer lattice points lie within a circle of radius 10.
            assertThat(32
                            * 32
                            * (1 - Pictures.mean(scene, options(Geometry.EXACT).primary(primary), Pictures.small(4))))
                    .isCloseTo(317, within(0.01));
        }
    }

    @Test
    void anEndlessWorldIsALargeOneWithoutItsEdge() {
        Scene.Builder scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(1, 3, 9, 60));
        Tiling tiling = tiling(Material.DEFAULT).withFar(40);
        Function<Tiling, float[]> pixels =
                tiles -> Pictures.pixels(scene.tiling(tiles).build(), options(Geometry.NEURAL), Pictures.small(1));
        float[] endless = pixels.apply(tiling);

        assertThat(pixels.apply(tiling.withCount(101, 1_000_001))).isEqualTo(endless);
        assertThat(pixels.apply(tiling.withSeed(1))).isNotEqualTo(endless);
    }

    private RendererOptions.Builder options(Geometry geometry) {
        return Pictures.options(geometry)
                .neuralThreshold(100)
                .training(BRIEF)
                .cache(cache)
                .backend(backend())
                .primary(Primary.JAVA);
    }

    /** One kind's ball hangs over the tile after the next, and another kind is empty. */
    private static Tiling tiling(Material ofBoxes) {
        Instance floor = Pictures.quad(Material.DEFAULT, new Matrix4d().scale(1.5, 1, 2));
        return Tiling.endless(
                3,
                4,
                List.of(
                        List.of(floor, Instance.of(BALL, new Matrix4d().translate(0, 1, 0))),
                        List.of(
                                floor,
                                Instance.of(
                                        BALL, new Matrix4d().translate(5, 3, -1).scale(0.7))),
                        List.of(
                                floor,
                                Pictures.cube(
                                        ofBoxes,
                                        new Matrix4d().translate(0.5, 0.8, 1).scale(0.6))),
                        List.of()));
    }

    private static Scene flattened(Scene scene) {
        Tiling tiling = scene.tiling().orElseThrow();
        Scene.Builder flat = scene.toBuilder().tiling(null);
        for (int place = 0; place < tiling.countX() * tiling.countZ(); place++) {
            int column = place % tiling.countX();
            int row = place / tiling.countX();
            for (Instance instance :
                    tiling.tiles().get(tiling.kindAt(column - tiling.countX() / 2, row - tiling.countZ() / 2))) {
                Matrix4d moved = new Matrix4d()
                        .translate(
                                (column - (tiling.countX() - 1) / 2.0) * tiling.sizeX(),
                                0,
                                (row - (tiling.countZ() - 1) / 2.0) * tiling.sizeZ());
                flat.add(Instance.of(instance.object(), moved.mul(instance.transform())));
            }
        }
        return flat.build();
    }
}
