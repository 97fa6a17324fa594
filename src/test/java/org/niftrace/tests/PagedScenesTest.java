package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Converter;
import org.niftrace.api.Culling;
import org.niftrace.api.Geometry;
import org.niftrace.api.Rays;
import org.niftrace.api.RemoteWork;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.ScenePart;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.RayHits;
import org.niftrace.core.internal.ray.WorldRays;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.engine.internal.plan.ModelProvider;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.scenes.internal.demo.Canyon;
import org.niftrace.scenes.internal.paging.MeshPager;
import org.niftrace.scenes.internal.paging.MeshSource;
import org.niftrace.scenes.internal.paging.PagingLimits;
import org.niftrace.wavefront.internal.cpu.SceneQueryTracer;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Renders meshes that are paged with small limits, so that they have several levels, buckets and regions. */
class PagedScenesTest {
    private static final PagingLimits SMALL = new PagingLimits(1 << 15, 128, 110_000);
    private static final TrainingSettings TRAINING =
            TrainingSettings.builder(Preset.DEFAULT).steps(100).build();
    private static final Path STORED = SharedData.projectRoot().resolve("src/test/formats/version-2-paged");

    @TempDir
    static Path cache;

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @Test
    @Slow
    void levelsOfDetailAndRegionsGiveTheExactPicture() {
        Scene scene = canyon();
        RenderSettings.Builder settings = RenderSettings.builder().size(96, 54).samples(64);
        try (Renderer renderer = Pictures.renderer(scene, options(Geometry.NEURAL), listener);
                Renderer exact =
                        Pictures.renderer(scene, options(Geometry.EXACT).culling(Culling.NONE))) {
            Rendering whole = exact.render(settings.build());
            Rendering cut = renderer.render(settings.build(), listener);

            assertThat(Pictures.flip(whole.image(), cut.image())).isLessThan(0.035);
            assertThat(Pictures.mean(cut.image())).isCloseTo(Pictures.mean(whole.image()), withinPercentage(1.5));
            assertThat(cut.trianglesDrawn()).isLessThan(whole.trianglesDrawn() * 2 / 3);
            assertThat(renderer.plan().parts())
                    .filteredOn(part -> part.reason() == PartReason.SURFACE)
                    .hasSizeGreaterThan(3);
            assertThat(renderer.plan().parts().stream()
                            .mapToLong(ScenePart::triangles)
                            .sum())
                    .isCloseTo(scene.placedTriangles(), within(20L));
            assertThat(renderer.accelerationBytes()).isLessThan(exact.accelerationBytes() / 5);
            assertThat(listener.warnings).isEmpty();
        }
    }

    /** The second view is so near that the models' triangles span many pixels, so the true ones have to cast the shadows. */
    @Test
    @Slow
    void aCloseUpHasItsFineShadowsAndNoPictureDependsOnThoseBefore() {
        Scene scene = canyon();
        Camera close = Camera.perspective(new Vector3d(10, 30, 70), new Vector3d(20, 12, 50), 14);
        RenderSettings settings =
                RenderSettings.builder().size(96, 96).samples(16).build();
        try (Renderer renderer = Pictures.renderer(scene, options(Geometry.NEURAL))) {
            Image first = renderer.render(settings).image();
            renderer.render(Camera.perspective(new Vector3d(0, 900, 900), new Vector3d(), 40), settings);
            long farBytes = renderer.accelerationBytes();
            Image near = renderer.render(close, settings).image();

            assertThat(renderer.accelerationBytes()).isGreaterThan(farBytes);
            assertThat(Pictures.flip(
                            Pictures.render(
                                    scene.toBuilder().camera(close).build(),
                                    options(Geometry.EXACT),
                                    settings.toBuilder()),
                            near))
                    .isLessThan(0.035);
            Pictures.assertIdentical(first, renderer.render(settings).image());
        }
    }

    @Test
    @Slow
    void noFrameOfAnApproachPops() {
        Scene scene = canyon();
        RenderSettings settings =
                RenderSettings.builder().size(64, 36).samples(64).bounces(1).build();
        Set<Long> levels = new HashSet<>();
        try (Renderer renderer =
                        Pictures.renderer(scene, options(Geometry.NEURAL).culling(Culling.NONE));
                Renderer exact = Pictures.renderer(scene, options(Geometry.EXACT))) {
            for (double distance = 400; distance > 60; distance *= 0.8) {
                Camera camera = Camera.perspective(new Vector3d(0, 0.7, 0.7).mul(distance), new Vector3d(), 35);
                Rendering cut = renderer.render(camera, settings);
                levels.add(cut.trianglesDrawn());
                assertThat(Pictures.flip(exact.render(camera, settings).image(), cut.image()))
                        .isLessThan(0.035);
            }
        }
        assertThat(levels).hasSizeGreaterThan(3);
    }

    @Test
    @Slow
    void noDaylightEntersASealedScanBetweenItsRegions() {
        SceneObject cave =
                paged("cave", TestMeshes.sphere(220, 0.15f).smoothNormals().build(), SMALL);
        Scene scene = Pictures.underSky(
                        Rgb.gray(3), Camera.perspective(new Vector3d(0.3, 0, 0.5), new Vector3d(0, -0.4, -0.3), 80))
                .add(new Light.Directional(new Vector3d(-0.2, -1, -0.3), Rgb.gray(12)))
                .add(Instance.of(cave))
                .build();
        try (Renderer renderer = Pictures.renderer(scene, options(Geometry.NEURAL))) {
            assertThat(renderer.plan().neuralTriangleShare()).isGreaterThan(0.95);
            assertThat(renderer.plan().parts()).hasSizeGreaterThan(3);
            assertThat(Pictures.mean(Pictures.render(
                            renderer, RenderSettings.builder().size(96, 96).samples(16))))
                    .isLessThan(0.001);
        }
    }

    @Test
    @Slow
    void aCancelledConversionGoesOnFromItsLastRegion() throws IOException {
        Scene scene = canyon();
        ConversionOptions options = ConversionOptions.builder()
                .training(TRAINING)
                .cache(folder.resolve("cache"))
                .build();
        ProgressListener halfWay = new ProgressListener() {
            private boolean cancelled;

            @Override
            public void progress(String task, long done, long total) {
                cancelled |= task.startsWith("Training") && 2 * done > total;
            }

            @Override
            public boolean isCancelled() {
                return cancelled;
            }
        };
        int regions =
                RemoteWork.missingFiles(scene, folder.resolve("out"), options).size();
        assertThatThrownBy(() -> Converter.convert(scene, folder.resolve("out"), options, halfWay))
                .isInstanceOf(CancellationException.class);
        assertThat(RemoteWork.missingFiles(scene, folder.resolve("out"), options)
                        .size())
                .isBetween(1, regions - 2);

        Conversion conversion = Converter.convert(scene, folder.resolve("out"), options, listener);

        RenderSettings.Builder settings = Pictures.small(2);
        Pictures.assertIdentical(
                Pictures.render(scene, options(Geometry.NEURAL), settings),
                Pictures.render(
                        Scenes.load(conversion.sceneFile()),
                        options(Geometry.NEURAL).cache(null),
                        settings));
    }

    @Test
    @Slow
    void aMappedModelIsReadOnlyWhenARayAsksForIt() throws IOException {
        Conversion conversion = Pictures.convert(
                canyon(), folder, ConversionOptions.builder().training(TRAINING).cache(cache));
        CompositeModel plan = ModelFile.read(
                Scenes.load(conversion.sceneFile()).objects().get(0).model(), true);
        Scene scene = Scenes.load(conversion.sceneFile());
        TracedScene traced = new TracedScene(
                scene, ModelProvider.proxies(Map.of(scene.objects().get(0), plan)), listener);
        try (Workers workers = new Workers(1)) {
            SceneBvhs bvhs = new SceneBvhs(traced, workers, listener);
            assertThat(plan.parts()).noneMatch(part -> part.geometry().isInMemory());

            RayHits hits = SceneQueryTracer.trace(
                    traced, bvhs, new WorldRays(new double[] {-31, 99, 73, 0, -1, 0}, 6), false, workers, listener);

            assertThat(hits.instance()[0]).isZero();
            assertThat(plan.parts())
                    .filteredOn(part -> part.geometry().isInMemory())
                    .hasSize(1);
        }
    }

    @Test
    void exactGeometryMeetsEveryTriangleUnderItsOwnNumber() {
        SceneObject ball = paged("ball", TestMeshes.sphere(40, 0.1f).build(), new PagingLimits(2048, 64, 500));
        try (Renderer renderer = Pictures.renderer(Pictures.sceneOf(ball), options(Geometry.EXACT))) {
            for (int triangle = 0; triangle < ball.mesh().triangleCount(); triangle += 97) {
                Vector3f center = new SurfacePoint().moveTo(ball.mesh(), triangle, 1 / 3f, 1 / 3f).position;
                assertThat(renderer.closestHits(Rays.of(0, 0, 0, center.x, center.y, center.z))
                                .triangle(0))
                        .isEqualTo(triangle);
            }
        }
    }

    @Test
    @Slow
    void aTexturedScanIsConvertedAndRenderedFromItsPagesAndTiles() throws IOException, InterruptedException {
        writeTexturedScan(folder, 1100);
        String render = "render %s -o @/%s.pfm --size 48x48 --spp 4 --geometry exact";
        for (String command :
                List.of(render.formatted("@/scan.obj", "whole"), "convert @/scan.obj -o @/out --page-above 1000")) {
            Niftrace.fork(folder, List.of(Niftrace.VECTORS), Niftrace.split(folder, command))
                    .succeeded();
        }
        Niftrace.runIn(folder, render.formatted("@/out/scene.json", "paged")).succeeded();

        assertThat(folder.resolve("out/textures")).isDirectoryContaining("glob:**.niftex");
        assertThat(Scenes.load(folder.resolve("out/scene.json"))
                        .objects()
                        .get(0)
                        .mesh()
                        .isPaged())
                .isTrue();
        assertThat(Pictures.flip(Image.load(folder.resolve("whole.pfm")), Image.load(folder.resolve("paged.pfm"))))
                .isLessThan(0.005);
    }

    @Test
    void aStoredPagedSceneStillGivesItsPicture() {
        Scene scene = Scenes.load(STORED.resolve("scene.json"));
        assertThat(scene.objects().get(0).mesh().isPaged()).isTrue();
        assertThat(Pictures.flip(
                        Image.load(STORED.resolve("picture.pfm")),
                        Renderer.renderOnce(scene, Pictures.small(4).build()).image()))
                .isLessThan(0.02);
    }

    private static void writeTexturedScan(Path folder, int side) throws IOException {
        int[] texels = new int[side * side];
        Arrays.setAll(texels, texel -> 0xFF000000 | (texel % side / 5) | ((texel / side / 100 % 2 * 200) << 8));
        Bitmap.of(side, side, texels).savePng(folder.resolve("scan.png"));
        Files.writeString(folder.resolve("scan.mtl"), "newmtl rock\nmap_Kd scan.png\n");
        Mesh ball = TestMeshes.sphere(30, 0.1f).build();
        StringBuilder text = new StringBuilder("mtllib scan.mtl\nusemtl rock\ns 1\n");
        for (int vertex = 0; vertex < ball.vertexCount(); vertex++) {
            text.append("vt " + (0.5 + 0.4 * ball.position(vertex, 0)) + " " + (0.5 + 0.4 * ball.position(vertex, 1))
                    + "\n");
        }
        Files.writeString(
                folder.resolve("scan.obj"), text + TestMeshes.toObj(ball).replaceAll("(?<= )(\\d+)(?=\\s)", "$1/$1"));
    }

    private static Scene canyon() {
        return Canyon.build(600_000, new MeshPager(cache, SMALL, ProgressListener.NONE));
    }

    private static SceneObject paged(String name, Mesh mesh, PagingLimits limits) {
        MeshSource source = new MeshSource(Path.of(name), name, mesh.triangleCount(), (spilled, unused) -> {
            spilled.addAll(mesh);
            return List.of();
        });
        return SceneObject.of(
                name,
                new MeshPager(cache, limits, ProgressListener.NONE)
                        .obtain(source, 0)
                        .orElseThrow()
                        .mesh(),
                Interiors.CLAY);
    }

    private static RendererOptions.Builder options(Geometry geometry) {
        return RendererOptions.builder().geometry(geometry).training(TRAINING).cache(cache);
    }
}
