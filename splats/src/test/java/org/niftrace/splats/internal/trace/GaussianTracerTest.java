package org.niftrace.splats.internal.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.testing.TestSplats;

class GaussianTracerTest {
    /** The ray down the Z axis meets red at half its opacity, and then green. */
    private static final GaussianBvh TWO = new GaussianBvh(
            TestSplats.of(
                    TestSplats.ball(0, 0, -5, 0.1, 0.5, 0, 1, 0),
                    TestSplats.ball(0.1 * Math.sqrt(2 * Math.log(2)), 0, -2, 0.1, 0.8, 1, 0, 0)),
            new Workers(1));

    private final GaussianTracer tracer = new GaussianTracer();

    @ParameterizedTest
    @CsvSource({
        "0.61, 99, 2, 0.5714",
        "0.59, 99, 5, 0.5714",
        "0.29, 99, Infinity, 0",
        "0.61, 4, 2, 1",
        "0.59, 4, Infinity, 0"
    })
    void aRayHitsWhereTransmittanceFallsBelowItsThreshold(float threshold, float length, float distance, float red) {
        RayBatch rays = new RayBatch(1);
        rays.add(downTheAxis(length));
        HitBatch hits = new HitBatch(1);
        HitBatch shadows = new HitBatch(1);

        tracer.trace(TWO, rays, new float[] {threshold}, hits);
        tracer.traceDistances(TWO, rays, new float[] {threshold}, shadows);

        assertThat(hits.distance[0]).isCloseTo(distance, within(1e-4f));
        assertThat(hits.albedo.x[0]).isCloseTo(red, within(1e-3f));
        assertThat(shadows.isHit(0)).isEqualTo(hits.isHit(0));
    }

    @Test
    void samplingStopsRaysWithTheSameProbabilities() {
        Map<Float, Long> ends = IntStream.range(0, 20_000)
                .mapToObj(key -> {
                    Ray ray = downTheAxis(99);
                    tracer.sample(TWO, ray, Hashes.keyOf(key));
                    return (float) Math.rint(ray.maxDistance);
                })
                .collect(Collectors.groupingBy(distance -> distance, Collectors.counting()));

        assertThat(ends.get(2f)).isCloseTo(8000, within(300L));
        assertThat(ends.get(5f)).isCloseTo(6000, within(300L));
    }

    @Test
    void aFlatSplatIsMetInItsPlaneFromFarAway() {
        float[] disc = TestSplats.ball(0.05, 0, -1000, 0.1, 0.9, 1, 1, 1);
        disc[SplatRecord.LOG_SCALE + 2] = Float.NEGATIVE_INFINITY;
        disc[SplatRecord.ROTATION + 2] = (float) Math.tan(Math.PI / 8);
        Ray ray = downTheAxis(2000);

        IntStream.range(0, 20)
                .forEach(key -> tracer.sample(new GaussianBvh(TestSplats.of(disc), new Workers(1)), ray, key));

        assertThat(ray.maxDistance).isCloseTo(999.95f, within(1e-3f));
    }

    private static Ray downTheAxis(float length) {
        return new Ray().set(new Vector3f(), new Vector3f(0, 0, -1), length);
    }
}
