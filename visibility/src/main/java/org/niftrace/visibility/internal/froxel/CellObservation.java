package org.niftrace.visibility.internal.froxel;

/**
 * The network's input for one view cell.
 *
 * @param occupied the froxels that static geometry touches
 * @param sampled the froxels that a few {@link CellViewpoints} see
 * @param firstSlices a row-major depth buffer from the frustum's apex: the slice of each hit, or the side if none
 */
public record CellObservation(FroxelSpace space, FroxelGrid occupied, FroxelGrid sampled, short[] firstSlices) {
    /** The depth buffer's samples along a froxel's side. */
    public static final int SAMPLES = 4;

    /** The froxel column that a depth buffer sample lies in, as y side + x. */
    public int columnOf(int sample) {
        int width = SAMPLES * space.side;
        return sample / width / SAMPLES * space.side + sample % width / SAMPLES;
    }
}
