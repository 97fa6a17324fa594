package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Aov;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Geometry;
import org.niftrace.api.Model;
import org.niftrace.api.Primary;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.tests.quality.QualityScene;

/** Models that camera rays meet, and scenes without the triangles that those stand for. */
@Slow
class MeshlessTest {
    private static final SceneObject BALL = SceneObject.of(
                    "ball", TestMeshes.sphere(40, 0.25f).smoothNormals().build(), Material.matte(Rgb.gray(0.5f)))
            .withRepresentation(Representation.NEURAL);

    @TempDir
    static Path cache;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"1e-4, JAVA", "1e-4, TRACED", "1, TRACED", "1e4, JAVA", "1e4, TRACED"})
    void aModelDoesNotShadowItselfAtAnyScale(double scale, Primary primary) {
        Scene scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, scale, 5 * scale, 12))
                .add(Instance.of(BALL, new Matrix4d().scale(scale)))
                .build();
        assertThat(Pictures.mean(scene, neural().primary(primary), Pictures.small(32)))
                .isCloseTo(
                        Pictures.mean(scene, Pictures.options(Geometry.EXACT), Pictures.small(32)),
                        withinPercentage(1));
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "TWO_MATERIALS",
                "COLOR_TEXTURE",
                "REPLACED_BY_TEXTURE",
                "SOLID_GLASS",
                "THIN_GLASS",
                "EMISSION_TEXTURE"
            })
    void aSceneWithoutMeshesLooksAsItsSourceDoesWithTracedRays(QualityScene source) {
        Scene scene = Scenes.load(convert(source.build(), false));
        RecordingListener listener = new RecordingListener();
        try (Renderer renderer =
                Pictures.renderer(scene, RendererOptions.builder().cache(null), listener)) {
            assertThat(renderer.primary()).isEqualTo(Primary.TRACED);
            assertThat(listener.tasks).noneMatch(task -> task.startsWith("Training"));
            Image expected = Pictures.render(source.build(), neural().primary(Primary.TRACED), Pictures.small(8));
            assertThat(Pictures.flip(expected, Pictures.render(renderer, Pictures.small(8))))
                    .isLessThan(0.002);
        }
        assertThat(scene.placedTriangles()).isLessThan(source.build().placedTriangles());
    }

    @ParameterizedTest
    @EnumSource(names = {"REPLACED_BY_TEXTURE", "SOLID_GLASS"})
    void aMaterialThatNeedsAModelOfItsOwnHasItAfterConverting(QualityScene source) {
        RecordingListener listener = new RecordingListener();
        Pictures.renderer(
                        Scenes.load(convert(source.build(), true)),
                        RendererOptions.builder().cache(null),
                        listener)
                .close();
        assertThat(listener.tasks).noneMatch(task -> task.startsWith("Training"));
    }

    @Test
    void aModelFileRendersByItselfAndSaysWhatNeedsTriangles() {
        Path file = folder.resolve("ball.nif");
        Model.train(BALL, Pictures.QUICK).save(file);
        Scene scene = Scenes.load(file);
        Rendering rendering =
                Pictures.rendering(scene, neural(), Pictures.small(4).aovs(Set.of(Aov.ALPHA, Aov.ALBEDO)));

        double covered = Pictures.mean(rendering.layer(Aov.ALPHA));
        assertThat(covered).isBetween(0.1, 0.7);
        assertThat(Pictures.mean(rendering.layer(Aov.ALBEDO)) / covered).isCloseTo(0.5, within(0.02));
        for (RendererOptions.Builder options :
                List.of(neural().primary(Primary.JAVA), neural().geometry(Geometry.EXACT))) {
            assertRefused(() -> Pictures.renderer(scene, options), "ball.nif is only a model");
        }
        Instance glass = scene.instances()
                .get(0)
                .withMaterial(Material.builder().transmission(1).build());
        assertThatThrownBy(() -> Renderer.create(Scene.builder().add(glass).build()))
                .hasMessageContaining("--glass");
    }

    @Test
    void aModelsPictureShowsItsVoxelsAroundItsSurface() {
        Path model = folder.resolve("ball.nif");
        Model.train(BALL, Pictures.QUICK).save(model);
        Niftrace.run("info", model, "--picture", folder.resolve("ball.pfm")).succeeded();
        Image picture = Image.load(folder.resolve("ball.pfm"));

        int side = picture.width() / 2;
        float[] pixels = picture.toArray();
        long[] covered = IntStream.range(0, 4)
                .mapToLong(panel -> IntStream.range(0, side * side)
                        .map(pixel ->
                                3 * ((panel / 2 * side + pixel / side) * 2 * side + panel % 2 * side + pixel % side))
                        .filter(start ->
                                Math.abs(pixels[start] - pixels[0]) + Math.abs(pixels[start + 1] - pixels[0]) > 1e-4)
                        .count())
                .toArray();
        assertThat(covered[2])
                .isGreaterThan(side * side / 10)
                .isCloseTo(covered[1], withinPercentage(1))
                .isCloseTo(covered[3], withinPercentage(1));
        assertThat((double) covered[0] / covered[2]).isBetween(1.05, 1.6);
        assertThat(pixels[3 * ((side + side / 2) * 2 * side + side / 2)]).isCloseTo(0.5f, within(0.03f));
    }

    private Path convert(Scene scene, boolean meshes) {
        ConversionOptions.Builder options = ConversionOptions.builder()
                .neuralThreshold(100)
                .training(Pictures.QUICK)
                .cache(cache);
        return Pictures.convert(scene, folder, options.meshes(meshes)).sceneFile();
    }

    private static RendererOptions.Builder neural() {
        return Pictures.options(Geometry.NEURAL).neuralThreshold(100).cache(cache);
    }
}
