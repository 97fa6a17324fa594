package org.niftrace.bvh.internal;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.joml.Matrix4x3f;
import org.joml.Matrix4x3fc;

/**
 * An instance found inside a mesh: one of several sets of triangles that differ only by translation, rotation and
 * uniform scale. The first set in a list of copies is the prototype.
 *
 * @param triangles in the order of the prototype's, with their corners in the same order too
 * @param toPrototype maps each of their vertices to the prototype's, up to rounding
 */
public record Copy(int[] triangles, Matrix4x3fc toPrototype) {
    public static Copy prototype(int[] triangles) {
        return new Copy(triangles, new Matrix4x3f());
    }

    public Copy renumbered(IntUnaryOperator newNumber) {
        return new Copy(Arrays.stream(triangles).map(newNumber).toArray(), toPrototype);
    }
}
