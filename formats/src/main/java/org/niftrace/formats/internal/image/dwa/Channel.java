package org.niftrace.formats.internal.image.dwa;

import java.nio.ByteBuffer;
import java.util.List;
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

    /**
     * Whether the releases of OpenEXR would store these channels' colour layers in different orders. Some go by a
     * layer's name, as we do, and some by its first channel. A file does not say which wrote it.
     */
    public static boolean haveAmbiguousOrder(List<Channel> channels) {
        List<String> layers = channels.stream()
                .map(Channel::layer)
                .distinct()
                .filter(layer -> channels.stream()
                        .filter(channel -> channel.layer().equals(layer))
                        .map(Channel::nameInLayer)
                        .toList()
                        .containsAll(List.of("R", "G", "B")))
                .toList();
        return !layers.equals(layers.stream().sorted().toList());
    }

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
