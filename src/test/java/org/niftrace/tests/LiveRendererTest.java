package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Environments;
import org.niftrace.api.Geometry;
import org.niftrace.api.Hits;
import org.niftrace.api.PictureListener;
import org.niftrace.api.Rays;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.api.TrainingTime;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Refusals;
import org.niftrace.core.testing.Slow;
import org.niftrace.lsnif.PartReason;

/** Edits, cameras, pictures on the way, training times and ray queries of one renderer. */
class LiveRendererTest {
    private static final SceneObject FIGURE = SceneObject.of("figure", Interiors.FIGURE, Interiors.CLAY);
    private static final Scene SCENE = Pictures.underSky(Rgb.gray(0.5f), Pictures.camera(0, 2, 7, 40))
            .add(Instance.of(FIGURE, new Matrix4d().translation(-1, 0, 0)))
            .add(Pictures.cube(
                    Pictures.emitter(Rgb.gray(2)),
                    new Matrix4d().translation(1.5, 0, 0).scale(0.5)))
            .add(Pictures.quad(
                    Interiors.CLAY, new Matrix4d().translation(0, -1.2, 0).scale(4)))
            .build();

    @TempDir
    static Path cache;

    @Test
    @Slow
    void eachEditGivesThePictureOfANewRendererAndTrainsNothing() {
        Instance figure = SCENE.instances().get(0);
        List<Scene> edits = List.of(
                SCENE.withInstance(0, figure.withTransform(new Matrix4d().translation(0, 0.5, -1))),
                SCENE.withMaterials(material ->
                        material.toBuilder().roughness(0.1f).specular(1).build()),
                SCENE.toBuilder()
                        .add(figure.withTransform(new Matrix4d().translation(1, 1, -2)))
                        .build(),
                SCENE.toBuilder()
                        .add(new Light.Directional(new Vector3d(1, -1, 0), Rgb.gray(2)))
                        .environment(Environments.studio().withRotation(70))
                        .build(),
                SCENE.toBuilder()
                        .instances(List.of(figure))
                        .ground(new Ground(Ground.Kind.MATTE, -1))
                        .build(),
                SCENE.toBuilder().cameras(List.of()).build(),
                SCENE);
        RecordingListener listener = new RecordingListener();
        try (Renderer renderer = Pictures.renderer(SCENE, options().cache(null))) {
            for (Scene edit : edits) {
                renderer.update(edit, listener);

                Pictures.assertIdentical(
                        Pictures.render(edit, options(), Pictures.small(2)),
                        Pictures.render(renderer, Pictures.small(2)));
            }
            renderer.update(
                    SCENE.withMaterials(material ->
                            material.toBuilder().baseColor(Rgb.gray(0.1f)).build()),
                    listener);

            assertThat(renderer.neuralObjects()).isOne();
            assertThat(listener.tasks).isEmpty();
        }
    }

    @Test
    void whatLeavesTheSceneLeavesTheMemory() {
        try (Renderer renderer = Pictures.renderer(SCENE, Pictures.options(Geometry.EXACT))) {
            long whole = renderer.accelerationBytes();

            renderer.update(
                    SCENE.toBuilder().instances(SCENE.instances().subList(1, 3)).build());

            assertThat(renderer.accelerationBytes()).isLessThan(whole / 100);
        }
    }

    @Test
    void aFailedEditLeavesTheSceneAsItWas() {
        try (Renderer renderer = Pictures.renderer(SCENE, options())) {
            Image before = Pictures.render(renderer, Pictures.small(1));

            for (Instance bad : List.of(
                    Instance.of(FIGURE.withModel(cache.resolve("absent.nif"))),
                    Instance.of(FIGURE, new Matrix4d().translation(1e19, 0, 0)))) {
                assertThatThrownBy(() -> renderer.update(SCENE.withInstance(0, bad)))
                        .isInstanceOf(BadInputException.class);
                Pictures.assertIdentical(before, Pictures.render(renderer, Pictures.small(1)));
            }
        }
    }

    @Test
    void aRenderTakesItsOwnCamera() {
        Camera other = Pictures.camera(6, 1, -3, 30);
        try (Renderer renderer = Pictures.renderer(SCENE, options())) {
            Image own = Pictures.render(renderer, Pictures.small(2));

            Pictures.assertIdentical(
                    Pictures.render(SCENE.toBuilder().camera(other).build(), options(), Pictures.small(2)),
                    renderer.render(other, Pictures.small(2).build()).image());
            Pictures.assertIdentical(own, Pictures.render(renderer, Pictures.small(2)));
        }
    }

    @Test
    void aListenerSeesThePictureGrowAndChangesNothing() {
        List<Rendering> seen = new ArrayList<>();
        try (Renderer renderer = Pictures.renderer(SCENE, options())) {
            Rendering watched = renderer.render(Pictures.small(16).build(), (PictureListener) seen::add);

            Pictures.assertIdentical(Pictures.render(renderer, Pictures.small(16)), watched.image());
            assertThat(seen.get(0).samples()).isOne();
            assertThat(seen).noneMatch(Rendering::isComplete);
            assertThat(Pictures.mean(seen.get(0).image())).isCloseTo(Pictures.mean(watched.image()), within(0.03));
            assertThat(watched.rays()).isGreaterThan(32 * 32 * 16);
        }
    }

    @Test
    void aCancelledRenderLeavesTheRendererUsable() {
        try (Renderer renderer = Pictures.renderer(SCENE, options())) {
            Image before = Pictures.render(renderer, Pictures.small(1));
            PictureListener impatient = new PictureListener() {
                private boolean hasSeen;

                @Override
                public void picture(Rendering soFar) {
                    hasSeen = true;
                }

                @Override
                public boolean isCancelled() {
                    return hasSeen;
                }
            };

            assertThatThrownBy(() -> renderer.render(Pictures.small(1 << 20).build(), impatient))
                    .isInstanceOf(CancellationException.class);
            Pictures.assertIdentical(before, Pictures.render(renderer, Pictures.small(1)));
        }
    }

    @Test
    @Slow
    void backgroundTrainingStartsOnBvhsAndEndsAtThePlannedPicture() throws InterruptedException {
        try (Renderer renderer =
                Pictures.renderer(SCENE, options().cache(null).trainingTime(TrainingTime.BACKGROUND))) {
            assertThat(renderer.neuralObjects()).isZero();
            assertThat(renderer.plan().parts()).anyMatch(part -> part.reason() == PartReason.UNTRAINED);
            long onBvhs = renderer.accelerationBytes();
            while (renderer.trainingProgress().isPresent()) {
                Thread.sleep(20);
            }

            assertThat(renderer.hasNewModels()).isTrue();
            assertThat(Pictures.flip(
                            Pictures.render(SCENE, options(), Pictures.small(2)),
                            Pictures.render(renderer, Pictures.small(2))))
                    .isLessThan(0.01);
            assertThat(renderer.neuralObjects()).isOne();
            assertThat(renderer.accelerationBytes()).isLessThan(onBvhs / 2);
        }
    }

    @Test
    void withoutTrainingOnlyCachedModelsAreUsed(@TempDir Path empty) {
        Pictures.renderer(SCENE, options()).close();
        try (Renderer cached = Pictures.renderer(SCENE, options().trainingTime(TrainingTime.NEVER));
                Renderer bare = Pictures.renderer(SCENE, options().cache(empty).trainingTime(TrainingTime.NEVER))) {
            Path checkpoint = cache.resolve("untrained.checkpoint");
            bare.render(Pictures.small(1).checkpoint(checkpoint).build());

            assertThat(cached.neuralObjects()).isOne();
            assertThat(bare.neuralObjects()).isZero();
            assertThat(empty).isEmptyDirectory();
            Refusals.assertRefused(
                    () -> cached.render(Pictures.small(1).checkpoint(checkpoint).build()), "untrained");
        }
    }

    @Test
    void aMeshFromArraysBecomesABufferedImage() {
        Mesh triangle = Mesh.builder(new float[] {-1, 0, 0, 1, 0, 0, 0, 2, 0}, new int[] {0, 1, 2})
                .build();

        BufferedImage image = Renderer.renderOnce(
                        Scenes.of(triangle, Material.matte(new Rgb(0.9f, 0, 0))),
                        Pictures.small(16).build())
                .toBufferedImage();

        assertThat(image.getRGB(16, 20) & 0xFFFF).isZero();
        assertThat((image.getRGB(16, 20) >> 16) & 0xFF).isGreaterThan(100);
    }

    @Test
    void aMirrorShowsSplatsAsTheyAre() {
        Scene.Builder scene = Pictures.underSky(Rgb.gray(0.3f), Pictures.camera(4, 1, 7, 40))
                .add(Instance.of(SplatScenes.SPHERE))
                .add(Pictures.quad(
                        Pictures.MIRROR,
                        new Matrix4d()
                                .translation(0, 0, -2)
                                .rotateX(Math.PI / 2)
                                .scale(4)));
        try (Renderer renderer = Pictures.renderer(scene.build(), Pictures.options(Geometry.NEURAL))) {
            Pictures.assertIdentical(
                    Pictures.exact(scene, Pictures.small(2)), Pictures.render(renderer, Pictures.small(2)));
            assertThat(renderer.plan().parts()).anyMatch(part -> part.reason() == PartReason.MIRRORED);
        }
    }

    @Test
    void queriesGiveTheUsersOwnInstancesAndTrianglesFarFromTheOrigin() {
        // The planner takes the glowing first triangle out of the mesh.
        Mesh mesh = Mesh.builder(new float[] {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0}, new int[] {0, 1, 2, 1, 3, 2})
                .materialSlots(new int[] {0, 1})
                .build();
        SceneObject sign = SceneObject.of("sign", mesh, Pictures.emitter(Rgb.WHITE), Interiors.CLAY)
                .withRepresentation(Representation.NEURAL);
        double x = 5e6;
        Scene scene = Scene.builder()
                .add(Instance.of(sign, new Matrix4d().translation(x, 0, -4)))
                .add(Instance.of(sign, new Matrix4d().translation(x, 0, 0).scale(0.01)))
                .ground(new Ground(Ground.Kind.MATTE, -2))
                .build();
        Rays rays = Rays.limited(
                x + 0.009, 0.009, 1, 0, 0, -7, 99, x + 0.1, 0.1, 1, 0, 0, -1, 99, x + 0.1, 0.1, 1, 0, 0, -1, 4.9, x, 0,
                1, 0, -1, 0, 99);
        try (Renderer renderer = Pictures.renderer(scene, Pictures.options(Geometry.EXACT))) {
            Hits hits = renderer.closestHits(rays);
            Hits any = renderer.anyHits(rays);

            assertThat(IntStream.range(0, 4).map(hits::instance)).containsExactly(1, 0, -1, 2);
            assertThat(IntStream.range(0, 3).map(hits::triangle)).containsExactly(1, 0, -1);
            assertThat(IntStream.range(0, 4).mapToDouble(hits::distance).toArray())
                    .containsExactly(new double[] {1, 5, Double.POSITIVE_INFINITY, 2}, within(1e-4));
            assertThat(hits.normal(0).z).isCloseTo(1, within(1e-6f));
            assertThat(hits.material(0)).contains(Interiors.CLAY);
            assertThat(IntStream.range(0, 4).mapToObj(any::isHit)).containsExactly(true, true, false, true);
        }
    }

    @Test
    void modelsAnswerQueriesAsTheTrianglesDo() {
        Rays rays = Rays.throughPixels(SCENE.camera().orElseThrow(), 64, 64);
        try (Renderer neural = Pictures.renderer(SCENE, options());
                Renderer exact = Pictures.renderer(SCENE, Pictures.options(Geometry.EXACT))) {
            Hits found = neural.closestHits(rays);
            Hits truth = exact.closestHits(rays);

            assertThat(IntStream.range(0, rays.count()).filter(found::isNeural).count())
                    .isGreaterThan(300);
            assertThat(IntStream.range(0, rays.count())
                            .filter(ray -> found.instance(ray) != truth.instance(ray)
                                    || Math.abs(found.distance(ray) - truth.distance(ray)) > 0.1)
                            .count())
                    .isLessThan(20);
        }
    }

    @Test
    void tilesMayBeRegroupedAndQueriedFarFromTheCamera() {
        Instance floor = Pictures.quad(Interiors.CLAY, new Matrix4d());
        Instance box = Pictures.cube(Pictures.emitter(Rgb.WHITE), new Matrix4d().scale(0.3));
        Function<List<List<Instance>>, Scene> world =
                tiles -> Pictures.underSky(Rgb.gray(0.5f), Pictures.camera(0, 4, 7, 40))
                        .tiling(Tiling.endless(2, 2, tiles))
                        .build();
        Scene regrouped = world.apply(List.of(List.of(floor), List.of(box, floor)));
        RecordingListener listener = new RecordingListener();
        try (Renderer renderer =
                Pictures.renderer(world.apply(List.of(List.of(floor, box), List.of(floor))), options())) {
            Pictures.render(renderer, Pictures.small(1));
            renderer.update(regrouped);
            Hits far = renderer.closestHits(Rays.of(5000.8, 3, 0.8, 0, -1, 0), 0, listener);

            assertThat(far.distance(0)).isCloseTo(3, within(1e-4f));
            assertThat(listener.warnings).isEmpty();
            Pictures.assertIdentical(
                    Pictures.render(regrouped, options(), Pictures.small(1)),
                    Pictures.render(renderer, Pictures.small(1)));
            renderer.closestHits(Rays.of(0, 3, 0, 0, -1, 0, 5000, 3, 0, 0, -1, 0), 0, listener);
            assertThat(listener.warnings).singleElement().asString().contains("far distance");
        }
    }

    @Test
    void trainingEndsWhenNoRayNeedsItsModel() {
        Scene splats = Pictures.sceneOf(SplatScenes.SPHERE);
        Scene standing =
                splats.toBuilder().ground(new Ground(Ground.Kind.MATTE, -2)).build();
        try (Renderer renderer =
                Pictures.renderer(standing, options().cache(null).trainingTime(TrainingTime.BACKGROUND))) {
            renderer.update(splats);

            assertThat(renderer.trainingProgress()).isEmpty();
            assertThat(renderer.hasNewModels()).isFalse();
        }
    }

    private RendererOptions.Builder options() {
        return Pictures.options(Geometry.NEURAL).cache(cache);
    }
}
