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
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;

/**
 * Finds where a distance grid is not its surface, and cuts holes there that the true triangles fill. A grid makes up
 * surface past an open rim, and where windings disagree or solids cross. It loses walls and gaps thinner than a cell.
 */
public final class GridFaults {
    /** The distances at the ends of a cell's edge that the surface crosses add up to 1 at most. More is a fault. */
    private static final float MOST_ACROSS_EDGE = 1.25f;

    /** How many cells from a triangle the grid's surface may lie. */
    private static final float REACH = 0.75f;

    /** The lost area in a brick, in squared cells, below which it is a tip or a crease and no hole in a wall. */
    private static final float LEAST_LOST_AREA = 0.25f;

    /** Two triangles are the sides of a wall if the cosine between their normals is below this. */
    private static final float WALL_COSINE = -0.8f;

    /** Triangles this many cells from a hole fill it too, so that they overlap the grid's surface. */
    private static final float OVERLAP = 0.25f;

    /** A solid's openings and its cracks are at most these shares of its area. */
    private static final double OPEN_SHARE = 0.05;

    private static final double CRACK_SHARE = 0.01;

    /** In lattice points. */
    private static final int LARGEST_SPECK = 8;

    private static final int TRIANGLES_PER_TASK = 1 << 12;
    private static final int SIDE = DistanceGrid.SIDE;
    private static final int COORDINATE_BITS = 16;

    /** A fragment of a triangle that the grid has lost, and the lattice point nearest to it. It is filled if the grid puts it behind the surface. */
    private record Lost(int brick, long point, float area, boolean thinWall, boolean filled) {}

    private final DistanceGrid grid;
    private final BrickLattice lattice;
    private final Mesh mesh;
    private final int[] triangles;
    private final LongSet points = new LongOpenHashSet();
    private final LongSet onThinWalls = new LongOpenHashSet();
    private final BitSet bricksWithHoles = new BitSet();

    /** Takes the triangles that the grid is to stand for, and the BVH that it was sampled from. */
    public GridFaults(DistanceGrid grid, Mesh mesh, int[] triangles, TriangleBvh surface, Workers workers) {
        this.grid = grid;
        this.mesh = mesh;
        this.triangles = triangles;
        lattice = grid.lattice;
        grid.stored().stream().forEach(this::findFalseCrossings);
        grid.forEachBorderSample((empty, brick, sample) -> {
            // A step may carry a ray from here across the surface and into the empty brick, which could not tell.
            if (grid.isMixed(empty)
                    && Math.abs(grid.samples[grid.entries[brick] + sample]) * DistanceGrid.UNIT
                            < DistanceMarcher.OVERSHOOT) {
                points.add(pointOf(brick, sample));
            }
        });

        findLostSurface(surface, workers);
        forgiveSpecks();
    }

    /** Whether the distances at the ends of a cell's edge change sign with no surface between them. */
    public static boolean isFalseCrossing(float first, float second) {
        return first * second < 0 && Math.abs(first - second) > MOST_ACROSS_EDGE;
    }

    /** A fault of a few cells is a pit or a burr that the grid smooths over, unless light could get through it. */
    private void forgiveSpecks() {
        LongSet unvisited = new LongOpenHashSet(points);

        for (long start : points.toLongArray()) {
            LongArrayList fault = unvisited.remove(start) ? LongArrayList.of(start) : new LongArrayList();
            for (int next = 0; next < fault.size(); next++) {
                for (int around = 0; around < 27; around++) {
                    long neighbour =
                            fault.getLong(next) + pointAt(around % 3, around / 3 % 3, around / 9) - pointAt(1, 1, 1);
                    if (unvisited.remove(neighbour)) {
                        fault.add(neighbour);
                    }
                }
            }

            if (fault.size() <= LARGEST_SPECK && fault.longStream().noneMatch(onThinWalls::contains)) {
                points.removeAll(fault);
            }
        }
    }

    /** Changes the grid, which nobody else may have yet. Returns the triangles that have to fill the holes. */
    public int[] cutHoles() {
        points.forEach(this::forget);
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

    private void findFalseCrossings(int brick) {
        int first = grid.entries[brick];
        for (int sample = 0; sample < DistanceGrid.BRICK_SAMPLES; sample++) {
            byte here = grid.samples[first + sample];
            if (here == DistanceGrid.UNKNOWN) {
                points.add(pointOf(brick, sample));
            }
            for (int step = 1; step < DistanceGrid.BRICK_SAMPLES; step *= SIDE) {
                byte next = sample / step % SIDE == SIDE - 1 ? here : grid.samples[first + sample + step];
                if (isFalseCrossing(here * DistanceGrid.UNIT, next * DistanceGrid.UNIT)) {
                    // The further point's hole takes less of the true surface.
                    points.add(pointOf(brick, Math.abs(here) > Math.abs(next) ? sample : sample + step));
                }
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
            for (int place = from; place < to; place++) {
                probe.triangle = triangles[place];
                fragments.forEach(triangles[place], probe);
            }
        });
        List<Lost> all = byTask.stream().flatMap(List::stream).toList();
        boolean keepsFilled = !areCracks(
                all.stream().filter(Lost::filled).mapToDouble(Lost::area).sum());
        all.stream()
                .filter(lost -> keepsFilled || !lost.filled)
                .collect(Collectors.groupingBy(Lost::brick))
                .values()
                .stream()
                .filter(inBrick -> inBrick.stream().mapToDouble(Lost::area).sum() >= LEAST_LOST_AREA)
                .flatMap(List::stream)
                .forEach(lost -> {
                    points.add(lost.point);
                    if (lost.thinWall) {
                        onThinWalls.add(lost.point);
                    }
                });
    }

    /** Whether so much filled area is no more than cracks in a solid, which stop the light with or without the grid. */
    private boolean areCracks(double filledArea) {
        SurfacePoint point = new SurfacePoint();
        Vector3d flux = new Vector3d();
        double area = 0;
        double volume = 0;
        for (int place = 0; filledArea > 0 && place < triangles.length; place++) {
            double own =
                    point.moveTo(mesh, triangles[place], 0, 0).area() * lattice.cellsPerUnit() * lattice.cellsPerUnit();
            area += own;
            flux.fma(own, point.faceNormal);
            volume += own * lattice.toGrid(point.position).dot(point.faceNormal);
        }
        return volume > 0 && flux.length() < OPEN_SHARE * area && filledArea < CRACK_SHARE * area;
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
                lost.add(new Lost(
                        brick,
                        pointAt(Math.round(center.x), Math.round(center.y), Math.round(center.z)),
                        area,
                        thinWall,
                        distance < 0));
            }
        }

        /** Whether the sign changes within reach on the line through the centre, or the stored bricks end. */
        private boolean crosses(float distance, Vector3f direction) {
            for (float share = 1f / 3; share <= 1; share += 1f / 3) {
                for (int sense = -1; sense <= 1; sense += 2) {
                    float along = sense * Math.copySign(share * REACH, distance);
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

    /** Makes a lattice point unknown in each of the up to eight bricks that hold it. */
    private void forget(long point) {
        int x = coordinateOf(point, 0);
        int y = coordinateOf(point, 1);
        int z = coordinateOf(point, 2);
        for (int cell = 0; cell < 8; cell++) {
            int brick = lattice.brickOf(x - (cell & 1), y - ((cell >> 1) & 1), z - (cell >> 2));
            if (DistanceGrid.isStored(grid.entries[brick])) {
                int layer = z - lattice.firstCell(brick, 2);
                int row = y - lattice.firstCell(brick, 1);
                int sample = (layer * SIDE + row) * SIDE + x - lattice.firstCell(brick, 0);
                grid.samples[grid.entries[brick] + sample] = DistanceGrid.UNKNOWN;
                bricksWithHoles.set(brick);
            }
        }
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

    private long pointOf(int brick, int sample) {
        return pointAt(
                lattice.firstCell(brick, 0) + sample % SIDE,
                lattice.firstCell(brick, 1) + sample / SIDE % SIDE,
                lattice.firstCell(brick, 2) + sample / (SIDE * SIDE));
    }

    private static long pointAt(long x, long y, long z) {
        return (((z << COORDINATE_BITS) | y) << COORDINATE_BITS) | x;
    }

    private static int coordinateOf(long point, int axis) {
        return (int) (point >> (axis * COORDINATE_BITS)) & ((1 << COORDINATE_BITS) - 1);
    }
}
