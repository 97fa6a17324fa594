package org.niftrace.lsnif.internal.bending;

import org.joml.Matrix4x3f;
import org.joml.Matrix4x3fc;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.joml.Vector3ic;
import org.jspecify.annotations.Nullable;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.voxel.GridSpace;

/**
 * The blocks of a model's grid that patches are made of, and how closely a patch must follow the mesh. Lengths are in the grid's cells.
 *
 * @param corner with {@code cellsPerUnit}, takes the model's space to cells
 * @param margin how far a patch reaches into its neighbours, so that no ray passes between them
 * @param tolerance the farthest that a patch may put a vertex from its true place along its normal
 * @param slip the same in any direction
 */
record PatchLattice(
        Vector3fc corner, Vector3fc cellsPerUnit, int blockSide, float margin, float tolerance, float slip) {
    private static final int SURFACE_BLOCK = 4;
    private static final float SURFACE_MARGIN = 2;
    private static final float SURFACE_SLIP = 1.5f;
    private static final float SURFACE_TOLERANCE = 0.4f;

    /** A ray model's voxels are coarse, and so is its error. */
    private static final float SOLID_MARGIN = 0.5f;

    private static final float SOLID_TOLERANCE = 0.1f;
    private static final float POROUS_TOLERANCE = 0.5f;

    static PatchLattice of(NeuralModel model) {
        if (model.geometry().grid() instanceof DistanceGrid grid) {
            return new PatchLattice(
                    grid.lattice.corner(),
                    new Vector3f(grid.lattice.cellsPerUnit()),
                    SURFACE_BLOCK,
                    SURFACE_MARGIN,
                    SURFACE_TOLERANCE,
                    SURFACE_SLIP);
        }
        GridSpace space = model.geometry().voxels().space();
        // Where patches of hair overlapped, they would block the light twice.
        return model.porous()
                ? new PatchLattice(space.corner(), space.voxelsPerUnit(), 1, 0, POROUS_TOLERANCE, POROUS_TOLERANCE)
                : new PatchLattice(
                        space.corner(), space.voxelsPerUnit(), 1, SOLID_MARGIN, SOLID_TOLERANCE, SOLID_TOLERANCE);
    }

    /** From the object at rest, through a part's transform if it has one. */
    Matrix4x3f toCells(@Nullable Matrix4x3fc toModel) {
        Matrix4x3f transform = new Matrix4x3f().scaling(cellsPerUnit).translate(corner.negate(new Vector3f()));
        return toModel == null ? transform : transform.mul(toModel);
    }

    /** A corner of the blocks, moved by some cells along each axis, in the model's space. */
    Vector3f inModel(Vector3ic block, float cells) {
        return new Vector3f(block)
                .mul(blockSide)
                .add(cells, cells, cells)
                .div(cellsPerUnit)
                .add(corner);
    }
}
