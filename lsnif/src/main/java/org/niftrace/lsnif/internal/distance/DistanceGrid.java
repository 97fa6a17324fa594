package org.niftrace.lsnif.internal.distance;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.internal.voxel.ModelGrid;

/**
 * Signed distances to a surface, in cells, kept only in the bricks that it passes through. They are positive in front
 * of it. Neighbouring bricks hold the same samples on the face between them, so the field is continuous, and a ray
 * cannot get from one side to the other without a change of sign. Nothing changes it once it is in a model.
 */
public final class DistanceGrid implements ModelGrid {
    /** The samples along a brick's side, and of a whole brick, in which X runs fastest. */
    public static final int SIDE = BrickLattice.CELLS + 1;

    public static final int BRICK_SAMPLES = SIDE * SIDE * SIDE;

    /** The quantization step of a sample, in cells. */
    public static final float UNIT = 1f / 48;

    /** The sample of a point whose side is not known. The cells around it are a hole, and hold no surface. */
    public static final byte UNKNOWN = Byte.MIN_VALUE;

    /** An empty brick's entry has a leap code per octant in its low bits, and its side bits above those. */
    static final int LEAP_BITS = 3;

    static final int LEAP_MASK = (1 << LEAP_BITS) - 1;
    static final int SIDE_SHIFT = 24;

    /** An empty brick has the front bit if a neighbouring sample is positive, and the back bit if one is negative. */
    static final int FRONT_BIT = 1;

    static final int BACK_BIT = 2;
    static final int SIDE_MASK = FRONT_BIT | BACK_BIT;

    /** The stride of the constant filler cells, one per side, that let empty bricks be sampled without a branch. */
    static final int FILLER_SAMPLES = 40;

    /** The magnitude of the distance in an empty brick, in cells. */
    private static final float EMPTY_DISTANCE = 1;

    private static final int OCTANTS = 8;

    /** Decodes a sample, indexed as an unsigned byte. Unknown is NaN, which propagates through interpolation. */
    private static final float[] DISTANCES = new float[1 << Byte.SIZE];

    static {
        for (int bits = 0; bits < DISTANCES.length; bits++) {
            DISTANCES[bits] = (byte) bits == UNKNOWN ? Float.NaN : (byte) bits * UNIT;
        }
    }

    public final BrickLattice lattice;

    /**
     * One entry per brick. A stored brick's is the offset of its first sample. An empty brick's is negative, and holds
     * its side of the surface and, for each octant of directions, the leap: the size of an empty cube that starts at
     * the brick and extends into the octant. An octant has bit k set if its directions are negative along axis k.
     */
    public final int[] entries;

    /** The samples of the stored bricks, in brick order, followed by the filler cells; see {@link #FILLER_SAMPLES}. */
    public final byte[] samples;

    /** Starts with all samples unknown; set them, then call {@link #finish}. Outer bricks must not be stored. */
    public DistanceGrid(BrickLattice lattice, BitSet stored) {
        Checks.require(stored.length() <= lattice.bricks(), "its bricks do not fit its box");
        this.lattice = lattice;
        samples = new byte[Math.multiplyExact(stored.cardinality(), BRICK_SAMPLES) + (SIDE_MASK + 1) * FILLER_SAMPLES];
        Arrays.fill(samples, UNKNOWN);
        fillSide(FRONT_BIT, EMPTY_DISTANCE);
        fillSide(BACK_BIT, -EMPTY_DISTANCE);
        entries = new int[lattice.bricks()];
        Arrays.fill(entries, Integer.MIN_VALUE);
        byte[] cubes = new byte[entries.length];
        for (int octant = 0; octant < OCTANTS; octant++) {
            addLeaps(stored, octant, cubes);
        }
        int index = 0;
        for (int brick = stored.nextSetBit(0); brick >= 0; brick = stored.nextSetBit(brick + 1)) {
            Checks.require(lattice.isInner(brick), "its surface touches its box");
            entries[brick] = index++ * BRICK_SAMPLES;
        }
    }

    /** Gives each empty brick the side of the samples that touch it. Must be called after samples change. */
    public void finish() {
        for (int brick = 0; brick < entries.length; brick++) {
            entries[brick] &= isStored(entries[brick]) ? -1 : ~(SIDE_MASK << SIDE_SHIFT);
        }
        forEachBorderSample((empty, brick, sample) -> {
            byte value = samples[entries[brick] + sample];
            entries[empty] |= (value == UNKNOWN ? 0 : value > 0 ? FRONT_BIT : BACK_BIT) << SIDE_SHIFT;
        });
    }

    /** Receives an empty brick, an adjacent stored brick, and the index in the latter of a sample that they share. */
    interface BorderVisitor {
        void visit(int empty, int brick, int sample);
    }

    void forEachBorderSample(BorderVisitor visitor) {
        for (int brick = 0; brick < entries.length; brick++) {
            for (int around = 0; around < 27 && isStored(entries[brick]); around++) {
                int x = around % 3 - 1;
                int y = around / 3 % 3 - 1;
                int z = around / 9 - 1;
                int neighbour = brick + x + y * lattice.brickStep(1) + z * lattice.brickStep(2);
                if (!isStored(entries[neighbour])) {
                    visitShared(neighbour, brick, x, y, z, visitor);
                }
            }
        }
    }

    /** Receives a stored brick, and the index in {@link #samples} of one of its samples. */
    interface SampleVisitor {
        void visit(int brick, int index);
    }

    /** Visits a point of the lattice in each of the up to eight stored bricks that hold it, in some more than once. */
    void forEachSampleAt(long point, SampleVisitor visitor) {
        int x = LatticePoints.coordinate(point, 0);
        int y = LatticePoints.coordinate(point, 1);
        int z = LatticePoints.coordinate(point, 2);
        for (int cell = 0; cell < 8; cell++) {
            int firstX = (x - (cell & 1)) & -BrickLattice.CELLS;
            int firstY = (y - ((cell >> 1) & 1)) & -BrickLattice.CELLS;
            int firstZ = (z - (cell >> 2)) & -BrickLattice.CELLS;
            int brick = lattice.brickOf(firstX, firstY, firstZ);
            if (isStored(entries[brick])) {
                visitor.visit(brick, entries[brick] + ((z - firstZ) * SIDE + y - firstY) * SIDE + x - firstX);
            }
        }
    }

    /** Whether samples of both signs touch an empty brick, so that its side is unknown. */
    boolean isMixed(int empty) {
        return ((entries[empty] >> SIDE_SHIFT) & SIDE_MASK) == SIDE_MASK;
    }

    /** The memory of a grid with this many stored bricks. */
    public static long bytes(BrickLattice lattice, long storedBricks) {
        return (long) lattice.bricks() * Integer.BYTES + storedBricks * BRICK_SAMPLES;
    }

    /** The side in bricks of the cube that a code stands for: 1, 2, 3, 5, 9, 13, 20 or 29. */
    static int leapOf(int code) {
        return 1 + code + ((code * code * code) >> 4);
    }

    static boolean isStored(int entry) {
        return entry >= 0;
    }

    @Override
    public Bounds bounds() {
        return lattice.innerBounds();
    }

    @Override
    public long bytes() {
        return bytes(lattice, storedCount());
    }

    public int storedCount() {
        return firstFiller() / BRICK_SAMPLES;
    }

    /** The offset of the first filler sample, which equals the number of samples in stored bricks. */
    public int firstFiller() {
        return samples.length - (SIDE_MASK + 1) * FILLER_SAMPLES;
    }

    public BitSet stored() {
        BitSet stored = new BitSet();
        IntStream.range(0, entries.length)
                .filter(brick -> isStored(entries[brick]))
                .forEach(stored::set);
        return stored;
    }

    /** The distance at a point of grid space within the lattice; NaN in an empty brick or a hole. */
    public float distanceAt(float x, float y, float z) {
        int sample = firstSampleAt(x, y, z);
        if (sample < 0) {
            return Float.NaN;
        }
        float across = fraction(x);
        float up = fraction(y);
        return Scalars.lerp(inLayer(sample, across, up), inLayer(sample + SIDE * SIDE, across, up), fraction(z));
    }

    /** Whether a grid-space point is in a hole: a cell of a stored brick that has an unknown sample. */
    boolean isInHole(Vector3fc point) {
        int sample = firstSampleAt(point.x(), point.y(), point.z());
        float sum = 0;
        for (int layer = 0; sample >= 0 && layer < 2; layer++, sample += SIDE * SIDE) {
            sum += at(sample) + at(sample + 1) + at(sample + SIDE) + at(sample + SIDE + 1);
        }
        return Float.isNaN(sum);
    }

    /** As {@link #distanceAt}, but an empty brick gives 1 in front of the surface and -1 behind it. */
    float distanceOrSideAt(Vector3fc point) {
        int entry = entries[lattice.brickOf((int) point.x(), (int) point.y(), (int) point.z())];
        return isStored(entry)
                ? distanceAt(point.x(), point.y(), point.z())
                : at(firstFiller() + ((entry >> SIDE_SHIFT) & SIDE_MASK) * FILLER_SAMPLES);
    }

    /** The unit gradient at a grid-space point, which is the front-facing normal. Returns false if there is none. */
    public boolean normalAt(Vector3fc point, Vector3f normal) {
        int sample = firstSampleAt(point.x(), point.y(), point.z());
        float x = fraction(point.x());
        float y = fraction(point.y());
        float z = fraction(point.z());
        return sample >= 0
                && Directions.normalize(normal.set(
                        slope(sample, 1, SIDE, y, SIDE * SIDE, z),
                        slope(sample, SIDE, 1, x, SIDE * SIDE, z),
                        slope(sample, SIDE * SIDE, 1, x, SIDE, y)));
    }

    /** The offset of the first sample of the cell that contains a point; negative in an empty brick. */
    int firstSampleAt(float x, float y, float z) {
        int last = BrickLattice.CELLS - 1;
        return entries[lattice.brickOf((int) x, (int) y, (int) z)]
                + ((((int) z & last) * SIDE + ((int) y & last)) * SIDE + ((int) x & last));
    }

    private static float fraction(float coordinate) {
        return coordinate - (int) coordinate;
    }

    private void fillSide(int side, float distance) {
        int first = firstFiller() + side * FILLER_SAMPLES;
        Arrays.fill(samples, first, first + FILLER_SAMPLES, (byte) Math.round(distance / UNIT));
    }

    /** The offsets are -1, 0 or 1, and lead from the stored brick to the empty one. */
    private static void visitShared(int empty, int brick, int x, int y, int z, BorderVisitor visitor) {
        for (int layer = z > 0 ? SIDE - 1 : 0; layer < (z < 0 ? 1 : SIDE); layer++) {
            for (int row = y > 0 ? SIDE - 1 : 0; row < (y < 0 ? 1 : SIDE); row++) {
                for (int column = x > 0 ? SIDE - 1 : 0; column < (x < 0 ? 1 : SIDE); column++) {
                    visitor.visit(empty, brick, (layer * SIDE + row) * SIDE + column);
                }
            }
        }
    }

    private float inLayer(int sample, float across, float up) {
        return Scalars.lerp(
                Scalars.lerp(at(sample), at(sample + 1), across),
                Scalars.lerp(at(sample + SIDE), at(sample + SIDE + 1), across),
                up);
    }

    /** The difference along a cell's four parallel edges, interpolated between them. */
    private float slope(int sample, int step, int acrossStep, float across, int upStep, float up) {
        return Scalars.lerp(
                Scalars.lerp(rise(sample, step), rise(sample + acrossStep, step), across),
                Scalars.lerp(rise(sample + upStep, step), rise(sample + upStep + acrossStep, step), across),
                up);
    }

    private float rise(int sample, int step) {
        return at(sample + step) - at(sample);
    }

    private float at(int sample) {
        return DISTANCES[samples[sample] & 0xFF];
    }

    /** Computes one octant's leaps. It sweeps against the octant's directions, so the bricks ahead are already done. */
    private void addLeaps(BitSet stored, int octant, byte[] cubes) {
        int[] codes = new int[Byte.MAX_VALUE + 1];
        for (int code = 0; code <= LEAP_MASK; code++) {
            Arrays.fill(codes, leapOf(code), codes.length, code << (octant * LEAP_BITS));
        }
        int[] ahead = new int[3];
        int farthest = 0;
        for (int axis = 0; axis < 3; axis++) {
            boolean backwards = ((octant >> axis) & 1) == 1;
            ahead[axis] = backwards ? -lattice.brickStep(axis) : lattice.brickStep(axis);
            farthest += backwards ? 0 : (lattice.bricksAlong(axis) - 1) * ahead[axis];
        }
        for (int z = 0; z < lattice.bricksZ(); z++) {
            for (int y = 0; y < lattice.bricksY(); y++) {
                int brick = farthest - z * ahead[2] - y * ahead[1];
                int previous = Byte.MAX_VALUE - 1;
                for (int x = 0; x < lattice.bricksX(); x++, brick -= ahead[0]) {
                    int beside = y == 0 || z == 0 ? previous : minAhead(cubes, brick, ahead[1], ahead[2]);
                    int cube = stored.get(brick) ? 0 : Math.min(1 + Math.min(beside, previous), Byte.MAX_VALUE - 1);
                    cubes[brick] = (byte) cube;
                    entries[brick] |= codes[cube];
                    previous = Math.min(beside, cube);
                }
            }
        }
    }

    private static int minAhead(byte[] cubes, int brick, int aheadY, int aheadZ) {
        return Math.min(cubes[brick + aheadY], Math.min(cubes[brick + aheadZ], cubes[brick + aheadY + aheadZ]));
    }
}
