package org.niftrace.lsnif.internal.distance;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.ray.Vector3Array;

/**
 * Finds where rays first change sides in a {@link DistanceGrid}. They leap over empty bricks, and in stored ones take
 * steps as long as the distance (Hart 1996, "Sphere Tracing") and a little more. Many rays take each step together, and a
 * new ray takes the lane of one that is done. One thread's scratch memory.
 */
public final class DistanceMarcher {
    /** The side of the surface that a ray starts on. */
    public static final byte FRONT = 1;

    public static final byte BACK = -1;
    public static final byte UNKNOWN_SIDE = 0;

    /** All lengths are in cells. A step goes this far past the distance; the grid holds nothing that is thinner. */
    static final float OVERSHOOT = 0.625f;

    /** After a longer step, a sign change is located too coarsely to tell whether it is in a hole. */
    static final float MAX_STEP = 2;

    /** No step ends deeper behind the surface than this. One that seems to has passed an open rim instead. */
    static final float MAX_PENETRATION = 1.375f;

    /** A point on a cell's face counts as this far beyond it, which is well above rounding. */
    static final float NUDGE = 0x1p-9f;

    /** A ray that starts this near the grid's surface is assumed to leave the true surface, on its given start side. */
    static final float OWN_SURFACE = 0.75f;

    /** Against self-intersection, the surface is pushed this far below such an origin, fading out over START_LENGTH. */
    static final float START_HEIGHT = 0.02f;

    static final float START_LENGTH = 4;

    /** Any other ray that starts this near the surface determines its side only once it is farther away. */
    static final float AMBIGUOUS = 0.08f;

    /** Rays keep out of the lattice's outer bricks, which are empty, so that no rounding takes them out of it. */
    static final float BORDER = BrickLattice.CELLS;

    /** A hit is moved onto the surface if the ray meets that more steeply than this cosine. */
    static final float MIN_REFINED_COSINE = 0.3f;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int ROW = MarchingRays.ROW;

    /** The batch index of each ray that hit, in no particular order. */
    public int[] hitRays = new int[0];

    /** In the same order: the hit in grid space, the front's unit normal there, and the side that was hit. */
    public Vector3Array hitPoints = new Vector3Array(0);

    public Vector3Array hitNormals = new Vector3Array(0);
    public byte[] hitSides = new byte[0];
    public int hitCount;

    private final StepKernels kernels;
    private final MarchingRays marching = new MarchingRays();

    /** By lane: the ray's batch index, and the offset and scale that turn its positions into ray distances. */
    private final int[] indices = new int[ROW];

    private final float[] entryDistances = new float[ROW];
    private final float[] distancesPerCell = new float[ROW];
    private final int[] doneLanes = new int[ROW];

    /** Rays already clipped to the grid that wait for a lane. The first has the batch index {@link #firstWaiting}. */
    private final MarchingRays waiting = new MarchingRays();

    private int firstWaiting;
    private int nextWaiting;

    private final Vector3f point = new Vector3f();
    private final Vector3f direction = new Vector3f();
    private final Vector3f normal = new Vector3f();

    public DistanceMarcher() {
        this(StepKernels.BEST);
    }

    DistanceMarcher(StepKernels kernels) {
        this.kernels = kernels;
    }

    static float farSide(BrickLattice lattice, int axis) {
        return lattice.bricksAlong(axis) * BrickLattice.CELLS - BORDER;
    }

    /**
     * Sets the distance of each object-space ray's first hit. A ray's answer does not depend on the rest of the batch.
     *
     * @param startSides for a ray that starts on this grid's triangles, the side that it leaves; otherwise unknown
     * @param surfaces whether to refine and list the hits too
     */
    public void march(DistanceGrid grid, RayBatch rays, byte[] startSides, float[] distances, boolean surfaces) {
        hitCount = 0;
        if (surfaces && hitRays.length < rays.capacity()) {
            hitRays = new int[rays.capacity()];
            hitPoints = new Vector3Array(rays.capacity());
            hitNormals = new Vector3Array(rays.capacity());
            hitSides = new byte[rays.capacity()];
        }
        Arrays.fill(distances, 0, rays.size(), HitBatch.MISS);
        firstWaiting = 0;
        nextWaiting = 0;
        waiting.size = 0;
        while (marching.size < MarchingRays.LANES && admit(marching.size, grid, rays, startSides)) {
            marching.size++;
        }
        while (marching.size > 0) {
            step(grid);
            for (int done = listDone() - 1; done >= 0; done--) {
                int lane = doneLanes[done];
                if (marching.values[MarchingRays.OUTCOME + lane] == MarchingRays.HIT) {
                    if (resumesInHole(lane, grid)) {
                        continue;
                    }
                    record(lane, grid, distances, surfaces);
                }
                if (!admit(lane, grid, rays, startSides)) {
                    move(--marching.size, lane);
                }
            }
        }
    }

    private void step(DistanceGrid grid) {
        int size = marching.size;
        Arrays.fill(marching.bricks, 0, size, 0);
        Arrays.fill(marching.cells, 0, size, 0);
        Arrays.fill(marching.leapShifts, 0, size, 0);
        for (int axis = 0, sampleStep = 1; axis < 3; axis++, sampleStep *= DistanceGrid.SIDE) {
            kernels.locate(marching, axis, grid.lattice.brickStep(axis), sampleStep);
        }
        gatherEntries(grid.entries, marching.bricks, size);
        kernels.address(marching, grid.firstFiller());
        gatherTaps(grid.samples, marching.cells, marching.taps, size);
        kernels.interpolate(marching);
        kernels.advance(marching);
    }

    /** A plain loop, which is no slower than the gather instructions. */
    private static void gatherEntries(int[] entries, int[] bricks, int count) {
        for (int lane = 0; lane < count; lane++) {
            bricks[lane] = entries[bricks[lane]];
        }
    }

    private static void gatherTaps(byte[] samples, int[] cells, int[] taps, int count) {
        for (int lane = 0; lane < count; lane++) {
            taps[lane] = layerAt(samples, cells[lane]);
            taps[ROW + lane] = layerAt(samples, cells[lane] + DistanceGrid.SIDE * DistanceGrid.SIDE);
        }
    }

    /** Packs a cell layer's four samples into an int. One 64-bit load covers both pairs, which are a row apart. */
    private static int layerAt(byte[] samples, int first) {
        long bytes = (long) LONGS.get(samples, first);
        return ((int) bytes & 0xFFFF) | ((int) (bytes >>> (DistanceGrid.SIDE * Byte.SIZE)) << Short.SIZE);
    }

    /** Without a branch, since no processor could predict which rays are done. */
    private int listDone() {
        int count = 0;
        for (int lane = 0; lane < marching.size; lane++) {
            doneLanes[count] = lane;
            count += -Float.floatToRawIntBits(marching.values[MarchingRays.OUTCOME + lane]) >>> 31;
        }
        return count;
    }

    /** Puts the batch's next ray that enters the grid into a lane. Returns false if there is none. */
    private boolean admit(int lane, DistanceGrid grid, RayBatch rays, byte[] startSides) {
        int from;
        do {
            if (nextWaiting == waiting.size) {
                if (firstWaiting + waiting.size == rays.size()) {
                    return false;
                }
                firstWaiting += waiting.size;
                nextWaiting = 0;
                waiting.size = Math.min(MarchingRays.LANES, rays.size() - firstWaiting);
                kernels.enter(rays, firstWaiting, grid.lattice, waiting);
            }
            from = nextWaiting++;
        } while (waiting.values[MarchingRays.END + from] == 0);
        for (int row = MarchingRays.ORIGIN; row <= MarchingRays.END; row += ROW) {
            marching.values[row + lane] = waiting.values[row + from];
        }
        // A ray that starts outside the grid is not leaving this surface, however near to it the ray enters.
        int startsWithin = (Float.floatToRawIntBits(waiting.values[MarchingRays.ENTRY_DISTANCE + from]) - 1) >> 31;
        marching.values[MarchingRays.SIDE + lane] = startSides[firstWaiting + from] & startsWithin;
        marching.values[MarchingRays.POSITION + lane] = 0;
        indices[lane] = firstWaiting + from;
        entryDistances[lane] = waiting.values[MarchingRays.ENTRY_DISTANCE + from];
        distancesPerCell[lane] = waiting.values[MarchingRays.DISTANCE_PER_CELL + from];
        return true;
    }

    private void move(int from, int to) {
        for (int row = MarchingRays.ORIGIN; row < MarchingRays.STATE_END; row += ROW) {
            marching.values[row + to] = marching.values[row + from];
        }
        indices[to] = indices[from];
        entryDistances[to] = entryDistances[from];
        distancesPerCell[to] = distancesPerCell[from];
    }

    /**
     * Loads a lane's hit into {@link #point} and {@link #direction}. If the hit is in a hole, returns true and resumes
     * the ray from the end of its step, with an unknown side.
     */
    private boolean resumesInHole(int lane, DistanceGrid grid) {
        float[] values = marching.values;
        read(MarchingRays.DIRECTION + lane, direction);
        read(MarchingRays.ORIGIN + lane, point).fma(values[MarchingRays.POSITION + lane], direction);
        if (!grid.isInHole(point)) {
            return false;
        }
        values[MarchingRays.POSITION + lane] = values[MarchingRays.LAST_POSITION + lane];
        values[MarchingRays.SIDE + lane] = 0;
        return true;
    }

    private void record(int lane, DistanceGrid grid, float[] distances, boolean surfaces) {
        float[] values = marching.values;
        float position = values[MarchingRays.POSITION + lane];
        if (surfaces) {
            float side = values[MarchingRays.SIDE + lane];
            if (!grid.normalAt(point, normal)) {
                direction.mul(-side, normal);
            } else if (position > START_LENGTH && -side * normal.dot(direction) > MIN_REFINED_COSINE) {
                // One step of Newton's method.
                float shift = Scalars.clamp(
                        -grid.distanceAt(point.x, point.y, point.z) / normal.dot(direction), -OVERSHOOT, OVERSHOOT);
                point.fma(shift, direction);
                position += shift;
            }
            hitPoints.set(hitCount, point);
            hitNormals.set(hitCount, normal);
            hitSides[hitCount] = (byte) side;
            hitRays[hitCount++] = indices[lane];
        }
        distances[indices[lane]] = entryDistances[lane] + position * distancesPerCell[lane];
    }

    private Vector3f read(int first, Vector3f destination) {
        float[] values = marching.values;
        return destination.set(values[first], values[first + ROW], values[first + 2 * ROW]);
    }
}
