package org.niftrace.wavefront.internal.light;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.wavefront.internal.ChiSquare;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;
import org.niftrace.wavefront.internal.scene.TracedScene;

class LightsTest {
    private static final Material LAMP =
            Material.builder().emission(new Rgb(3, 2, 1)).build();

    private final LightSample sample = new LightSample();
    private final SurfaceLanes receivers = new SurfaceLanes(true);
    private final Lanes3 radiance = new Lanes3();
    private final Lanes pdfs = new Lanes();

    @Test
    void environmentSamplesFollowTheDensityAndBringTheMapsRadiance() {
        Lights lights = lights(
                Scene.builder().environment(Environment.of(blotchyMap(), 2)).build());
        EnvironmentSampler map = new EnvironmentSampler(lights.environment);
        assertThat(ChiSquare.pValueInBatches(sampler(lights), directions -> evaluate(map, directions)))
                .isGreaterThan(ChiSquare.SIGNIFICANCE);

        map.evaluate(sample.direction, 1, radiance, pdfs);
        assertThat(pdfs.get(0)).isCloseTo(sample.pdf.get(0), withinPercentage(0.01));
        Vector3f sampled = sample.radiance.get(0, new Vector3f());
        assertThat(radiance.get(0, new Vector3f()).distance(sampled)).isLessThan(1e-3f * sampled.length());
    }

    @Test
    void theMapsColumnsRunAsDocumented() {
        float[] pixels = new float[4 * 3];
        IntStream.range(0, 4).forEach(column -> pixels[3 * column] = column + 1);
        Lights lights = lights(Scene.builder()
                .environment(Environment.of(Image.of(4, 1, pixels), 1))
                .build());
        evaluate(
                new EnvironmentSampler(lights.environment),
                List.of(new Vector3f(1, 0, 1).normalize(), new Vector3f(-1, 0, -1).normalize()));
        assertThat(radiance.x.get(0)).isCloseTo(3, within(1e-4f));
        assertThat(radiance.x.get(1)).isCloseTo(1, within(1e-4f));
    }

    @Test
    void emitterSamplesFollowTheDensity() {
        // The receiver is inside a stretched and mirrored box, so that every direction meets it once.
        Matrix4d transform =
                new Matrix4d().translate(0.2, -0.1, 0.3).rotateXYZ(0.4, 0.2, 1).scale(1, -2, 1.5);
        Mesh box = TestMeshes.cube();
        Scene scene = Scene.builder()
                .camera(Camera.perspective(new Vector3d(), new Vector3d(1), 40))
                .add(Instance.of(SceneObject.of("box", box, LAMP), transform))
                .build();
        TracedScene traced = prepare(scene);
        Lights lights = new Lights(traced);
        TriangleBvh bvh = TriangleBvh.build(box, new Workers(1));
        TriangleTracer tracer = new TriangleTracer();
        Surface emitter = new Surface();
        MeshLightSampler emitters = new MeshLightSampler(lights.meshes);
        ToDoubleFunction<Vector3f> pdf = direction -> {
            Ray ray = new Ray().set(new Vector3f(), direction, Float.POSITIVE_INFINITY);
            tracer.closestHit(bvh, ray.transform(traced.placement(0).toObject, ray));
            emitter.hitTriangle(traced, 0, tracer.triangle(), tracer.u(), tracer.v(), ray);
            return emitters.pdf(
                    new Vector3f(),
                    new Vector3f(),
                    0,
                    tracer.triangle(),
                    emitter.faceNormal.dot(direction),
                    ray.maxDistance);
        };
        assertThat(ChiSquare.pValue(sampler(lights), pdf)).isGreaterThan(ChiSquare.SIGNIFICANCE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 19})
    void lampsAndASkyTogetherGiveTheSumOfTheirLight(int lamps) {
        Scene.Builder scene = Scene.builder()
                .camera(Camera.perspective(new Vector3d(), new Vector3d(1), 40))
                .environment(Environment.of(Image.of(1, 1, new float[] {1, 1, 1}), 0.1f));
        double expected = 0.1 * 4 * Math.PI;
        for (int lamp = 1; lamp <= lamps; lamp++) {
            scene.add(new Light.Point(new Vector3d(lamp, 1, 0), Rgb.gray(lamp), Double.POSITIVE_INFINITY));
            expected += lamp / (lamp * lamp + 1.0);
        }
        LightSelector selector = new LightSelector(lights(scene.build()), LightGuide.NONE);
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            receivers.normal.set(lane, new Vector3f(0, 1, 0));
        }
        Random random = new Random(1);
        double sum = 0;
        for (int block = 0; block < 1000; block++) {
            draw(selector, random);
            for (int lane = 0; lane < Lanes.COUNT; lane++) {
                sum += sample.radiance.x.get(lane) / sample.pdf.get(lane);
            }
        }
        assertThat(sum / 1000 / Lanes.COUNT).isCloseTo(expected, withinPercentage(1));
    }

    @Test
    void aTurnedMapIsSampledAndEvaluatedAlike() {
        Lights lights = lights(Scene.builder()
                .environment(new Environment(Rgb.WHITE, blotchyMap(), -130))
                .build());
        EnvironmentSampler map = new EnvironmentSampler(lights.environment);

        assertThat(ChiSquare.pValueInBatches(sampler(lights), directions -> evaluate(map, directions)))
                .isGreaterThan(ChiSquare.SIGNIFICANCE);
    }

    @Test
    void theLightTreeChoosesEachLeafWithTheProbabilityThatItReports() {
        Random random = new Random(5);
        List<Light> spots = IntStream.range(0, 37)
                .<Light>mapToObj(lamp -> new Light.Spot(
                        Light.Point.of(
                                new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()),
                                Rgb.gray(1 + lamp)),
                        new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()),
                        10,
                        80))
                .toList();
        Lamps lamps = Lamps.of(spots, new Vector3d());
        LightTreeWalker walker = new LightTreeWalker(lamps.tree());
        double[] shares = new double[spots.size()];
        for (int draw = 0; draw < 100_000; draw++) {
            int leaf = walker.choose(receivers, 0, (draw + 0.5f) / 100_000);
            shares[leaf] += walker.probability > 0 ? 1e-5 : 0;
        }

        for (int leaf = 0; leaf < shares.length; leaf++) {
            Lamp lamp = lamps.all().get(leaf);
            Vector3f light = lamp.irradiance(
                    new Vector3f(lamp.position()).normalize(), lamp.position().length(), new Vector3f());
            assertThat(shares[leaf]).isCloseTo(walker.probabilityOf(leaf), within(3e-5));
            assertThat(shares[leaf] > 0)
                    .as("lamp %d is chosen if it shines here", leaf)
                    .isEqualTo(light.x > 0);
        }
    }

    private ChiSquare.Sampler sampler(Lights lights) {
        LightSelector selector = new LightSelector(lights, LightGuide.NONE);
        AtomicInteger drawn = new AtomicInteger();
        return (random, direction) -> {
            int lane = drawn.getAndIncrement() % Lanes.COUNT;
            if (lane == 0) {
                draw(selector, random);
            }
            sample.direction.get(lane, direction);
            return sample.pdf.get(lane) > 0;
        };
    }

    private void draw(LightSelector selector, Random random) {
        LightDraws draws = new LightDraws();
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            draws.choice.set(lane, random.nextFloat());
            draws.kind.set(lane, random.nextFloat());
            draws.u.set(lane, random.nextFloat());
            draws.v.set(lane, random.nextFloat());
        }
        receivers.count = Lanes.COUNT;
        selector.sample(receivers, draws, sample);
    }

    private double[] evaluate(EnvironmentSampler map, List<Vector3f> directions) {
        Lanes3 lanes = new Lanes3();
        IntStream.range(0, directions.size()).forEach(lane -> lanes.set(lane, directions.get(lane)));
        map.evaluate(lanes, directions.size(), radiance, pdfs);
        return IntStream.range(0, directions.size()).mapToDouble(pdfs::get).toArray();
    }

    private static Image blotchyMap() {
        Random random = new Random(3);
        float[] pixels = new float[13 * 7 * 3];
        for (int index = 0; index < pixels.length; index++) {
            pixels[index] = (float) Math.pow(random.nextFloat(), 6);
        }
        return Image.of(13, 7, pixels);
    }

    private static Lights lights(Scene scene) {
        return new Lights(prepare(scene));
    }

    private static TracedScene prepare(Scene scene) {
        return new TracedScene(scene, Map.of(), ProgressListener.NONE);
    }
}
