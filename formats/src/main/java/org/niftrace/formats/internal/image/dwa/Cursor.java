package org.niftrace.formats.internal.image.dwa;

import static org.niftrace.formats.internal.image.dwa.CorruptDataException.require;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads little-endian values in turn, and throws {@link CorruptDataException} rather than pass the end. */
final class Cursor {
    private final ByteBuffer bytes;

    Cursor(ByteBuffer bytes) {
        this.bytes = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    int position() {
        return bytes.position();
    }

    int remaining() {
        return bytes.remaining();
    }

    int uint8() {
        return Byte.toUnsignedInt(bytes.get(advance(Byte.BYTES)));
    }

    int uint16() {
        return Short.toUnsignedInt(bytes.getShort(advance(Short.BYTES)));
    }

    int int32() {
        return bytes.getInt(advance(Integer.BYTES));
    }

    /** Reads a 64-bit size, count or offset, which must suit an array. */
    int size() {
        long size = bytes.getLong(advance(Long.BYTES));
        require(size >= 0 && size < Integer.MAX_VALUE - Long.BYTES, "a size or an offset is out of range");
        return (int) size;
    }

    /** Reads up to a zero byte, and passes it. */
    String text() {
        StringBuilder text = new StringBuilder();
        for (int letter = uint8(); letter != 0; letter = uint8()) {
            text.append((char) letter);
        }
        return text.toString();
    }

    ByteBuffer take(long length) {
        return bytes.slice(advance(length), (int) length);
    }

    Cursor skip(long length) {
        advance(length);
        return this;
    }

    private int advance(long length) {
        require(length >= 0 && length <= bytes.remaining(), "the data ends early");
        int start = bytes.position();
        bytes.position(start + (int) length);
        return start;
    }
}
