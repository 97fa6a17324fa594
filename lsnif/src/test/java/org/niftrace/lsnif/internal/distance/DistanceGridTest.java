package org.niftrace.lsnif.internal.distance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.niftrace.bvh.internal.SignedDistance;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.SurfaceSampler;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.TestMeshes;

class DistanceGridTest {
    private static final int RAYS = 20_000;
    private static final double CELL = 0.04;
    private static final Mesh BALL = TestMeshes.sphere(40, 0.2f).build();
    private static final int[] ALL = TriangleSets.all(BALL);

    private final Workers workers = new Workers(2);
    private final float[] distances = new float[RAYS];
    private final SplittableRandom random = new SplittableRandom(1);
    private final SurfaceSampler surface = new SurfaceSampler(BALL, ALL);
    private final SurfacePoint point = new SurfacePoint();

    @AfterEach
    void close() {
        workers.close();
    }

    @Test
    void hitsLieOnTheTriangles() {
        RayBatch rays = rays(3);
        new DistanceMarcher().march(gridOf(ALL), rays, new byte[RAYS], distances, true);
        TriangleBvh bvh = TriangleBvh.build(BALL, workers);
        TriangleTracer tracer = new TriangleTracer();
        Ray ray = new Ray();
        int wrong = 0;
        DoubleSummaryStatistics depths = new DoubleSummaryStatistics();
        for (int index = 0; index < RAYS; index++) {
            boolean hit = distances[index] != HitBatch.MISS;
            wrong += tracer.closestHit(bvh, rays.get(index, ray)) == hit ? 0 : 1;
            if (hit) {
                depths.accept(Math.abs(new SignedDistance(bvh).at(ray.at(distances[index], new Vector3f()), 1)) / CELL);
            }
        }
        assertThat(depths.getCount()).isGreaterThan(RAYS / 20);
        assertThat(depths.getAverage()).isLessThan(0.05);
        assertThat(wrong).isLessThan(RAYS / 500);
    }

    @Test
    void theCorrectionBringsTheSurfaceNearerAndChangesNoSign() {
        DistanceGrid plain = gridOf(ALL);
        DistanceGrid corrected = correctedGrid();
        double before = 0;
        double after = 0;
        for (int sample = 0; sample < RAYS; sample++) {
            surface.byArea(random, point);
            Vector3f place = plain.lattice.toGrid(point.position);
            before += Math.pow(plain.distanceAt(place.x, place.y, place.z), 2);
            after += Math.pow(corrected.distanceAt(place.x, place.y, place.z), 2);
        }
        assertThat(after).isLessThan(before / 2);
        assertThat(IntStream.range(0, plain.samples.length)
                        .filter(place -> plain.samples[place] * corrected.samples[place] <= 0))
                .isEmpty();
    }

    @Test
    void aRayFromOutsideTheGridTakesItsSideFromTheGrid() {
        RayBatch rays = new RayBatch(RAYS);
        while (!rays.isFull()) {
            Vector3f direction = direction();
            rays.add(new Ray().set(direction.mul(-3, new Vector3f()), direction, Float.POSITIVE_INFINITY));
        }
        byte[] sides = new byte[RAYS];
        Arrays.fill(sides, DistanceMarcher.BACK);
        DistanceMarcher marcher = new DistanceMarcher();
        marcher.march(correctedGrid(), rays, sides, distances, true);
        assertThat(marcher.hitSides).hasSize(marcher.hitCount).containsOnly(DistanceMarcher.FRONT);
    }

    @Test
    void noRayGetsOutOfAClosedSurface() {
        DistanceGrid grid = correctedGrid();
        new DistanceMarcher().march(grid, rays(0.4f), new byte[RAYS], distances, false);
        assertThat(distances).doesNotContain(HitBatch.MISS);

        // Nor does one that leaves its back, at whatever angle, though the grid may have it start in front.
        RayBatch rays = new RayBatch(RAYS);
        while (!rays.isFull()) {
            surface.byArea(random, point);
            rays.add(new Ray().set(point.position, direction(), Float.POSITIVE_INFINITY));
        }
        byte[] sides = new byte[RAYS];
        Arrays.fill(sides, DistanceMarcher.BACK);
        new DistanceMarcher().march(grid, rays, sides, distances, false);
        assertThat(distances).doesNotContain(HitBatch.MISS);
    }

    @Test
    void theVectorKernelsAgreeWithTheScalarOnesAlsoOnOddRays() {
        int[] open = IntStream.range(0, BALL.triangleCount() * 2 / 3).toArray();
        DistanceGrid grid = gridOf(open);
        assertThat(new GridFaults(grid, BALL, open, TriangleBvh.build(BALL, open, workers), workers).cutHoles())
                .isNotEmpty();
        RayBatch rays = rays(1.5f);
        byte[] sides = new byte[RAYS];
        for (int index = 0; index < RAYS; index++) {
            sides[index] = (byte) (index % 3 - 1);
            rays.maxDistance[index] = index % 5 == 0 ? random.nextFloat(2) : Float.POSITIVE_INFINITY;
            rays.direction.x[index] *= index % 7 == 0 ? 0 : 1;
        }
        rays.origin.x[1] = Float.NaN;
        rays.origin.y[2] = 1e30f;
        rays.direction.set(3, 0, 0, 0);
        float[] scalar = new float[RAYS];
        new DistanceMarcher(new ScalarStepKernels()).march(grid, rays, sides, scalar, true);
        new DistanceMarcher().march(grid, rays, sides, distances, true);
        assertThat(distances).isEqualTo(scalar);
        assertThat(Arrays.copyOfRange(distances, 1, 4)).containsOnly(HitBatch.MISS);
    }

    @Test
    void onlyTheRimOfAnOpenSurfaceStaysExactAndTheGridEndsThere() {
        int[] bowl = IntStream.range(0, BALL.triangleCount())
                .filter(triangle -> point.moveTo(BALL, triangle, 0.3f, 0.3f).position.y < 0)
                .toArray();
        DistanceGrid grid = gridOf(bowl);
        int[] fillers = new GridFaults(grid, BALL, bowl, TriangleBvh.build(BALL, bowl, workers), workers).cutHoles();
        assertThat(fillers).isNotEmpty();
        assertThat(TriangleSets.boundsOf(BALL, fillers).minY()).isGreaterThan(-6 * CELL);

        DistanceMarcher marcher = new DistanceMarcher();
        marcher.march(grid, rays(1.5f), new byte[RAYS], distances, true);
        assertThat(marcher.hitCount).isGreaterThan(RAYS / 10);
        double[] cellsAboveRim = IntStream.range(0, marcher.hitCount)
                .mapToDouble(hit -> grid.lattice.toObject(marcher.hitPoints.get(hit, new Vector3f())).y / CELL)
                .filter(cells -> cells > 0)
                .toArray();
        assertThat(Arrays.stream(cellsAboveRim).max().orElse(0)).isLessThan(1);
    }

    private DistanceGrid correctedGrid() {
        DistanceGrid grid = gridOf(ALL);
        GridCorrection.apply(grid, BALL, ALL, ProgressListener.NONE);
        return grid;
    }

    private DistanceGrid gridOf(int[] triangles) {
        BrickLattice lattice = BrickLattice.around(TriangleSets.boundsOf(BALL, triangles), CELL)
                .orElseThrow();
        return DistanceSampler.sample(
                lattice,
                DistanceSampler.bricksOf(BALL, triangles, lattice, workers),
                TriangleBvh.build(BALL, triangles, workers),
                workers,
                ProgressListener.NONE);
    }

    /** From within a cube of this half side, in any direction. */
    private RayBatch rays(float halfSide) {
        RayBatch rays = new RayBatch(RAYS);
        while (!rays.isFull()) {
            Vector3f origin = new Vector3f(random.nextFloat(-1, 1), random.nextFloat(-1, 1), random.nextFloat(-1, 1));
            rays.add(new Ray().set(origin.mul(halfSide), direction(), Float.POSITIVE_INFINITY));
        }
        return rays;
    }

    private Vector3f direction() {
        return Directions.uniformSphere(random.nextFloat(), random.nextFloat(), new Vector3f());
    }
}
