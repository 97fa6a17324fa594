package org.niftrace.wavefront.internal.light;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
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
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.wavefront.internal.ChiSquare;
import org.niftrace.wavefront.internal.sampling.UniformPairs;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

class LightsTest {
    private static final Material LAMP =
            Material.builder().emission(new Rgb(3, 2, 1)).build();

    private final LightSample sample = new LightSample();
    private final Surface receiver = new Surface();

    @Test
    void environmentSamplesFollowTheDensityAndBringTheMapsRadiance() {
        Lights lights = lights(
                Scene.builder().environment(Environment.of(blotchyMap(), 2)).build());
        Vector3f radiance = new Vector3f();
        assertThat(ChiSquare.pValue(sampler(lights), direction -> lights.escaped(direction, radiance)))
                .isGreaterThan(ChiSquare.SIGNIFICANCE);
        assertThat(draw(lights, 0.3f, 0.4f, 0.7f)).isTrue();
        assertThat(lights.escaped(sample.direction, radiance)).isCloseTo(sample.pdf, withinPercentage(0.01));
        assertThat(radiance.distance(sample.radiance)).isLessThan(1e-3f * radiance.length());
    }

    @Test
    void theMapsColumnsRunAsDocumented() {
        float[] pixels = new float[4 * 3];
        IntStream.range(0, 4).forEach(column -> pixels[3 * column] = column + 1);
        Lights lights = lights(Scene.builder()
                .environment(Environment.of(Image.of(4, 1, pixels), 1))
                .build());
        Vector3f radiance = new Vector3f();
        lights.escaped(new Vector3f(1, 0, 1).normalize(), radiance);
        assertThat(radiance.x).isCloseTo(3, within(1e-4f));
        lights.escaped(new Vector3f(-1, 0, -1).normalize(), radiance);
        assertThat(radiance.x).isCloseTo(1, within(1e-4f));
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
        ToDoubleFunction<Vector3f> pdf = direction -> {
            Ray ray = new Ray().set(receiver.position, direction, Float.POSITIVE_INFINITY);
            tracer.closestHit(bvh, ray.transform(traced.placement(0).toObject, ray));
            emitter.hitTriangle(traced.placement(0), tracer.triangle(), tracer.u(), tracer.v(), ray);
            return lights.pdfOf(0, tracer.triangle(), emitter.faceNormal.dot(direction), ray.maxDistance);
        };
        assertThat(ChiSquare.pValue(sampler(lights), pdf)).isGreaterThan(ChiSquare.SIGNIFICANCE);
    }

    private ChiSquare.Sampler sampler(Lights lights) {
        return (random, direction) -> {
            boolean found = draw(lights, random.nextFloat(), random.nextFloat(), random.nextFloat());
            direction.set(sample.direction);
            return found;
        };
    }

    private boolean draw(Lights lights, float choice, float u, float v) {
        LightDraws draws = new LightDraws(new float[] {choice}, new UniformPairs(new float[] {u}, new float[] {v}));
        lights.prepare(draws, 1);
        return lights.sample(receiver, draws, 0, sample);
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
