package org.niftrace.core.internal.animation;

import it.unimi.dsi.fastutil.floats.FloatList;
import org.joml.Vector3fc;

/**
 * The state of a deforming mesh at one time.
 *
 * @param joints for each joint, the 12 numbers of its affine transform from the rest pose, column by column
 * @param unskinned the offset of the vertices that no joint moves
 * @param weights of the morph targets
 */
public record MeshPose(FloatList joints, Vector3fc unskinned, FloatList weights) {
    static final int MATRIX_SIZE = 12;
}
