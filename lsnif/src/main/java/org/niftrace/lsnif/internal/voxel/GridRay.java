package org.niftrace.lsnif.internal.voxel;

import org.joml.Vector3fc;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Ray;

/**
 * A reusable ray on its way through a voxel grid. It starts where the given ray enters the grid, and its direction has
 * length 1 in grid space, so its positions count in voxels.
 *
 * <p>This is the DDA of Amanatides and Woo (1987) without its state: the voxel is found from the position each time,
 * which lets a step be a leap of any length.
 */
public final class GridRay {
    /** A point on a face counts as this far beyond it, which is well above rounding, so that every step advances. */
    public static final float NUDGE = 0x1p-12f;

    private static final float TINY_DIRECTION = 1e-12f;

    public float originX;
    public float originY;
    public float originZ;
    public float directionX;
    public float directionY;
    public float directionZ;

    /** How far the ray has come. */
    public float position;

    /** Where it leaves the grid. */
    public float exit;

    /** Where it leaves the grid or ends, whichever is first. */
    public float end;

    /** The {@link VoxelGrid} cell that the last {@link #leap} looked at. */
    public int cell;

    /** The ray's place in its batch. */
    public int index;

    private float entryDistance;
    private float distancePerVoxel;
    private int octant;
    private float mirroredX;
    private float mirroredY;
    private float mirroredZ;
    private float inverseX;
    private float inverseY;
    private float inverseZ;

    /** Takes an object-space ray, and returns whether any of it lies in the grid. */
    public boolean start(Ray ray, GridSpace space) {
        Vector3fc scale = space.voxelsPerUnit();
        float stepX = ray.direction.x * scale.x();
        float stepY = ray.direction.y * scale.y();
        float stepZ = ray.direction.z * scale.z();
        distancePerVoxel = 1 / Scalars.length(stepX, stepY, stepZ);
        directionX = awayFromZero(stepX * distancePerVoxel);
        directionY = awayFromZero(stepY * distancePerVoxel);
        directionZ = awayFromZero(stepZ * distancePerVoxel);
        inverseX = 1 / Math.abs(directionX);
        inverseY = 1 / Math.abs(directionY);
        inverseZ = 1 / Math.abs(directionZ);
        octant = signBit(directionX) | (signBit(directionY) << 1) | (signBit(directionZ) << 2);

        float side = space.resolution();
        float fromX = mirror((ray.origin.x - space.corner().x()) * scale.x(), directionX, side);
        float fromY = mirror((ray.origin.y - space.corner().y()) * scale.y(), directionY, side);
        float fromZ = mirror((ray.origin.z - space.corner().z()) * scale.z(), directionZ, side);
        float entry = larger(larger(larger(0, -fromX * inverseX), -fromY * inverseY), -fromZ * inverseZ);
        mirroredX = larger(0, fromX + entry * Math.abs(directionX));
        mirroredY = larger(0, fromY + entry * Math.abs(directionY));
        mirroredZ = larger(0, fromZ + entry * Math.abs(directionZ));
        originX = mirror(mirroredX, directionX, side);
        originY = mirror(mirroredY, directionY, side);
        originZ = mirror(mirroredZ, directionZ, side);
        entryDistance = entry * distancePerVoxel;
        position = 0;
        exit = nearestPlane(side, side, side);
        end = smaller(exit, positionAt(ray.maxDistance));
        // Written so that a ray with a NaN in it is refused too.
        return end > 0 && exit < 2 * side && mirroredX + mirroredY + mirroredZ + entryDistance < Float.MAX_VALUE;
    }

    /**
     * Crosses the empty cube ahead, or stays where it is in an occupied voxel. It does not branch, since no processor
     * could predict which. The ray must not have {@link #ended}.
     *
     * @return 1 in an occupied voxel, and otherwise 0
     */
    public int leap(VoxelGrid grid) {
        int x = voxel(mirroredX, directionX);
        int y = voxel(mirroredY, directionY);
        int z = voxel(mirroredZ, directionZ);
        cell = grid.cell(octant, x, y, z);
        int size = grid.leaps[cell];
        int occupied = (size - 1) >>> 31;
        int here = Float.floatToRawIntBits(position);
        int beyond = Float.floatToRawIntBits(nearestPlane(x + size, y + size, z + size));
        position = Float.intBitsToFloat(beyond + ((here - beyond) & -occupied));
        return occupied;
    }

    /** 1 if the ray has reached its end, and otherwise 0. */
    public int ended() {
        return (Float.floatToRawIntBits(end) - 1 - Float.floatToRawIntBits(position)) >>> 31;
    }

    /** 1 while a ray whose origin is within the grid has not moved, and otherwise 0. */
    public int atOrigin() {
        return ((Float.floatToRawIntBits(position) | Float.floatToRawIntBits(entryDistance)) - 1) >>> 31;
    }

    /** Converts a position to a distance along the given ray. */
    public float distanceAt(float position) {
        return entryDistance + position * distancePerVoxel;
    }

    public float positionAt(float distance) {
        return (distance - entryDistance) / distancePerVoxel;
    }

    private int voxel(float mirroredOrigin, float direction) {
        return (int) (mirroredOrigin + NUDGE + position * Math.abs(direction));
    }

    private float nearestPlane(float x, float y, float z) {
        return smaller(smaller((x - mirroredX) * inverseX, (y - mirroredY) * inverseY), (z - mirroredZ) * inverseZ);
    }

    private static float mirror(float coordinate, float direction, float side) {
        return signBit(direction) * side + Math.copySign(1, direction) * coordinate;
    }

    private static float awayFromZero(float direction) {
        return Math.copySign(Math.abs(direction) + TINY_DIRECTION, direction);
    }

    private static int signBit(float value) {
        return Float.floatToRawIntBits(value) >>> 31;
    }

    /** Compares as ints, which is cheap, and right unless both are negative; then it still returns one of them. */
    private static float smaller(float first, float second) {
        return Float.intBitsToFloat(Math.min(Float.floatToRawIntBits(first), Float.floatToRawIntBits(second)));
    }

    private static float larger(float first, float second) {
        return Float.intBitsToFloat(Math.max(Float.floatToRawIntBits(first), Float.floatToRawIntBits(second)));
    }
}
