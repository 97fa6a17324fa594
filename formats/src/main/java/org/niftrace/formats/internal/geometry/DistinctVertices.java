package org.niftrace.formats.internal.geometry;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenCustomHashMap;
import it.unimi.dsi.fastutil.ints.IntHash;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Welds vertices whose values are identical. A tolerance would collapse a very small mesh. */
public final class DistinctVertices implements IntHash.Strategy {
    private final int width;
    private final FloatArrayList values = new FloatArrayList();
    private final Int2IntOpenCustomHashMap numbers = new Int2IntOpenCustomHashMap(this);

    public DistinctVertices(int width) {
        this.width = width;
    }

    /** The number of the first vertex with these values. */
    public int number(float[] vertex) {
        int candidate = count();
        values.addElements(values.size(), vertex);
        int number = numbers.computeIfAbsent(candidate, added -> added);
        if (number != candidate) {
            values.size(width * candidate);
        }
        return number;
    }

    public int count() {
        return values.size() / width;
    }

    public float get(int vertex, int component) {
        return values.getFloat(width * vertex + component);
    }

    public byte[] toBytes() {
        byte[] bytes = new byte[Math.multiplyExact(Float.BYTES, values.size())];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(values.elements(), 0, values.size());
        return bytes;
    }

    @Override
    public int hashCode(int vertex) {
        int hash = 1;
        for (int index = width * vertex; index < width * (vertex + 1); index++) {
            hash = HashCommon.murmurHash3(hash + Float.floatToIntBits(values.getFloat(index)));
        }
        return hash;
    }

    @Override
    public boolean equals(int first, int second) {
        float[] all = values.elements();
        return Arrays.equals(all, width * first, width * (first + 1), all, width * second, width * (second + 1));
    }
}
