package org.niftrace.bvh.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.joml.Matrix4x3f;
import org.joml.Vector3f;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.TestMeshes;

/** A BVH whose copies share a prototype answers as one over all of their triangles does. */
class CopyTest {
    private static final Mesh BALL = TestMeshes.sphere(10, 0.2f).build();
    private static final int RAYS = 20_000;

    private final Workers workers = new Workers(2);
    private final SplittableRandom random = new SplittableRandom(1);
    private final TriangleTracer tracer = new TriangleTracer();

    @AfterEach
    void close() {
        workers.close();
    }

    @ParameterizedTest(name = "{0} of 40 pieces are copies")
    @ValueSource(ints = {2, 37, 40})
    void findsTheSameTrianglesAndPointsInLessMemory(int copies) {
        List<Matrix4x3f> transforms = new ArrayList<>(List.of(new Matrix4x3f()));
        while (transforms.size() < 40) {
            transforms.add(new Matrix4x3f()
                    .translate(direction().mul(4))
                    .rotate(random.nextFloat(6), direction())
                    .scale(random.nextFloat(0.3f, 2)));
        }
        Mesh mesh = baked(BALL, transforms, 0);
        TriangleBvh flat = TriangleBvh.build(mesh, workers);
        TriangleBvh shared = share(mesh, BALL, transforms.subList(0, copies));

        TriangleTracer truth = new TriangleTracer();
        int hits = 0;
        int wrong = 0;
        for (int number = 0; number < RAYS; number++) {
            Ray expected = new Ray().set(direction().mul(random.nextFloat(8)), direction(), 9);
            Ray ray = new Ray().set(expected.origin, expected.direction, 9);
            boolean blocked =
                    tracer.trace(shared, new Ray().set(ray.origin, ray.direction, 9), true, TriangleTracer.NONE);
            assertThat(tracer.closestHit(shared, ray)).isEqualTo(blocked);
            if (truth.closestHit(flat, expected) != blocked || (blocked && tracer.triangle() != truth.triangle())) {
                wrong++;
            } else if (blocked) {
                hits++;
                SurfacePoint point = new SurfacePoint().moveTo(mesh, tracer.triangle(), tracer.u(), tracer.v());
                assertThat(point.position.distance(ray.at(ray.maxDistance, new Vector3f())))
                        .isCloseTo(0, within(1e-4f));
            }
        }
        assertThat(hits).isGreaterThan(RAYS / 4);
        assertThat(wrong).as("rays within rounding of an edge").isLessThan(RAYS / 2000);
        assertThat((double) shared.bytes() / flat.bytes()).isLessThan(1.1 - 0.85 * (copies - 1) / 40);
    }

    @Test
    void aRayThatLeavesACopyDoesNotHitThePrototypeThatLiesJustAboveIt() {
        List<Matrix4x3f> transforms = List.of(new Matrix4x3f(), new Matrix4x3f().translate(5, 0, 0));
        Mesh mesh = baked(TestMeshes.quad(), transforms, -1e-5f);
        TriangleBvh shared = share(mesh, TestMeshes.quad(), transforms);
        for (int number = 0; number < 1000; number++) {
            Ray ray = new Ray().set(new Vector3f(5.1f, -0.9e-5f, 0.3f), direction(), 1);
            ray.direction.y = Math.abs(ray.direction.y) + 0.01f;
            assertThat(tracer.closestHit(shared, ray)).isFalse();
        }
        assertThat(tracer.closestHit(shared, new Ray().set(new Vector3f(5.1f, -1e-4f, 0.3f), new Vector3f(0, 1, 0), 1)))
                .isTrue();
    }

    @Test
    void copiesAtOnePlaceEachGetALeaf() {
        List<Matrix4x3f> transforms =
                IntStream.range(0, 50).mapToObj(copy -> new Matrix4x3f()).toList();
        TriangleBvh shared = share(baked(TestMeshes.quad(), transforms, 0), TestMeshes.quad(), transforms);
        for (int skipped = 0; skipped < 100; skipped++) {
            Ray ray = new Ray().set(new Vector3f(0.1f, 1, 0.3f), new Vector3f(0, -1, 0), 2);
            assertThat(tracer.trace(shared, ray, false, skipped)).isTrue();
            assertThat(tracer.triangle()).isNotEqualTo(skipped);
        }
    }

    private TriangleBvh share(Mesh mesh, Mesh piece, List<Matrix4x3f> transforms) {
        int count = piece.triangleCount();
        List<Copy> copies = IntStream.range(0, transforms.size())
                .mapToObj(copy -> new Copy(
                        IntStream.range(copy * count, (copy + 1) * count).toArray(),
                        transforms.get(copy).invert(new Matrix4x3f())))
                .toList();
        return TriangleBvh.build(mesh, TriangleSets.all(mesh), List.of(copies), workers);
    }

    /** Bakes instances into one mesh. All but the first are offset along Y by an error that no transform records. */
    private static Mesh baked(Mesh piece, List<Matrix4x3f> transforms, float error) {
        int corners = 3 * piece.triangleCount();
        float[] positions = new float[3 * corners * transforms.size()];
        for (int corner = 0; corner < positions.length / 3; corner++) {
            Vector3f point = piece.position(piece.vertex(corner % corners / 3, corner % 3), new Vector3f());
            transforms.get(corner / corners).transformPosition(point).add(0, corner < corners ? 0 : error, 0);
            for (int axis = 0; axis < 3; axis++) {
                positions[3 * corner + axis] = point.get(axis);
            }
        }
        return Mesh.builder(positions, IntStream.range(0, positions.length / 3).toArray())
                .build();
    }

    private Vector3f direction() {
        return Directions.uniformSphere(random.nextFloat(), random.nextFloat(), new Vector3f());
    }
}
