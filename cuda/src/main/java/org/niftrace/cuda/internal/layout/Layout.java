package org.niftrace.cuda.internal.layout;

import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.joml.Vector3fc;
import org.niftrace.core.internal.Scalars;

/**
 * A type's layout in device memory, in bytes and by the rules of C++: each field starts at a multiple of its alignment,
 * and a struct is padded to the largest alignment among its fields.
 *
 * @param fields empty for a number, a vector or a pointer
 */
public record Layout(int size, int alignment, List<Field> fields) {
    /** A record component and its offset in bytes. */
    public record Field(RecordComponent component, int offset) {}

    private static final Map<Class<?>, Layout> SIMPLE = Map.of(
            boolean.class, new Layout(1, 1, List.of()),
            int.class, new Layout(4, 4, List.of()),
            float.class, new Layout(4, 4, List.of()),
            long.class, new Layout(8, 8, List.of()),
            double.class, new Layout(8, 8, List.of()),
            DeviceBuffer.class, new Layout(8, 8, List.of()),
            Vector3fc.class, new Layout(12, 4, List.of()));

    private static final ClassValue<Layout> OF_RECORDS = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            int size = 0;
            int alignment = 1;
            for (RecordComponent component : type.getRecordComponents()) {
                Layout field = of(component.getType());
                size = Scalars.roundUp(size, field.alignment);
                fields.add(new Field(component, size));
                size += field.size;
                alignment = Math.max(alignment, field.alignment);
            }
            return new Layout(Scalars.roundUp(size, alignment), alignment, List.copyOf(fields));
        }
    };

    public static Layout of(Class<?> type) {
        Layout simple = SIMPLE.get(type);
        return simple != null ? simple : OF_RECORDS.get(type);
    }

    /** The bytes of an array of values, which must be of the given type. */
    public static byte[] pack(Class<?> type, List<?> values) {
        int size = of(type).size;
        byte[] bytes = new byte[Math.multiplyExact(size, values.size())];
        ByteBuffer view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (int index = 0; index < values.size(); index++) {
            put(type, values.get(index), view, index * size);
        }
        return bytes;
    }

    private static void put(Class<?> type, Object value, ByteBuffer bytes, int offset) {
        if (type == boolean.class) {
            bytes.put(offset, (byte) ((Boolean) value ? 1 : 0));
        } else if (type == int.class) {
            bytes.putInt(offset, (Integer) value);
        } else if (type == float.class) {
            bytes.putFloat(offset, (Float) value);
        } else if (type == long.class) {
            bytes.putLong(offset, (Long) value);
        } else if (type == double.class) {
            bytes.putDouble(offset, (Double) value);
        } else if (type == DeviceBuffer.class) {
            bytes.putLong(offset, ((DeviceBuffer) value).address());
        } else if (type == Vector3fc.class) {
            for (int axis = 0; axis < 3; axis++) {
                bytes.putFloat(offset + axis * Float.BYTES, ((Vector3fc) value).get(axis));
            }
        } else {
            for (Field field : of(type).fields) {
                put(field.component.getType(), read(field.component, value), bytes, offset + field.offset);
            }
        }
    }

    private static Object read(RecordComponent component, Object struct) {
        try {
            return component.getAccessor().invoke(struct);
        } catch (ReflectiveOperationException impossible) {
            throw new LinkageError("cannot read " + component, impossible);
        }
    }
}
