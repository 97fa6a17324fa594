package org.niftrace.bvh.internal;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.joml.Matrix4x3f;
import org.joml.Matrix4x3fc;

/**
 * One of several sets of a mesh's triangles that are equal but for their place, rotation and size. The first set is the
 * prototype of all.
 *
 * @param triangles in the order of the prototype's, with their corners in the same order too
 * @param toPrototype takes each of their corners to the prototype's, up to rounding
 */
public record Copy(int[] triangles, Matrix4x3fc toPrototype) {
    public static Copy prototype(int[] triangles) {
        return new Copy(triangles, new Matrix4x3f());
    }

    public Copy renumbered(IntUnaryOperator newNumber) {
        return new Copy(Arrays.stream(triangles).map(newNumber).toArray(), toPrototype);
    }
}
