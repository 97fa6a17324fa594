package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Culling;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.ScenePart;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.PartReason;
import org.niftrace.scenes.internal.mesh.MeshParts;
import org.niftrace.tests.quality.QualityScene;

/** Models, culling and denoising all give the exact picture, within a stated error. */
class DefaultPictureTest {

    private static final double FLIP = 0.02;

    /** A mirror shows the models themselves. */
    private static final double MIRROR_FLIP = 0.04;

    private static final RenderSettings SETTINGS =
            RenderSettings.builder().size(48, 32).samples(32).build();

    @TempDir
    static Path cache;

    @ParameterizedTest(name = "fronts inwards: {0}")
    @ValueSource(booleans = {true, false})
    void aSealedRoomUnderABrightSunStaysDark(boolean inwards) {
        Scene scene = Interiors.cave(inwards ? Interiors.shell(point -> true) : Interiors.FIGURE, new Matrix4d())
                .build();
        try (Renderer renderer = Pictures.renderer(scene, options(Geometry.NEURAL))) {
            assertThat(renderer.render(SETTINGS).image().toArray()).containsOnly(0);
            assertThat(renderer.plan().neuralTriangleShare()).isEqualTo(1);
        }
    }

    @ParameterizedTest(name = "at a scale of {0}")
    @ValueSource(doubles = {1e-3, 2e4})
    void aScannedRoomIsLitOnlyThroughItsHole(double scale) {
        Matrix4d transform = new Matrix4d().scale(scale).translate(7, -3, 2).rotateY(scale);
        assertMatchesExact(Interiors.cave(Interiors.shell(point -> point.y < 0.95f), transform), 0.85);
    }

    @Test
    void noLightGetsInWhereAFloorMeetsAScannedWall() {
        Scene scene = Interiors.cave(Interiors.shell(point -> true), new Matrix4d())
                .add(Pictures.quad(
                        Interiors.CLAY, new Matrix4d().translate(0, -0.3, 0).scale(3)))
                .build();
        assertThat(Pictures.pixels(
                        scene, options(Geometry.NEURAL), SETTINGS.toBuilder().samples(128)))
                .containsOnly(0);
    }

    @Test
    void hardlyAnyLightGetsInAroundAPatchOfTurnedTriangles() {
        Mesh turned = Interiors.shell(point -> point.y > 0.7f);
        Mesh rest = MeshParts.select(
                        Interiors.FIGURE,
                        TriangleSets.toBits(IntStream.range(0, Interiors.FIGURE.triangleCount())
                                .filter(triangle ->
                                        Interiors.FIGURE.position(Interiors.FIGURE.vertex(triangle, 0), 1) <= 0.7f)
                                .toArray()))
                .orElseThrow();
        Mesh both = Scenes.group(
                        "both",
                        List.of(
                                Pictures.place(turned, Interiors.CLAY, new Matrix4d()),
                                Pictures.place(rest, Interiors.CLAY, new Matrix4d())))
                .mesh();
        try (Renderer renderer =
                Pictures.renderer(Interiors.cave(both, new Matrix4d()).build(), options(Geometry.NEURAL))) {
            assertThat(renderer.plan().parts())
                    .extracting(ScenePart::reason)
                    .containsExactly(PartReason.SURFACE, PartReason.EDGES);
            // A ray may slip between the grid and the triangles that fill its hole, but only one in thousands does.
            assertThat(Pictures.mean(renderer.render(SETTINGS).image())).isLessThan(0.001);
        }
    }

    @Test
    void aRoomWithAWindow() {
        assertMatchesExact(Interiors.inRoom(Interiors.room()), 0.99);
    }

    @Test
    void aFigureWithItsGround() {
        assertMatchesExact(Interiors.figureWith(Interiors.ground(50)), 0.99);
    }

    @Test
    void aStrayTriangleFarAway() {
        Mesh stray = Mesh.builder(new float[] {0, 0, 0, 0.03f, 0, 0, 0, 0.03f, 0}, new int[] {0, 1, 2})
                .build();
        Instance far = Pictures.place(stray, Interiors.CLAY, new Matrix4d().translate(900, 400, -700));
        assertMatchesExact(Interiors.figureWith(far).add(Interiors.ground(20)), 0.99);
    }

    @Test
    void aMirrorShowsEachPartInItsOwnMaterialAndColours() {
        float[] colors = new float[4 * Interiors.FIGURE.vertexCount()];
        for (int value = 0; value < colors.length; value++) {
            colors[value] = value % 4 == 3 || Interiors.FIGURE.position(value / 4, value % 4) > 0 ? 1 : 0.1f;
        }
        SceneObject pair = Scenes.group(
                "pair",
                List.of(
                        Pictures.place(
                                TestMeshes.sphere(100, 0.15f).colors(colors).build(),
                                Interiors.CLAY,
                                new Matrix4d().translate(-1.3, 0, 0)),
                        Pictures.place(
                                Interiors.FIGURE,
                                Material.matte(new Rgb(0.1f, 0.7f, 0.1f)),
                                new Matrix4d().translate(1.3, 0, 0))));
        assertMatchesExact(
                Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 1, 30))
                        .add(Pictures.quad(Pictures.MIRROR, new Matrix4d().rotateX(Math.PI / 2)))
                        .add(Instance.of(pair, new Matrix4d().translate(0, 0, 6).scale(-1, 1.2, 1)))
                        .build(),
                0.99,
                MIRROR_FLIP);
    }

    @Test
    void aLampInsideAShadeThinnerThanACellStaysInside() {
        Instance lining = Pictures.place(Interiors.shell(point -> true), Interiors.CLAY, new Matrix4d().scale(0.997));
        Scene scene = Interiors.figureWith(lining)
                .environment(Environment.BLACK)
                .lights(List.of(new Light.Point(new Vector3d(), Rgb.gray(1000), Double.POSITIVE_INFINITY)))
                .add(Interiors.ground(20))
                .build();
        assertThat(Pictures.pixels(scene, options(Geometry.NEURAL), SETTINGS.toBuilder()))
                .containsOnly(0);
    }

    @Test
    @Slow
    void solidGlassIsEnteredAndLeft() {
        Material glass = Material.builder()
                .baseColor(Rgb.WHITE)
                .transmission(1)
                .roughness(0)
                .build();
        assertMatchesExact(
                Interiors.figureWith(Interiors.ground(1e-3))
                        .instances(
                                List.of(Pictures.place(Interiors.FIGURE, glass, new Matrix4d()), Interiors.ground(20))),
                0.99);
    }

    @Test
    @Slow
    void hairWithSmoothNormalsIsAsBrightAsItsTriangles() {
        Mesh soup = TestMeshes.soup(120_000, 0.035f, 3);
        float[] positions = new float[3 * soup.vertexCount()];
        float[] normals = new float[positions.length];
        SplittableRandom random = new SplittableRandom(1);
        SurfacePoint point = new SurfacePoint();
        for (int value = 0; value < positions.length; value++) {
            positions[value] = soup.position(value / 3, value % 3);
            normals[value] = point.moveTo(soup, value / 9, 0, 0).faceNormal.get(value % 3) + random.nextFloat(-1, 1);
        }
        Mesh tangle = Mesh.builder(
                        positions, IntStream.range(0, soup.vertexCount()).toArray())
                .normals(normals)
                .build();
        Scene scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 0, 5, 20))
                .add(Pictures.place(tangle, Material.matte(Rgb.gray(0.9f)), new Matrix4d()))
                .build();
        try (Renderer neural = Pictures.renderer(scene, options(Geometry.NEURAL));
                Renderer exact = Pictures.renderer(scene, options(Geometry.EXACT))) {
            assertThat(neural.plan().parts()).extracting(ScenePart::reason).contains(PartReason.POROUS);
            assertThat(Pictures.mean(neural.render(SETTINGS).image()))
                    .isCloseTo(Pictures.mean(exact.render(SETTINGS).image()), withinPercentage(6));
        }
    }

    @ParameterizedTest
    @CsvSource({"MATTE, 1", "COLOR_TEXTURE, 4", "EMISSION_TEXTURE, 4"})
    @Slow
    void denoisingComesCloserToTheConvergedPictureAndKeepsItsBrightness(QualityScene scene, int samples) {
        try (Renderer renderer = Pictures.renderer(scene.build(), Pictures.options(Geometry.EXACT))) {
            RenderSettings.Builder settings = Pictures.small(256).size(144, 96);
            Image converged = Pictures.render(renderer, settings.seed(1));
            Image noisy = Pictures.render(renderer, settings.seed(2).samples(samples));
            Image filtered = Pictures.render(renderer, settings.denoiser(Denoiser.BUILTIN));

            assertThat(Pictures.flip(converged, filtered)).isLessThan(0.8 * Pictures.flip(converged, noisy));
            assertThat(Pictures.mean(filtered)).isCloseTo(Pictures.mean(converged), withinPercentage(3));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Slow
    void aDemoWorldIsMostlyHiddenAndCullingChangesNoPixel(boolean city) {
        Scene whole = city ? Scenes.demoCity() : Scenes.demoForest();
        Scene scene = whole.toBuilder()
                .tiling(whole.tiling()
                        .map(tiling -> tiling.withFar(9 * tiling.sizeX()))
                        .orElseThrow())
                .build();
        RenderSettings.Builder settings =
                Pictures.small(2).size(96, 54).bounces(1).frame(30);
        Rendering all =
                Pictures.rendering(scene, Pictures.options(Geometry.EXACT).culling(Culling.NONE), settings);
        Rendering culled = Pictures.rendering(scene, Pictures.options(Geometry.EXACT), settings);

        Pictures.assertIdentical(all.image(), culled.image());
        assertThat(culled.trianglesDrawn()).isBetween(1000L, all.trianglesDrawn() / 10);
    }

    private static void assertMatchesExact(Scene.Builder scene, double minNeuralFraction) {
        assertMatchesExact(scene.build(), minNeuralFraction, FLIP);
    }

    /** Where two seeds of the exact picture differ by more than the limit, that is the limit. */
    private static void assertMatchesExact(Scene scene, double minNeuralFraction, double flip) {
        RecordingListener listener = new RecordingListener();
        try (Renderer neural = Pictures.renderer(scene, options(Geometry.NEURAL), listener);
                Renderer exact = Pictures.renderer(scene, options(Geometry.EXACT))) {
            Image reference = exact.render(SETTINGS).image();
            Image image = neural.render(SETTINGS).image();
            double noise = Pictures.flip(
                    reference, Pictures.render(exact, SETTINGS.toBuilder().seed(1)));
            assertThat(Pictures.mean(reference)).isGreaterThan(0.02);
            assertThat(Pictures.flip(reference, image)).isLessThan(Math.max(flip, noise));
            assertThat(Pictures.mean(image)).isCloseTo(Pictures.mean(reference), withinPercentage(2));
            assertThat(neural.plan().neuralTriangleShare()).isGreaterThan(minNeuralFraction);
            assertThat(neural.accelerationBytes()).isLessThan(exact.accelerationBytes() / 3);
            assertThat(listener.warnings).isEmpty();
        }
    }

    private static RendererOptions.Builder options(Geometry geometry) {
        return RendererOptions.builder().geometry(geometry).cache(cache);
    }
}
