package org.niftrace.lsnif.internal.voxel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.TestMeshes;

class VoxelizerTest {
    @Test
    void marksEveryVoxelThatASurfacePointLiesInAndFewOthers() {
        Mesh mesh = TestMeshes.soup(12, 0.9f, 1);
        VoxelGrid grid = voxelize(mesh, 16);
        BitSet sampled = new BitSet();
        SurfacePoint point = new SurfacePoint();
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            for (int u = 0; u <= 500; u++) {
                for (int v = 0; u + v <= 500; v++) {
                    Vector3f at = grid.space().toGrid(point.moveTo(mesh, triangle, u / 500f, v / 500f).position);
                    sampled.set(VoxelGrid.bit(16, (int) at.x, (int) at.y, (int) at.z));
                }
            }
        }
        int touched = sampled.cardinality();
        sampled.andNot(grid.occupied());
        assertThat(sampled.stream()).isEmpty();
        assertThat((double) grid.occupied().cardinality()).isLessThan(1.04 * touched);
    }

    @Test
    void aFlatMeshGetsABoxWithThicknessAndOneLayer() {
        VoxelGrid grid = voxelize(TestMeshes.quad(), 32);
        assertThat(grid.space().bounds().size(1)).isGreaterThan(0.01);
        assertThat(grid.occupied().cardinality()).isEqualTo(32 * 32);
    }

    private static VoxelGrid voxelize(Mesh mesh, int resolution) {
        try (Workers workers = new Workers(2)) {
            return Voxelizer.voxelize(mesh, resolution, workers);
        }
    }
}
