package org.niftrace.wavefront.internal.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.SampleBatch;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.SampleRange;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Each stage alone. Instance 0 is a gray floor at y = -2, and instances 1 and 2 are opaque splats at x = 3 and x = 6. */
class StagesTest {
    private static final int CAPACITY = 64;
    private static final Workers WORKERS = new Workers(1);
    private static final Camera DOWNWARDS =
            Camera.perspective(new Vector3d(), new Vector3d(0, -1, 0), new Vector3d(0, 0, 1), 1);

    private final TracedScene scene = new TracedScene(
            Scene.builder()
                    .camera(DOWNWARDS)
                    .environment(Environment.uniform(new Rgb(1, 2, 3)))
                    .add(new Light.Directional(new Vector3d(0, -1, 0), Rgb.gray(Scalars.PI)))
                    .add(at(
                            0,
                            -2,
                            SceneObject.of(
                                    "floor",
                                    TestMeshes.quad(),
                                    Material.builder()
                                            .baseColor(Rgb.gray(0.5f))
                                            .specular(0)
                                            .build())))
                    .add(at(3, 0, splats()))
                    .add(at(6, 0, splats()))
                    .build(),
            Map.of(),
            ProgressListener.NONE);
    private final SceneBvhs bvhs = new SceneBvhs(scene, WORKERS, ProgressListener.NONE);
    private final TileSamples samples = new TileSamples();
    private final RayQueue paths = new RayQueue(CAPACITY, false);
    private final PairList pairs = new PairList(CAPACITY);
    private final TileJob job = tracedJob(5, 4);

    @Test
    void cameraStageQueuesWholePixelsUntilTheQueueIsFull() {
        assertThat(new CameraStage(samples).run(job, 0, paths)).isEqualTo(CAPACITY / 4);
        assertThat(paths.sample).startsWith(0, 1, 2, 3, 4);
        assertThat(samples.number).startsWith(0, 1, 2, 3, 0);
        assertThat(paths.rays.direction.y[CAPACITY - 1]).isCloseTo(-1, within(1e-3f));
    }

    @Test
    void exactStageShortensARayToItsHit() {
        queue(0.1f, -1);
        queue(0, 1);
        new ExactStage(scene, bvhs, samples, CAPACITY).run(paths);
        assertThat(paths.instance).startsWith(0, RayQueue.NOTHING);
        assertThat(paths.rays.maxDistance[0]).isCloseTo(2 * Scalars.sqrt(1.01f), within(1e-5f));
    }

    @Test
    void shadeStageAddsTheSkyAndQueuesAShadowRayAndABounce() {
        queue(0, 1);
        queue(0.1f, -1);
        paths.recordTriangle(1, 0, 0, 0.25f, 0.25f);
        RayQueue shadows = new RayQueue(CAPACITY, true);
        RayQueue next = new RayQueue(CAPACITY, false);
        RadianceAccumulator accumulator = new RadianceAccumulator(samples);
        accumulator.start(job);
        ShadeStage stage =
                new ShadeStage(scene, bvhs, new Lights(scene), LightGuide.NONE, samples, accumulator, CAPACITY);
        stage.run(paths, job, shadows, next);
        stage.addUnblocked(shadows);
        assertThat(samples.radiance.y[0]).isEqualTo(2);
        assertThat(samples.radiance.y[1]).isCloseTo(0.5f, within(1e-5f));
        assertThat(next.size()).isOne();
        assertThat(next.weight.y[0]).isCloseTo(0.5f, within(1e-5f));
        assertThat(next.pdf[0]).isCloseTo(next.rays.direction.y[0] / Scalars.PI, within(1e-5f));
    }

    @Test
    void broadPhasePairsARayWithEachBoxThatItCrosses() {
        queue(-1, 0);
        queue(1, 0);
        BroadPhaseStage stage = new BroadPhaseStage(scene, bvhs, CAPACITY);
        stage.start(paths);
        assertThat(stage.run(paths, pairs)).isTrue();
        assertThat(Arrays.copyOf(pairs.instance, pairs.size)).containsExactly(1, 2);
        assertThat(pairs.ray).startsWith(1, 1);
        assertThat(stage.run(paths, pairs)).isFalse();
    }

    @Test
    void sortStageGroupsPairsByPartAndKeepsTheirOrder() {
        for (; pairs.size < 4; pairs.size++) {
            pairs.set(pairs.size, pairs.size, 0, 1 - pairs.size % 2);
        }
        PairList sorted = new PairList(CAPACITY);
        new SortStage(scene).run(pairs, sorted);
        assertThat(sorted.ray).startsWith(1, 3, 0, 2);
    }

    @Test
    void narrowPhaseKeepsTheNearestHit() {
        queue(1, 0);
        pairs.set(pairs.size++, 0, 2, 1);
        pairs.set(pairs.size++, 0, 1, 0);
        new NarrowPhaseStage(scene, bvhs.splats, samples, CAPACITY).run(pairs, paths);
        assertThat(paths.instance[0]).isOne();
        assertThat(paths.rays.maxDistance[0]).isCloseTo(3, within(0.1f));
    }

    @Test
    void filmStageSumsEachPixelsSamples() {
        Arrays.fill(samples.radiance.x, 4, 7, 2);
        new FilmStage(scene, samples, new GuideStage(scene, samples), null).addLight(job);
        assertThat(job.film().sums(FilmChannel.RED)).startsWith(0, 6, 0);
    }

    private void queue(float x, float y) {
        Ray ray = new Ray().set(new Vector3f(), new Vector3f(x, y, 0).normalize(), Float.POSITIVE_INFINITY);
        int path = paths.rays.add(ray);
        paths.sample[path] = path;
        paths.weight.set(path, 1, 1, 1);
        paths.instance[path] = RayQueue.NOTHING;
        paths.pdf[path] = Float.POSITIVE_INFINITY;
        paths.sourceTriangle[path] = TriangleTracer.NONE;
    }

    private TileJob tracedJob(int side, int samplesPerPixel) {
        View view = new View(DOWNWARDS, side, side);
        SamplePass pass =
                SamplePass.covering(samplesPerPixel, SamplePass.MAX_SIDE).get(0);
        return new TileJob(
                new FrameSpec(view, samplesPerPixel, 4, 0, Float.POSITIVE_INFINITY, true),
                new SampleBatch(pass, view.rays(pass, scene.origin), null, null, 0, samplesPerPixel),
                view.picture(),
                new GBuffer(0),
                null,
                new Film(side, side, new SampleRange(0, samplesPerPixel), FilmChannel.COLOR));
    }

    private static SceneObject splats() {
        float[] ball = TestSplats.ball(0, 0, 0, 0.1, 0.999, 1, 1, 1);
        return SceneObject.of("splats", TestSplats.of(ball, ball, ball));
    }

    private static Instance at(double x, double y, SceneObject object) {
        return Instance.of(object, new Matrix4d().translate(x, y, 0));
    }
}
