package org.niftrace.lsnif.internal.distance;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.joml.Vector3i;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;

/**
 * Finds where a distance grid misrepresents its mesh, and cuts holes there that exact triangles fill. A grid invents
 * surface past open rims, flipped windings and intersecting solids, and loses walls and gaps thinner than a cell.
 */
public final class GridFaults {

    /** How many cells from a triangle the grid's surface may lie. */
    private static final float REACH = 0.75f;

    /** The lost area in a brick, in squared cells, below which it is a tip or a crease and no hole in a wall. */
    private static final float MIN_LOST_AREA = 0.25f;

    /** Two triangles are the sides of a wall if the cosine between their normals is below this. */
    private static final float WALL_COSINE = -0.8f;

    /** Triangles this many cells from a hole fill it too, since a step into or out of the hole may cross them unnoticed. */
    private static final float OVERLAP = DistanceMarcher.OVERSHOOT;

    /** In a solid, openings and cracks make up at most these fractions of the surface area. */
    private static final double MAX_OPEN_FRACTION = 0.05;

    private static final double MAX_CRACK_FRACTION = 0.01;

    /** The size of the largest fault that may be ignored, in lattice points. */
    private static final int MAX_SPECK_SIZE = 16;

    private static final int BRICKS_PER_TASK = 1 << 8;
    private static final int TRIANGLES_PER_TASK = 1 << 12;

    /** A triangle fragment that the grid misses, with its nearest lattice point. Filled means behind the surface. */
    private record Lost(int brick, long point, float area, boolean thinWall, boolean filled) {}

    /** The triangles' area in squared cells, and whether they form a nearly closed, outward-facing solid. */
    private record Shape(double area, boolean solid) {}

    private final DistanceGrid grid;
    private final BrickLattice lattice;
    private final Mesh mesh;
    private final int[] triangles;
    private final LongSet points = new LongOpenHashSet();

    /** The faulty points through which light could leak. */
    private final LongSet leaking = new LongOpenHashSet();

    private final BitSet bricksWithHoles = new BitSet();
    private @Nullable Shape shape;

    /** Takes the triangles that the grid is to stand for, and the BVH that it was sampled from. */
    public GridFaults(DistanceGrid grid, Mesh mesh, int[] triangles, TriangleBvh surface, Workers workers) {
        this.grid = grid;
        this.mesh = mesh;
        this.triangles = triangles;
        lattice = grid.lattice;
        findFalseCrossings(surface, workers);
        grid.forEachBorderSample((empty, brick, sample) -> {
            // A step may carry a ray from here across the surface and into the empty brick, which could not tell.
            if (grid.isMixed(empty)
                    && Math.abs(grid.samples[grid.entries[brick] + sample]) * DistanceGrid.UNIT
                            < DistanceMarcher.OVERSHOOT) {
                points.add(LatticePoints.of(lattice, brick, sample));
            }
        });

        findLostSurface(surface, workers);
        ignoreSpecks();
    }

    /** A fault of a few cells is a pit or a burr that the grid smooths over, unless light could get through it. */
    private void ignoreSpecks() {
        LongSet unvisited = new LongOpenHashSet(points);

        for (long start : points.toLongArray()) {
            LongArrayList fault = unvisited.remove(start) ? LongArrayList.of(start) : new LongArrayList();
            for (int next = 0; next < fault.size(); next++) {
                for (int around = 0; around < 27; around++) {
                    long neighbour = fault.getLong(next)
                            + LatticePoints.at(around % 3, around / 3 % 3, around / 9)
                            - LatticePoints.at(1, 1, 1);
                    if (unvisited.remove(neighbour)) {
                        fault.add(neighbour);
                    }
                }
            }

            if (fault.size() <= MAX_SPECK_SIZE && fault.longStream().noneMatch(leaking::contains)) {
                points.removeAll(fault);
            }
        }
    }

    /** Modifies the grid in place, so it must not be shared yet. Returns the triangles that must fill the holes. */
    public int[] cutHoles() {
        points.forEach(this::markUnknown);
        grid.finish();
        TriangleFragments fragments = new TriangleFragments(mesh, lattice);
        Vector3i low = new Vector3i();
        Vector3i high = new Vector3i();
        BitSet fillers = new BitSet();
        for (int triangle : points.isEmpty() ? new int[0] : triangles) {
            fragments.forEach(triangle, (first, second, third) -> {
                TriangleFragments.cellsOf(first, second, third, OVERLAP, low, high);
                if (hasHole(low, high)) {
                    fillers.set(triangle);
                }
            });
        }
        return fillers.stream().toArray();
    }

    private void findFalseCrossings(TriangleBvh surface, Workers workers) {
        int[] bricks = grid.stored().stream().toArray();
        List<CrossingDetector> tests = workers.perWorker(() -> new CrossingDetector(grid, mesh, surface));
        workers.forEachRange(bricks.length, BRICKS_PER_TASK, (from, to, worker) -> {
            for (int index = from; index < to; index++) {
                tests.get(worker).test(bricks[index]);
            }
        });
        for (CrossingDetector test : tests) {
            points.addAll(test.faults);
            if (!test.flipped.isEmpty() && !isSolid()) {
                leaking.addAll(test.flipped);
            }
        }
    }

    private void findLostSurface(TriangleBvh surface, Workers workers) {
        List<List<Lost>> byTask = Stream.<List<Lost>>generate(ArrayList::new)
                .limit(Scalars.ceilDiv(triangles.length, TRIANGLES_PER_TASK))
                .toList();
        workers.forEachRange(triangles.length, TRIANGLES_PER_TASK, (from, to, worker) -> {
            TriangleFragments fragments = new TriangleFragments(mesh, lattice);
            Probe probe = new Probe(surface, byTask.get(from / TRIANGLES_PER_TASK));
            for (int index = from; index < to; index++) {
                probe.triangle = triangles[index];
                fragments.forEach(triangles[index], probe);
            }
        });
        List<Lost> all = byTask.stream().flatMap(List::stream).toList();
        // Cracks in a solid stop the light whether the grid fills them or not.
        double filled =
                all.stream().filter(Lost::filled).mapToDouble(Lost::area).sum();
        boolean keepsFilled = filled == 0 || !isSolid() || filled > MAX_CRACK_FRACTION * shape().area;
        all.stream()
                .filter(lost -> keepsFilled || !lost.filled)
                .collect(Collectors.groupingBy(Lost::brick))
                .values()
                .stream()
                .filter(inBrick -> inBrick.stream().mapToDouble(Lost::area).sum() >= MIN_LOST_AREA)
                .flatMap(List::stream)
                .forEach(lost -> {
                    points.add(lost.point);
                    if (lost.thinWall) {
                        leaking.add(lost.point);
                    }
                });
    }

    private boolean isSolid() {
        return shape().solid;
    }

    private Shape shape() {
        if (shape == null) {
            SurfacePoint point = new SurfacePoint();
            Vector3d flux = new Vector3d();
            double area = 0;
            double volume = 0;
            for (int triangle : triangles) {
                double own =
                        point.moveTo(mesh, triangle, 0, 0).area() * lattice.cellsPerUnit() * lattice.cellsPerUnit();
                area += own;
                flux.fma(own, point.faceNormal);
                volume += own * lattice.toGrid(point.position).dot(point.faceNormal);
            }
            shape = new Shape(area, volume > 0 && flux.length() < MAX_OPEN_FRACTION * area);
        }
        return shape;
    }

    /** Looks for the grid's surface around each fragment's centre. One thread's scratch memory. */
    private final class Probe implements TriangleFragments.Visitor {
        private final TriangleBvh surface;
        private final List<Lost> lost;
        private final TriangleTracer tracer = new TriangleTracer();
        private final SurfacePoint opposite = new SurfacePoint();
        private final Ray ray = new Ray();
        private final Vector3f center = new Vector3f();
        private final Vector3f normal = new Vector3f();
        private final Vector3f gradient = new Vector3f();
        private int triangle;

        Probe(TriangleBvh surface, List<Lost> lost) {
            this.surface = surface;
            this.lost = lost;
        }

        @Override
        public void visit(Vector3f first, Vector3f second, Vector3f third) {
            float area =
                    second.sub(first, normal).cross(third.sub(first, center)).length() / 2;
            first.add(second, center).add(third).div(3);
            float distance = grid.distanceAt(center.x, center.y, center.z);
            if (!Directions.normalize(normal) || crosses(distance, normal)) {
                return;
            }
            // At a sharp edge the grid's surface is near, but not along the normal.
            boolean thinWall = isThinWall(distance);
            if (thinWall || !grid.normalAt(center, gradient) || !crosses(distance, gradient)) {
                int brick = lattice.brickOf((int) center.x, (int) center.y, (int) center.z);
                long nearest = LatticePoints.at(Math.round(center.x), Math.round(center.y), Math.round(center.z));
                lost.add(new Lost(brick, nearest, area, thinWall, distance < 0));
            }
        }

        /** Whether the sign changes within reach on the line through the centre, or the stored bricks end. */
        private boolean crosses(float distance, Vector3f direction) {
            for (float fraction = 1f / 3; fraction <= 1; fraction += 1f / 3) {
                for (int sense = -1; sense <= 1; sense += 2) {
                    float along = sense * Math.copySign(fraction * REACH, distance);
                    float there = grid.distanceAt(
                            center.x + along * direction.x,
                            center.y + along * direction.y,
                            center.z + along * direction.z);
                    if (!(there * distance > 0)) {
                        return true;
                    }
                }
            }
            return false;
        }

        private boolean isThinWall(float distance) {
            lattice.toObject(ray.origin.set(center));
            normal.mul(-Math.copySign(1, distance), ray.direction);
            ray.maxDistance = 2 * REACH / lattice.cellsPerUnit();
            return tracer.trace(surface, ray, false, triangle)
                    && opposite.moveTo(mesh, tracer.triangle(), 0, 0).faceNormal.dot(normal) < WALL_COSINE;
        }
    }

    private void markUnknown(long point) {
        grid.forEachSampleAt(point, (brick, index) -> {
            grid.samples[index] = DistanceGrid.UNKNOWN;
            bricksWithHoles.set(brick);
        });
    }

    private boolean hasHole(Vector3i low, Vector3i high) {
        for (int z = low.z; z <= high.z; z++) {
            for (int y = low.y; y <= high.y; y++) {
                for (int x = low.x; x <= high.x; x++) {
                    if (bricksWithHoles.get(lattice.brickOf(x, y, z)) && Float.isNaN(grid.distanceAt(x, y, z))) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
