package org.niftrace.lsnif.internal.composite;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joml.Matrix4x3f;
import org.joml.Matrix4x3fc;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.core.internal.Checks;
import org.niftrace.lsnif.internal.model.ModelCodec;

/** What a {@code .nif} file holds of an object's equal pieces. docs/formats.md gives the layout. */
final class CopyCodec {
    private static final int MATRIX_FLOATS = 12;

    static final int MATRIX_BYTES = MATRIX_FLOATS * Float.BYTES;

    private CopyCodec() {}

    static long size(List<List<Copy>> repeats) {
        long size = Integer.BYTES;
        for (List<Copy> copies : repeats) {
            size += 2 * Integer.BYTES + copies.size() * copySize(copies.get(0).triangles().length);
        }
        return size;
    }

    static void put(List<List<Copy>> repeats, ByteBuffer bytes) {
        bytes.putInt(repeats.size());
        for (List<Copy> copies : repeats) {
            bytes.putInt(copies.get(0).triangles().length).putInt(copies.size());
            for (Copy copy : copies) {
                put(copy.toPrototype(), bytes);
                Arrays.stream(copy.triangles()).forEach(bytes::putInt);
            }
        }
    }

    /** Reads the lists of copies, whose triangle indices must be below {@code exactCount}. */
    static List<List<Copy>> getRepeats(ByteBuffer bytes, int exactCount) {
        List<List<Copy>> repeats = new ArrayList<>();
        for (int left = bytes.getInt(); left > 0; left--) {
            int triangles = Checks.inRange("a copy's triangles", bytes.getInt(), 1, exactCount);
            int count =
                    Checks.inRange("the copies", bytes.getInt(), 1, (int) (bytes.remaining() / copySize(triangles)));
            List<Copy> copies = new ArrayList<>();
            while (copies.size() < count) {
                Copy copy = new Copy(new int[triangles], getMatrix(bytes));
                Arrays.setAll(
                        copy.triangles(),
                        index -> Checks.inRange("a copied triangle", bytes.getInt(), 0, exactCount - 1));
                copies.add(copy);
            }
            repeats.add(List.copyOf(copies));
        }
        return List.copyOf(repeats);
    }

    static void put(Matrix4x3fc matrix, ByteBuffer bytes) {
        for (float value : matrix.get(new float[MATRIX_FLOATS])) {
            bytes.putFloat(value);
        }
    }

    static Matrix4x3fc getMatrix(ByteBuffer bytes) {
        Matrix4x3f matrix = new Matrix4x3f().set(ModelCodec.finite(bytes, MATRIX_FLOATS));
        Checks.require(
                matrix.determinant() > 0 && matrix.invert(new Matrix4x3f()).isFinite(),
                "a copy's transform has no inverse");
        return matrix;
    }

    private static long copySize(int triangles) {
        return MATRIX_BYTES + (long) triangles * Integer.BYTES;
    }
}
