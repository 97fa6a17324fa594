package org.niftrace.lsnif.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.testing.BruteForce;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.voxel.GridRays;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** The DDA against brute force, which tests a ray against the box of every occupied voxel. */
class QueryStreamTest {
    private static final int RAYS = 700;

    /** Where a ray only clips a voxel's corner, rounding may go either way. */
    private static final double GRAZE = 0.02;

    private record Span(double from, double to) {}

    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"2, 0.5", "8, 0.3", "32, 0.004", "32, 0.4", "128, 0.0005"})
    void runsCoverExactlyTheOccupiedVoxels(int resolution, double density) {
        VoxelGrid grid = randomGrid(resolution, density);
        RayBatch rays = randomRays();
        List<List<Span>> found =
                Stream.<List<Span>>generate(ArrayList::new).limit(RAYS).toList();
        QueryStream stream = new QueryStream(new Architecture(true, resolution, 4, 2, 4, 10, 16, 1, 1, false));
        stream.start();
        while (stream.next(rays, grid)) {
            for (int lane = 0; lane < stream.queries.count(); lane++) {
                GridRays block = stream.queries.rays;
                for (int segment = 0; segment < stream.queries.segmentCounts[lane]; segment++) {
                    float from = stream.queries.boundary(segment, lane);
                    float to = stream.queries.boundary(segment + 1, lane);
                    found.get(block.index(lane))
                            .add(new Span(block.distanceAt(lane, from), block.distanceAt(lane, to)));
                    assertOnFace(stream.queries, segment + 1, lane, to);
                }
                stream.proceed(lane);
            }
        }
        int compared = 0;
        for (int index = 0; index < RAYS; index++) {
            List<Span> expected = bruteForce(grid, rays.get(index, new Ray()));
            compared += assertEachIn(expected, found.get(index), resolution)
                    + assertEachIn(found.get(index), expected, resolution);
        }
        assertThat(compared).isGreaterThan(30);
    }

    @Test
    void thePapersQueryHasAPointWhereTheRayEntersEachOccupiedVoxel() {
        VoxelGrid grid = randomGrid(16, 0.3);
        RayBatch rays = randomRays();
        QueryStream stream = new QueryStream(new Architecture(false, 16, 5, 2, 3, 10, 16, 1, 1, false));
        stream.start();
        int compared = 0;
        while (stream.next(rays, grid)) {
            for (int lane = 0; lane < stream.queries.count(); lane++) {
                GridRays block = stream.queries.rays;
                List<Span> expected = bruteForce(grid, rays.get(block.index(lane), new Ray()));
                boolean clear = expected.stream().allMatch(span -> span.to() - span.from() > GRAZE / 16);
                for (int point = 0; clear && point < 5; point++) {
                    assertThat(stream.queries.used[point * Queries.LANES + lane])
                            .isEqualTo(point < expected.size() ? 1 : 0);
                    if (point < expected.size() && expected.get(point).from() > 0) {
                        float entry = (float) expected.get(point).from();
                        assertOnFace(stream.queries, point, lane, block.positionAt(lane, entry));
                        compared++;
                    }
                }
                stream.proceed(lane);
            }
        }
        assertThat(compared).isGreaterThan(300);
    }

    @Test
    @Timeout(20)
    void raysAlongFacesAndDegenerateRaysAllEnd() {
        BitSet full = new BitSet();
        full.set(0, 64);
        VoxelGrid grid = new VoxelGrid(new GridSpace(4, new Vector3f(), new Vector3f(1)), full);
        float[] awkward = {0, -0f, 1, 4, -1, 1e-30f, 1e30f, 3.9999998f, Float.NaN, Float.POSITIVE_INFINITY};
        RayBatch rays = new RayBatch(100_000);
        Ray ray = new Ray();
        while (!rays.isFull()) {
            for (int axis = 0; axis < 3; axis++) {
                ray.origin.setComponent(axis, awkward[random.nextInt(awkward.length)]);
                ray.direction.setComponent(axis, awkward[random.nextInt(awkward.length)]);
            }
            rays.add(ray);
        }
        QueryStream stream = new QueryStream(new Architecture(true, 4, 4, 2, 4, 10, 16, 1, 1, false));
        stream.start();
        int[] runs = new int[rays.size()];
        while (stream.next(rays, grid)) {
            for (int lane = 0; lane < stream.queries.count(); lane++) {
                runs[stream.queries.rays.index(lane)]++;
                assertThat(stream.queries.boundary(stream.queries.segmentCounts[lane], lane))
                        .isBetween(0f, 8f);
                stream.proceed(lane);
            }
        }
        assertThat(Arrays.stream(runs).max().orElseThrow()).isBetween(2, 4);
    }

    private static void assertOnFace(Queries queries, int point, int lane, float position) {
        int index = point * Queries.LANES + lane;
        List<Float> coordinates = new ArrayList<>(List.of(queries.across[index], queries.up[index]));
        coordinates.add(queries.planes[index] & 3, (float) (queries.planes[index] >> Queries.AXIS_BITS));
        Vector3f expected = new Vector3f();
        for (int axis = 0; axis < 3; axis++) {
            float origin = queries.rays.values[GridRays.ORIGIN + axis * GridRays.ROW + lane];
            float direction = queries.rays.values[GridRays.DIRECTION + axis * GridRays.ROW + lane];
            expected.setComponent(axis, origin + position * direction);
        }
        assertThat(expected.distance(coordinates.get(0), coordinates.get(1), coordinates.get(2)))
                .isLessThan(0.01f);
    }

    private static int assertEachIn(List<Span> spans, List<Span> others, int resolution) {
        double slack = GRAZE / resolution;
        List<Span> clear =
                spans.stream().filter(span -> span.to() - span.from() > slack).toList();
        for (Span span : clear) {
            assertThat(others)
                    .as("%s", span)
                    .anyMatch(other ->
                            Math.abs(other.from() - span.from()) < slack && Math.abs(other.to() - span.to()) < slack);
        }
        return clear.size();
    }

    private static List<Span> bruteForce(VoxelGrid grid, Ray ray) {
        int side = grid.space().resolution();
        List<Span> spans = new ArrayList<>();
        grid.occupied().stream().forEach(bit -> {
            int[] voxel = {bit % side, bit / side % side, bit / side / side};
            double entry = 0;
            double exit = Double.POSITIVE_INFINITY;
            for (int axis = 0; axis < 3; axis++) {
                double size = 1.0 / grid.space().voxelsPerUnit().get(axis);
                double low = (grid.space().corner().get(axis) + voxel[axis] * size - ray.origin.get(axis))
                        / ray.direction.get(axis);
                double high = low + size / ray.direction.get(axis);
                entry = Math.max(entry, Math.min(low, high));
                exit = Math.min(exit, Math.max(low, high));
            }
            if (entry < exit) {
                spans.add(new Span(entry, exit));
            }
        });
        spans.sort(Comparator.comparingDouble(Span::from));
        return spans;
    }

    private VoxelGrid randomGrid(int resolution, double density) {
        BitSet occupied = new BitSet();
        IntStream.range(0, resolution * resolution * resolution)
                .filter(bit -> random.nextDouble() < density)
                .forEach(occupied::set);
        return new VoxelGrid(GridSpace.around(new Bounds(-1, -0.7, -1.2, 1, 0.9, 0.8), resolution), occupied);
    }

    private RayBatch randomRays() {
        RayBatch rays = new RayBatch(RAYS);
        while (!rays.isFull()) {
            rays.add(BruteForce.randomRay(random, 1.4f));
        }
        return rays;
    }
}
