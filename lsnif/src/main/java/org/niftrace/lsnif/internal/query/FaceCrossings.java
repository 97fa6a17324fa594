package org.niftrace.lsnif.internal.query;

import java.util.Arrays;
import org.niftrace.lsnif.internal.voxel.GridRay;

/** A block of rays, in rows of {@link Queries#LANES}, that find the faces of the voxels they are in. */
final class FaceCrossings {
    static final int Y = Queries.LANES;
    static final int Z = 2 * Queries.LANES;

    final float[] origins = new float[3 * Queries.LANES];
    final float[] directions = new float[3 * Queries.LANES];
    final float[] positions = new float[Queries.LANES];

    /** From each position to the face that was found last. */
    final float[] lengths = new float[Queries.LANES];

    /** Scratch: from each position to the nearest plane of each axis. */
    final float[] lengthsByAxis = new float[3 * Queries.LANES];

    FaceCrossings() {
        // Lanes that never held a ray must not make NaNs, which would stay in the network's inputs.
        Arrays.fill(directions, 1);
    }

    void load(int lane, GridRay ray) {
        origins[lane] = ray.originX;
        origins[Y + lane] = ray.originY;
        origins[Z + lane] = ray.originZ;
        directions[lane] = ray.directionX;
        directions[Y + lane] = ray.directionY;
        directions[Z + lane] = ray.directionZ;
        positions[lane] = ray.position;
    }

    /** Writes, as one of the queries' points, where each ray entered its voxel or would have. */
    void findBehind(Queries queries, int point) {
        QueryKernels.BEST.findFace(this, -1, queries, point);
    }

    /** Writes, as one of the queries' points, where each ray leaves its voxel. */
    void findAhead(Queries queries, int point) {
        QueryKernels.BEST.findFace(this, 1, queries, point);
    }

    /** Finds the face ahead and moves there. */
    void advance(Queries queries, int point) {
        findAhead(queries, point);
        for (int lane = 0; lane < Queries.LANES; lane++) {
            positions[lane] += lengths[lane];
        }
    }
}
