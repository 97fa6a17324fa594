package org.niftrace.bvh.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.TestMeshes;

class SignedDistanceTest {
    private final SplittableRandom random = new SplittableRandom(2);

    @Test
    void aCubesDistanceIsKnownAtItsFacesEdgesAndCorners() {
        SignedDistance distance = new SignedDistance(bvhOf(TestMeshes.cube()));
        for (int trial = 0; trial < 2000; trial++) {
            Vector3f point = point(2);
            Vector3f beyond = point.absolute(new Vector3f()).sub(1, 1, 1);
            float expected = Math.min(Math.max(beyond.x, Math.max(beyond.y, beyond.z)), 0)
                    + beyond.max(new Vector3f()).length();
            assertThat(distance.at(point, 5)).isCloseTo(expected, within(1e-5f));
        }
        assertThat(distance.at(new Vector3f(9, 0, 0), 5)).isNaN();
    }

    @Test
    void theSignIsRightAroundASharpWedge() {
        float[] positions = {0, 0, 1, 0, 0, -1, -4, 0.2f, 0, -4, -0.2f, 0};
        SignedDistance distance =
                new SignedDistance(bvhOf(Mesh.builder(positions, new int[] {0, 1, 2, 1, 0, 3, 0, 2, 3, 1, 3, 2})
                        .build()));
        assertThat(distance.at(new Vector3f(-2, 0, 0), 5)).isNegative();
        for (int trial = 0; trial < 2000; trial++) {
            assertThat(distance.at(point(0.5f).add(0.501f, 0, 0), 5)).isPositive();
        }
    }

    @Test
    void theVectorKernelsAgreeWithTheScalarOnes() {
        TriangleBvh bvh = bvhOf(TestMeshes.soup(101, 0.2f, 1));
        for (int trial = 0; trial < 200; trial++) {
            Vector3f at = point(1);
            float[] point = {at.x, at.y, at.z};
            int packet = TriangleBvh.packetOf(trial % (bvh.packets.length / TriangleBvh.PACKET_SIZE));
            float[] squares = new float[Bvh.WIDTH];
            BvhKernels scalar = new ScalarBvhKernels();
            assertThat(BvhKernels.best().nearBoxes(bvh.tree.nodes, Bvh.START, point, 0.3f, squares))
                    .isEqualTo(scalar.nearBoxes(bvh.tree.nodes, Bvh.START, point, 0.3f, squares));
            assertThat(BvhKernels.best().nearTriangles(bvh.packets, packet, point, 1, squares))
                    .isEqualTo(scalar.nearTriangles(bvh.packets, packet, point, 1, squares));
        }
    }

    private Vector3f point(float halfSide) {
        return new Vector3f(random.nextFloat(-1, 1), random.nextFloat(-1, 1), random.nextFloat(-1, 1)).mul(halfSide);
    }

    private static TriangleBvh bvhOf(Mesh mesh) {
        try (Workers workers = new Workers(1)) {
            return TriangleBvh.build(mesh, workers);
        }
    }
}
