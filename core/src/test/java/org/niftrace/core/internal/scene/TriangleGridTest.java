package org.niftrace.core.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.SplittableRandom;
import org.joml.Vector3f;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.TestMeshes;

class TriangleGridTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 60})
    void aPointNearTheSurfaceIsProjectedOnIt(int rings) {
        Mesh mesh =
                rings == 0 ? TestMeshes.cube() : TestMeshes.sphere(rings, 0.05f).build();
        TriangleGrid grid = new TriangleGrid(mesh, new BitSet());
        TriangleGrid.Locator locator = new TriangleGrid.Locator();
        SplittableRandom random = new SplittableRandom(1);
        SurfacePoint truth = new SurfacePoint();
        SurfacePoint found = new SurfacePoint();
        Vector3f hit = new Vector3f();
        for (int sample = 0; sample < 2000; sample++) {
            SurfaceSampler.within(mesh, random.nextInt(mesh.triangleCount()), random, truth);
            truth.position.fma(random.nextFloat(-0.005f, 0.005f), truth.faceNormal, hit);

            assertThat(locator.locate(grid, mesh, hit, 0, found)).isTrue();
            assertThat(found.position.distance(truth.position)).isLessThan(0.02f);
        }
        assertThat(locator.locate(grid, mesh, hit, 1, found))
                .as("another material")
                .isFalse();
        assertThat(locator.locate(grid, mesh, hit.set(9), 0, found))
                .as("far away")
                .isFalse();
        assertThat(grid.bytes()).isLessThan(6000 + 4L * mesh.triangleCount());
    }
}
