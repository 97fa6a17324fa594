package org.niftrace.formats.internal.assimp;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector4d;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.assimp.AIMatrix4x4;
import org.lwjgl.assimp.AIString;
import org.lwjgl.assimp.AIVector3D;
import org.niftrace.formats.internal.text.Encodings;

/** Turns Assimp's structures into Java's. */
final class Natives {
    private Natives() {}

    static <T> List<T> list(@Nullable PointerBuffer pointers, LongFunction<T> structure) {
        return pointers == null
                ? List.of()
                : IntStream.range(0, pointers.remaining())
                        .mapToObj(index -> structure.apply(pointers.get(index)))
                        .toList();
    }

    static byte[] bytes(ByteBuffer data) {
        byte[] bytes = new byte[data.remaining()];
        data.get(data.position(), bytes);
        return bytes;
    }

    static String text(AIString text) {
        return Encodings.decode(bytes(text.data()), 0, text.length());
    }

    static Vector3d vector(AIVector3D vector) {
        return new Vector3d(vector.x(), vector.y(), vector.z());
    }

    static Matrix4d matrix(AIMatrix4x4 rows) {
        return new Matrix4d()
                .setRow(0, new Vector4d(rows.a1(), rows.a2(), rows.a3(), rows.a4()))
                .setRow(1, new Vector4d(rows.b1(), rows.b2(), rows.b3(), rows.b4()))
                .setRow(2, new Vector4d(rows.c1(), rows.c2(), rows.c3(), rows.c4()))
                .determineProperties();
    }
}
