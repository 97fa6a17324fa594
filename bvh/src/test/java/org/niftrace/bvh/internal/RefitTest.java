package org.niftrace.bvh.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.TestMeshes;

class RefitTest {
    private static final Mesh REST = TestMeshes.sphere(24, 0.2f).build();

    private final Workers workers = new Workers(1);

    @Test
    void aRefittedTreeFindsWhatANewOneFinds() {
        Mesh posed = moved((vertex, point) -> point.rotateY(point.y).add(3, 0, 0));
        TriangleBvh refitted =
                TriangleBvh.build(REST, workers).refitted(posed, workers).orElseThrow();
        TriangleBvh built = TriangleBvh.build(posed, workers);
        TriangleTracer tracer = new TriangleTracer();
        SplittableRandom random = new SplittableRandom(1);

        for (int count = 0; count < 2000; count++) {
            Vector3f direction = Directions.uniformSphere(random.nextFloat(), random.nextFloat(), new Vector3f());
            Ray expected = new Ray().set(new Vector3f(3, 0, 0), direction, 9);
            Ray found = new Ray().set(expected.origin, direction, 9);

            assertThat(tracer.closestHit(built, expected) && tracer.closestHit(refitted, found))
                    .isTrue();
            assertThat(found.maxDistance).isEqualTo(expected.maxDistance);
        }
    }

    @Test
    void aPoseThatScattersTheTrianglesNeedsANewTree() {
        Mesh scattered = moved((vertex, point) -> REST.position(vertex * 97 % REST.vertexCount(), point));

        assertThat(TriangleBvh.build(REST, workers).refitted(scattered, workers))
                .isEmpty();
    }

    private static Mesh moved(BiConsumer<Integer, Vector3f> change) {
        float[] positions = new float[3 * REST.vertexCount()];
        for (int vertex = 0; vertex < REST.vertexCount(); vertex++) {
            Vector3f point = REST.position(vertex, new Vector3f());
            change.accept(vertex, point);
            System.arraycopy(new float[] {point.x, point.y, point.z}, 0, positions, 3 * vertex, 3);
        }
        return MeshInternals.get().withPositions(REST, positions);
    }
}
