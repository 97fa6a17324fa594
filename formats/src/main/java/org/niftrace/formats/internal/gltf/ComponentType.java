package org.niftrace.formats.internal.gltf;

import java.nio.ByteBuffer;
import java.util.stream.Stream;

/** The types of an accessor's numbers, by their OpenGL codes. */
enum ComponentType {
    BYTE(5120, 1, Byte.MAX_VALUE),
    UNSIGNED_BYTE(5121, 1, 0xFF),
    SHORT(5122, 2, Short.MAX_VALUE),
    UNSIGNED_SHORT(5123, 2, 0xFFFF),
    UNSIGNED_INT(5125, 4, 0xFFFFFFFFL),
    FLOAT(5126, 4, 1);

    final int code;
    final int bytes;
    private final double maxValue;

    ComponentType(int code, int bytes, double maxValue) {
        this.code = code;
        this.bytes = bytes;
        this.maxValue = maxValue;
    }

    static ComponentType of(Entry accessor) {
        int code = accessor.nonNegativeInt("componentType");
        return Stream.of(values())
                .filter(type -> type.code == code)
                .findFirst()
                .orElseThrow(() -> accessor.error("unknown componentType " + code));
    }

    double read(ByteBuffer data, int offset) {
        return switch (this) {
            case BYTE -> data.get(offset);
            case UNSIGNED_BYTE -> Byte.toUnsignedInt(data.get(offset));
            case SHORT -> data.getShort(offset);
            case UNSIGNED_SHORT -> Short.toUnsignedInt(data.getShort(offset));
            case UNSIGNED_INT -> Integer.toUnsignedLong(data.getInt(offset));
            case FLOAT -> data.getFloat(offset);
        };
    }

    /** Maps an unsigned integer type to [0, 1], and a signed one to [-1, 1]. */
    double normalize(double value) {
        return this == FLOAT ? value : Math.max(value / maxValue, -1);
    }
}
