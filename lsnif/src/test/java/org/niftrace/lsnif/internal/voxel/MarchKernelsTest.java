package org.niftrace.lsnif.internal.voxel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.testing.BruteForce;
import org.niftrace.core.testing.TestMeshes;

class MarchKernelsTest {
    private static final int FIRST = 3;
    private static final VoxelGrid GRID =
            Voxelizer.voxelize(TestMeshes.sphere(8, 0.2f).build(), 32, new Workers(1));

    @ParameterizedTest
    @CsvSource({"1, false", "15, true", "17, false", "250, false"})
    void vectorKernelsMatchTheScalarOnes(int count, boolean endless) {
        RayBatch batch = new RayBatch(FIRST + count);
        Random random = new Random(count);
        while (!batch.isFull()) {
            Ray ray = BruteForce.randomRay(random, batch.size() % 2 == 0 ? 1.6f : 0.9f);
            ray.maxDistance = random.nextFloat(1, 4);
            batch.add(ray);
        }
        GridRays byVector = march(new VectorMarchKernels(), batch, endless);
        GridRays byScalar = march(new ScalarMarchKernels(), batch, endless);
        assertThat(IntStream.range(0, count).map(byScalar::underWay).sum()).isPositive();
        for (int lane = 0; lane < count; lane++) {
            assertThat(byVector.underWay(lane)).isEqualTo(byScalar.underWay(lane));
            for (int row = 0; byScalar.underWay(lane) == 1 && row <= GridRays.DISTANCE_PER_VOXEL; row += GridRays.ROW) {
                assertThat(byVector.values[row + lane]).isEqualTo(byScalar.values[row + lane]);
            }
        }
    }

    private static GridRays march(MarchKernels kernels, RayBatch batch, boolean endless) {
        GridRays rays = new GridRays();
        kernels.enter(batch, FIRST, batch.size() - FIRST, GRID.space(), endless, rays);
        rays.size = batch.size() - FIRST;
        for (int leap = 0; leap < 2; leap++) {
            Arrays.fill(rays.cells, 0);
            IntStream.range(0, 3).forEach(axis -> kernels.addToCells(rays, axis, GRID));
            Arrays.setAll(rays.leaps, lane -> GRID.leaps[rays.cells[lane]]);
            kernels.leap(rays);
        }
        return rays;
    }
}
