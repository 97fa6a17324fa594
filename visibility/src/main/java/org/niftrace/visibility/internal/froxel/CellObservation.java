package org.niftrace.visibility.internal.froxel;

/**
 * What a prediction is made from.
 *
 * @param occupied the froxels that still geometry touches
 * @param scouted those that a few viewpoints on the cell's surface see
 * @param firstSlices a depth buffer from the apex, row by row: the slice in which each sample ends, or the grid's side
 */
public record CellObservation(FroxelSpace space, FroxelGrid occupied, FroxelGrid scouted, short[] firstSlices) {
    /** The depth buffer's samples along a froxel's side. */
    public static final int SAMPLES = 4;

    /** For each sample, the place of its froxel in the first slice. */
    public int columnOf(int sample) {
        int width = SAMPLES * space.side;
        return sample / width / SAMPLES * space.side + sample % width / SAMPLES;
    }
}
