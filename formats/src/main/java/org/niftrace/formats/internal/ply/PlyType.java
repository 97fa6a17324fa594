package org.niftrace.formats.internal.ply;

import java.util.Locale;
import org.niftrace.formats.internal.text.LineScanner;
import org.niftrace.formats.internal.text.Quotes;

/** The types of a PLY value. */
enum PlyType {
    INT8(1),
    UINT8(1),
    INT16(2),
    UINT16(2),
    INT32(4),
    UINT32(4),
    INT64(8),
    FLOAT32(4),
    FLOAT64(8);

    final int bytes;

    PlyType(int bytes) {
        this.bytes = bytes;
    }

    static PlyType named(String name, LineScanner header) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "char", "int8" -> INT8;
            case "uchar", "uint8" -> UINT8;
            case "short", "int16" -> INT16;
            case "ushort", "uint16" -> UINT16;
            case "int", "int32" -> INT32;
            case "uint", "uint32" -> UINT32;
            case "int64", "uint64" -> INT64;
            case "float", "float32" -> FLOAT32;
            case "double", "float64" -> FLOAT64;
            default -> throw header.error("unknown property type " + Quotes.quote(name));
        };
    }

    boolean isInteger() {
        return this != FLOAT32 && this != FLOAT64;
    }
}
