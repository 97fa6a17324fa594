package org.niftrace.bvh.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.niftrace.bvh.internal.Bvh;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.BruteForce;
import org.niftrace.core.testing.TestMeshes;

/** Both kinds of kernel against the trees, which are themselves tested against brute force. */
class SweepTest {
    private static final int RAYS = 1003;

    private final Random random = new Random(1);

    static List<SweepKernels> kernels() {
        return List.of(new VectorSweepKernels(), new ScalarSweepKernels());
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void findsTheTrianglesThatATreeFinds(SweepKernels kernels) {
        Mesh mesh = TestMeshes.soup(20, 0.9f, 3);
        TriangleBvh bvh = TriangleBvh.build(mesh, new Workers(1));
        TriangleSweep sweep = new TriangleSweep(mesh, kernels);
        TriangleTracer tracer = new TriangleTracer();
        RayBatch rays = randomRays();
        int hits = 0;
        for (int first = 0; first < RAYS; first += TriangleSweep.BLOCK) {
            int count = Math.min(TriangleSweep.BLOCK, RAYS - first);
            List<Ray> given = IntStream.range(first, first + count)
                    .mapToObj(index -> rays.get(index, new Ray()))
                    .toList();
            IntStream.range(0, count).forEach(lane -> sweep.skip(lane, lane % 21 - 1));
            sweep.sweep(rays, first, count);
            for (int lane = 0; lane < count; lane++) {
                boolean hit = tracer.trace(bvh, given.get(lane), false, lane % 21 - 1);
                assertThat(sweep.triangle(lane)).isEqualTo(hit ? tracer.triangle() : TriangleTracer.NONE);
                assertThat(rays.maxDistance[first + lane]).isCloseTo(given.get(lane).maxDistance, within(1e-4f));
                if (hit) {
                    hits++;
                    assertThat(sweep.u(lane)).isCloseTo(tracer.u(), within(1e-3f));
                    assertThat(sweep.v(lane)).isCloseTo(tracer.v(), within(1e-3f));
                }
            }
        }
        assertThat(hits).isGreaterThan(RAYS / 20);
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void noRayPassesThroughAnEdgeOfACube(SweepKernels kernels) {
        Mesh cube = TestMeshes.cube();
        TriangleSweep sweep = new TriangleSweep(cube, kernels);
        RayBatch rays = new RayBatch(TriangleSweep.BLOCK);
        Ray ray = new Ray();
        for (int edge = 0; edge < 3 * cube.triangleCount(); edge++) {
            Vector3f from = cube.position(cube.vertex(edge / 3, edge % 3), new Vector3f());
            Vector3f to = cube.position(cube.vertex(edge / 3, (edge + 1) % 3), new Vector3f());
            rays.clear();
            while (!rays.isFull()) {
                ray.origin
                        .set(random.nextInt(-3, 4), random.nextInt(-3, 4), random.nextInt(-3, 4))
                        .div(4);
                from.lerp(to, random.nextFloat(), ray.direction).sub(ray.origin);
                sweep.skip(rays.add(ray), TriangleTracer.NONE);
            }
            sweep.sweep(rays, 0, rays.size());
            assertThat(IntStream.range(0, rays.size()).map(sweep::triangle)).doesNotContain(TriangleTracer.NONE);
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void findsTheBoxesThatATreeFinds(SweepKernels kernels) {
        List<Bounds> boxes = IntStream.range(0, BoxSweep.MAX_BOXES)
                .mapToObj(seed -> TestMeshes.soup(1, 0.6f, 77L * seed).bounds())
                .toList();
        Bvh tree = Bvh.over(boxes, new Workers(1));
        RayBatch rays = randomRays();
        int[] masks = new int[RAYS + Simd.MAX_LANES];
        new BoxSweep(boxes, kernels).sweep(rays, masks);
        BvhWalker walker = new BvhWalker();
        for (int index = 0; index < RAYS; index++) {
            walker.start(rays.get(index, new Ray()));
            int expected = 0;
            for (int leaf; (leaf = walker.nextLeaf(tree, rays.maxDistance[index])) != BvhWalker.DONE; ) {
                expected |= 1 << leaf;
            }
            assertThat(masks[index]).isEqualTo(expected);
        }
        assertThat(Arrays.stream(masks).distinct().count()).isGreaterThan(5);
    }

    private RayBatch randomRays() {
        RayBatch rays = new RayBatch(RAYS);
        while (!rays.isFull()) {
            Ray ray = BruteForce.randomRay(random, 1);
            ray.maxDistance = random.nextBoolean() ? random.nextFloat(2) : Float.POSITIVE_INFINITY;
            ray.direction.y *= rays.size() % 10 == 0 ? 0 : 1;
            rays.add(ray);
        }
        return rays;
    }
}
