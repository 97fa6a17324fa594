package org.niftrace.formats.internal.image.dwa;

import java.nio.ByteBuffer;
import org.niftrace.core.internal.Half;

/**
 * One entry in a file's channel list.
 *
 * @param type the format's number for unsigned integers, halves or floats
 * @param perceptual whether the values are perceptually uniform already, so that lossy coding applies no curve
 */
public record Channel(String name, int type, boolean perceptual) {
    private static final int HALF = 1;
    private static final int FLOAT = 2;

    int sampleBytes() {
        return type == HALF ? Short.BYTES : Integer.BYTES;
    }

    boolean isFloatingPoint() {
        return type == HALF || type == FLOAT;
    }

    String layer() {
        return name.substring(0, Math.max(0, name.lastIndexOf('.')));
    }

    String nameInLayer() {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    /** Reads a little-endian sample whose bytes lie {@code stride} apart. */
    float sample(ByteBuffer bytes, int offset, int stride) {
        int bits = 0;
        for (int index = 0; index < sampleBytes(); index++) {
            bits |= Byte.toUnsignedInt(bytes.get(offset + index * stride)) << (index * Byte.SIZE);
        }
        return type == HALF ? Half.toFloat(bits) : Float.intBitsToFloat(bits);
    }
}
