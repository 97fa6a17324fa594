package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.Hash;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Welds vertices whose values are identical. A tolerance would collapse a very small mesh. */
public final class DistinctVertices {
    private final DistinctRows rows;
    private final int[] bits;

    public DistinctVertices(int width) {
        rows = new DistinctRows(width, Hash.DEFAULT_INITIAL_SIZE);
        bits = new int[width];
    }

    /** The number of the first vertex with these values. */
    public int number(float[] vertex) {
        for (int component = 0; component < bits.length; component++) {
            bits[component] = Float.floatToIntBits(vertex[component]);
        }
        return rows.number(bits, 0);
    }

    public int count() {
        return rows.count();
    }

    public float get(int vertex, int component) {
        return Float.intBitsToFloat(rows.get(vertex, component));
    }

    public byte[] toBytes() {
        ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(Float.BYTES, bits.length * count()))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int vertex = 0, count = count(); vertex < count; vertex++) {
            for (int component = 0; component < bits.length; component++) {
                bytes.putInt(rows.get(vertex, component));
            }
        }
        return bytes.array();
    }
}
