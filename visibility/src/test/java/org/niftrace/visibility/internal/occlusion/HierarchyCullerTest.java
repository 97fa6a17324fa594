package org.niftrace.visibility.internal.occlusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.raster.internal.Canvas;
import org.niftrace.raster.internal.Culler;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.raster.internal.gl.GlRasterizer;

class HierarchyCullerTest {
    private static final SceneObject BOX = SceneObject.of("box", TestMeshes.cube(), Material.DEFAULT);
    private static final SceneObject BALL =
            SceneObject.of("ball", TestMeshes.sphere(30, 0.2f).build(), Material.DEFAULT);
    private static final SceneObject FLOOR = SceneObject.of("floor", TestMeshes.quad(), Material.DEFAULT);
    private static final SceneObject BUSH = SceneObject.of("bush", TestMeshes.soup(3000, 0.1f, 1), Material.DEFAULT);
    private static final Vector3d UP = new Vector3d(0, 1, 0);

    private final Workers workers = new Workers(2);
    private final List<GlContext> contexts = new ArrayList<>();

    @AfterEach
    void close() {
        contexts.forEach(GlContext::close);
        workers.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itChangesNoSampleWhereverTheCameraJumps(boolean openGl) {
        Scene scene = town(5, 4);
        Rasterizer all = rasterizer(scene, culler(false), openGl);
        Rasterizer culled = rasterizer(scene, culler(true), openGl);
        Random random = new Random(1);
        for (int jump = 0; jump < (openGl ? 8 : 60); jump++) {
            Vector3d eye = new Vector3d(
                    random.nextDouble(-16, 16),
                    random.nextDouble(0.1, jump % 3 == 0 ? 12 : 1),
                    random.nextDouble(-16, 16));
            Vector3d target = new Vector3d(random.nextDouble(-5, 5), 0.5, random.nextDouble(-5, 5));
            Camera camera =
                    jump % 7 == 0 ? Camera.orthographic(eye, target, UP, 9) : Camera.perspective(eye, target, 70);
            GBuffer expected = draw(all, scene, camera).buffer;
            // The second pass uses the history of the first.
            for (int time = 0; time < 2; time++) {
                GBuffer found = draw(culled, scene, camera).buffer;
                assertThat(Arrays.mismatch(found.depth, expected.depth))
                        .as("jump %d", jump)
                        .isNegative();
                assertThat(openGl || Arrays.equals(found.instance, expected.instance))
                        .isTrue();
            }
        }
    }

    @Test
    void tilesShowWhatTheirInstancesWouldBySpreadingOrFromOutside() {
        Scene tiled = town(5, 4);
        World world = new World(tiled, new Vector3d());
        Scene flat = Scene.builder()
                .instances(world.idsWithin(9)
                        .mapToObj(id -> Instance.of(world.instanceOf(id).object(), world.transformOf(id)))
                        .toList())
                .build();
        for (Vector3d eye : List.of(new Vector3d(2, 0.4, 0.1), new Vector3d(1, 15, 2), new Vector3d(0, 0.7, 25))) {
            Camera camera = Camera.perspective(eye, new Vector3d(-3, 0, -6), 80);
            assertThat(draw(rasterizer(tiled, culler(true), false), tiled, camera).buffer.depth)
                    .containsExactly(
                            draw(rasterizer(flat, culler(false), false), flat, camera).buffer.depth, within(1e-4f));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatIsOutsideTheViewOrHiddenIsNotDrawn(boolean openGl) {
        Scene.Builder builder = Scene.builder().add(Instance.of(BALL, new Matrix4d().translate(0, 0, 9)));
        IntStream.range(0, 40)
                .forEach(row -> builder.add(Instance.of(BALL, new Matrix4d().translate(0, 0, -4 - 3 * row))));
        Scene scene =
                builder.add(Instance.of(BOX, new Matrix4d().scale(2, 2, 0.1))).build();
        Camera camera = Camera.perspective(new Vector3d(0, 0, 5), new Vector3d(), 60);
        long inView = 12 + 40L * BALL.mesh().triangleCount();

        assertThat(draw(rasterizer(scene, culler(false), openGl), scene, camera).triangles)
                .isBetween(inView / 2, inView);
        Rasterizer culled = rasterizer(scene, culler(true), openGl);
        assertThat(draw(culled, scene, camera).triangles).isLessThan(inView / 20);
        assertThat(draw(culled, scene, camera).triangles).isLessThan(inView / 20);
    }

    @Test
    void aVisibleNodeIsNotQueriedAgainInTheNextPass() {
        Scene scene = town(Tiling.ENDLESS, Tiling.ENDLESS);
        AtomicInteger queries = new AtomicInteger();
        HierarchyCuller culler = culler(true);
        Culler counting = drawn -> {
            Consumer<Canvas> painter = culler.begin(drawn);
            return canvas -> painter.accept((Canvas) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Canvas.class}, (proxy, method, arguments) -> {
                        queries.addAndGet(method.getName().equals("query") ? 1 : 0);
                        return method.invoke(canvas, arguments);
                    }));
        };
        Rasterizer rasterizer = rasterizer(scene, counting, false);
        Camera camera = Camera.perspective(new Vector3d(0, 20, 0), new Vector3d(0, 0, -9), 50);
        draw(rasterizer, scene, camera);
        int first = queries.getAndSet(0);
        draw(rasterizer, scene, camera);
        assertThat(queries.get()).isBetween(1, first / 3);
    }

    @Test
    void aLongWalkLeavesNoTilesBehind() {
        Scene scene = town(Tiling.ENDLESS, Tiling.ENDLESS);
        HierarchyCuller culler = culler(true);
        Rasterizer rasterizer = rasterizer(scene, culler, false);
        IntSummaryStatistics remembered = new IntSummaryStatistics();
        for (int step = 0; step < 30; step++) {
            draw(
                    rasterizer,
                    scene,
                    Camera.perspective(new Vector3d(1e6 * step, 15, 0), new Vector3d(1e6 * step, 0, -5), 50));
            remembered.accept(culler.remembered());
        }
        assertThat(remembered.getMax()).isBetween(10, 2 * remembered.getMin());
    }

    private record Drawn(GBuffer buffer, long triangles) {}

    private HierarchyCuller culler(boolean skipsHidden) {
        return new HierarchyCuller(skipsHidden, Selection.Source.ALL, workers);
    }

    private Rasterizer rasterizer(Scene scene, Culler culler, boolean openGl) {
        RasterScene meshes = new RasterScene(scene.allInstances(), workers);
        if (!openGl) {
            return new JavaRasterizer(meshes, culler, workers);
        }
        try {
            contexts.add(GlContext.open());
        } catch (BadInputException unusable) {
            Requirements.require(false, unusable.getMessage());
        }
        return new GlRasterizer(meshes, culler, contexts.get(contexts.size() - 1));
    }

    private static Drawn draw(Rasterizer rasterizer, Scene scene, Camera camera) {
        View view = new View(camera, 300, 170);
        GBuffer buffer = new GBuffer(view.picture().area());
        buffer.moveTo(view.picture());
        Rasterizer.Pass pass = rasterizer.begin(new World(scene, camera.position()), view, SamplePass.CENTERS, 0);
        pass.draw(buffer);
        return new Drawn(buffer, pass.trianglesDrawn());
    }

    /** Low, tall, empty and overhanging tiles, duplicates that tie in depth, and an untiled wall with a gap. */
    private static Scene town(int columns, int rows) {
        Instance floor = Instance.of(FLOOR, new Matrix4d().scale(2));
        Instance tower = Instance.of(BOX, new Matrix4d().translate(0, 3, 0).scale(0.8, 3, 0.8));
        List<List<Instance>> tiles = List.of(
                List.of(floor, Instance.of(BALL, new Matrix4d().translate(0, 0.5, 0))),
                List.of(floor, tower, tower),
                List.of(),
                List.of(floor, Instance.of(BUSH, new Matrix4d().translate(2.5, 1, 0))));
        return Scene.builder()
                .add(Instance.of(BOX, new Matrix4d().translate(-5.2, 0, -3).scale(5, 9, 0.2)))
                .add(Instance.of(BOX, new Matrix4d().translate(5.2, 0, -3).scale(5, 9, 0.2)))
                .tiling(Tiling.endless(4, 4, tiles).withCount(columns, rows))
                .build();
    }
}
