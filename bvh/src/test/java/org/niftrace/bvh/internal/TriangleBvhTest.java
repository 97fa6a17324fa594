package org.niftrace.bvh.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.BruteForce;
import org.niftrace.core.testing.TestMeshes;

class TriangleBvhTest {
    private final TriangleTracer tracer = new TriangleTracer();
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"1, 1.5", "5, 1", "16, 0.8", "17, 0.8", "300, 0.3", "4000, 0.08"})
    void agreesWithBruteForce(int triangles, float size) {
        Mesh mesh = TestMeshes.soup(triangles, size, triangles);
        TriangleBvh bvh = build(mesh, 2);
        int hits = 0;
        for (int trial = 0; trial < 1500; trial++) {
            Ray ray = BruteForce.randomRay(random, 1.2f);
            if (trial % 5 == 0) {
                ray.direction.zero().setComponent(trial % 3, trial % 2 == 0 ? 2 : -2);
            }
            BruteForce.Hit expected = BruteForce.trace(mesh, ray);
            float limit = random.nextFloat();
            Ray shadow = new Ray().set(ray.origin, ray.direction, limit);
            assertThat(tracer.trace(bvh, shadow, true, TriangleTracer.NONE)).isEqualTo(expected.distance() < limit);
            assertThat(tracer.closestHit(bvh, ray)).isEqualTo(expected.triangle() >= 0);
            if (expected.triangle() >= 0) {
                hits++;
                assertThat(tracer.triangle()).isEqualTo(expected.triangle());
                assertThat(new double[] {ray.maxDistance, tracer.u(), tracer.v()})
                        .containsExactly(new double[] {expected.distance(), expected.u(), expected.v()}, within(1e-3));
            }
        }
        assertThat(hits).isGreaterThan(10);
    }

    @Test
    void noRayEscapesAClosedMeshThroughAnEdgeOrACorner() {
        Mesh mesh = TestMeshes.sphere(40, 0).build();
        TriangleBvh bvh = build(mesh, 1);
        Vector3f other = new Vector3f();
        for (int trial = 0; trial < 200_000; trial++) {
            int triangle = random.nextInt(mesh.triangleCount());
            Ray ray = BruteForce.randomRay(random, trial % 7 == 0 ? 1e-30f : 0.5f);
            mesh.position(mesh.vertex(triangle, trial % 3), ray.direction)
                    .lerp(mesh.position(mesh.vertex(triangle, (trial + 1) % 3), other), trial % 2 * random.nextFloat())
                    .sub(ray.origin);
            assertThat(tracer.closestHit(bvh, ray))
                    .as("%s", List.of(ray.origin, ray.direction))
                    .isTrue();
        }
    }

    @Test
    void skipsTheTriangleThatARayLeaves() {
        TriangleBvh bvh = build(TestMeshes.cube(), 1);
        Ray ray = new Ray().set(new Vector3f(0.3f, 0.1f, 5), new Vector3f(0, 0, -1), 10);
        assertThat(tracer.closestHit(bvh, ray)).isTrue();
        ray.maxDistance = 10;
        assertThat(tracer.trace(bvh, ray, false, tracer.triangle())).isTrue();
        assertThat(ray.maxDistance).isCloseTo(6, within(1e-6f));
    }

    @Test
    void theTreeDoesNotDependOnTheThreads() {
        Mesh mesh = TestMeshes.soup(150_000, 0.01f, 3);
        TriangleBvh alone = build(mesh, 1);
        TriangleBvh shared = build(mesh, 5);
        assertThat(Arrays.equals(shared.tree.nodes, alone.tree.nodes)).isTrue();
        assertThat(Arrays.equals(shared.packets, alone.packets)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(floats = {1, 1.02f})
    void copesWithTrianglesThatCoincideOrGrowWithoutEnd(float growth) {
        float[] positions = new float[9 * 2000];
        for (int triangle = 0; triangle < 2000; triangle++) {
            float size = (float) Math.pow(growth, triangle);
            System.arraycopy(new float[] {0, 0, size, size, 0, size, 0, size, size}, 0, positions, 9 * triangle, 9);
        }
        TriangleBvh bvh = build(
                Mesh.builder(positions, IntStream.range(0, 6000).toArray()).build(), 2);
        Ray ray = new Ray().set(new Vector3f(0.2f, 0.2f, 0), new Vector3f(0, 0, 1), Float.POSITIVE_INFINITY);
        assertThat(tracer.closestHit(bvh, ray)).isTrue();
        assertThat(ray.maxDistance).isCloseTo(1, within(1e-6f));
    }

    @Test
    void vectorKernelsGiveTheScalarOnesBits() {
        TriangleBvh bvh = build(TestMeshes.soup(9 * Bvh.WIDTH, 0.9f, 4), 1);
        int lanesHit = 0;
        for (int trial = 0; trial < 2000; trial++) {
            Ray ray = BruteForce.randomRay(random, 2);
            int packet = TriangleBvh.packetOf(trial % 9);
            List<Number> byScalar = results(new ScalarBvhKernels(), bvh, packet, ray);
            assertThat(results(new VectorBvhKernels(), bvh, packet, ray)).isEqualTo(byScalar);
            lanesHit += byScalar.size();
        }
        assertThat(lanesHit).isGreaterThan(2000);
    }

    private static List<Number> results(BvhKernels kernels, TriangleBvh bvh, int packet, Ray ray) {
        RayBoxQuery boxes = new RayBoxQuery();
        RayTriangleQuery triangles = new RayTriangleQuery();
        boxes.prepare(ray);
        triangles.prepare(ray);
        int boxHits = kernels.hitBoxes(bvh.tree.nodes, Bvh.START, boxes, 2);
        int triangleHits = kernels.hitTriangles(bvh.packets, packet, triangles, 2);
        List<Number> results = new ArrayList<>();
        for (int lane = 0; lane < Bvh.WIDTH; lane++) {
            if ((boxHits & (1 << lane)) != 0) {
                results.addAll(List.of(lane, boxes.entryDistances[lane]));
            }
            if ((triangleHits & (1 << lane)) != 0) {
                results.addAll(List.of(
                        lane, triangles.distances[lane], triangles.secondWeights[lane], triangles.thirdWeights[lane]));
            }
        }
        return results;
    }

    private static TriangleBvh build(Mesh mesh, int threads) {
        try (Workers workers = new Workers(threads)) {
            return TriangleBvh.build(mesh, workers);
        }
    }
}
