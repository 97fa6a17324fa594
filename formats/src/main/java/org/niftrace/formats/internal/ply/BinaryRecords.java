package org.niftrace.formats.internal.ply;

import java.nio.ByteOrder;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.ByteSource;

/** Records as packed bytes, in either order. */
final class BinaryRecords extends PlyRecords {
    private final ByteSource source;
    private final boolean bigEndian;

    BinaryRecords(ByteSource source, ByteOrder order) {
        this.source = source;
        bigEndian = order.equals(ByteOrder.BIG_ENDIAN);
    }

    @Override
    double next(PlyType type) {
        if (!source.request(type.bytes)) {
            throw cutOff();
        }
        byte[] bytes = source.window();
        int start = source.position();
        source.advance(type.bytes);
        return switch (type) {
            case INT8 -> bytes[start];
            case UINT8 -> Byte.toUnsignedInt(bytes[start]);
            case INT16 -> shortAt(bytes, start);
            case UINT16 -> Short.toUnsignedInt(shortAt(bytes, start));
            case INT32 -> intAt(bytes, start);
            case UINT32 -> (double) Integer.toUnsignedLong(intAt(bytes, start));
            case INT64 -> (double) longAt(bytes, start);
            case FLOAT32 -> Float.intBitsToFloat(intAt(bytes, start));
            case FLOAT64 -> Double.longBitsToDouble(longAt(bytes, start));
        };
    }

    @Override
    BadInputException error(String problem) {
        return new BadInputException(source.file(), problem);
    }

    @Override
    void endRecord() {
        // Nothing marks the end of a binary record.
    }

    // Shifts are quick from the first call, whereas a ByteBuffer or a VarHandle is slow until it is fully compiled.
    private int intAt(byte[] bytes, int start) {
        int value = (bytes[start] & 0xFF)
                | ((bytes[start + 1] & 0xFF) << 8)
                | ((bytes[start + 2] & 0xFF) << 16)
                | (bytes[start + 3] << 24);
        return bigEndian ? Integer.reverseBytes(value) : value;
    }

    private short shortAt(byte[] bytes, int start) {
        short value = (short) ((bytes[start] & 0xFF) | (bytes[start + 1] << 8));
        return bigEndian ? Short.reverseBytes(value) : value;
    }

    private long longAt(byte[] bytes, int start) {
        long high = intAt(bytes, bigEndian ? start : start + Integer.BYTES);
        int low = intAt(bytes, bigEndian ? start + Integer.BYTES : start);
        return (high << Integer.SIZE) | Integer.toUnsignedLong(low);
    }
}
