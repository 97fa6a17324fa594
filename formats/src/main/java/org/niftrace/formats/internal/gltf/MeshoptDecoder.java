package org.niftrace.formats.internal.gltf;

import java.nio.ByteBuffer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lwjgl.util.meshoptimizer.MeshOptimizer;
import org.niftrace.core.internal.Heap;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.natives.NativeMemory;

/** Decompresses buffer views through meshoptimizer, which checks the data but trusts the strides and counts. */
final class MeshoptDecoder {
    private static final int MAX_STRIDE = 256;

    /** At best, two bits say that one byte stays the same in 256 elements. */
    private static final long MAX_RATIO = 1024;

    private static final long MAX_BYTES = Integer.MAX_VALUE - Long.BYTES;

    private enum Mode {
        ATTRIBUTES,
        TRIANGLES,
        INDICES
    }

    private enum Filter {
        NONE,
        OCTAHEDRAL,
        QUATERNION,
        EXPONENTIAL,
        COLOR
    }

    private MeshoptDecoder() {}

    /** Takes a view's extension, and the bytes that it names. */
    static byte[] decode(Entry table, ByteBuffer compressed) {
        Mode mode = constant(table.required("mode"), Mode.values(), "mode");
        Filter filter = table.optional("filter")
                .map(name -> constant(name, Filter.values(), "filter"))
                .orElse(Filter.NONE);
        int count = table.nonNegativeInt("count");
        int stride = table.nonNegativeInt("byteStride");
        if (!fits(mode, count, stride) || !fits(filter, mode, stride)) {
            throw table.error(count + " elements of " + stride + " bytes do not fit the mode " + mode
                    + " with the filter " + filter);
        }
        long size = (long) count * stride;
        if (size > Math.min(MAX_RATIO * compressed.remaining(), MAX_BYTES)) {
            throw table.error("the compressed data is too short for " + count + " elements, or they pass 2 GB");
        }
        try (NativeMemory memory = new NativeMemory()) {
            ByteBuffer input =
                    memory.bytes(compressed.remaining()).put(compressed).flip();
            ByteBuffer output = memory.bytes((int) size);
            int status = switch (mode) {
                case ATTRIBUTES -> MeshOptimizer.meshopt_decodeVertexBuffer(output, count, stride, input);
                case TRIANGLES -> MeshOptimizer.meshopt_decodeIndexBuffer(output, count, stride, input);
                case INDICES -> MeshOptimizer.meshopt_decodeIndexSequence(output, count, stride, input);
            };
            if (status != 0) {
                throw table.error("the compressed data is cut off or corrupt");
            }
            switch (filter) {
                case NONE -> {}
                case OCTAHEDRAL -> MeshOptimizer.meshopt_decodeFilterOct(output, count, stride);
                case QUATERNION -> MeshOptimizer.meshopt_decodeFilterQuat(output, count, stride);
                case EXPONENTIAL -> MeshOptimizer.meshopt_decodeFilterExp(output, count, stride);
                case COLOR -> MeshOptimizer.meshopt_decodeFilterColor(output, count, stride);
            }
            Heap.require(size, "a compressed buffer view");
            byte[] bytes = new byte[(int) size];
            output.get(bytes);
            return bytes;
        }
    }

    private static boolean fits(Mode mode, int count, int stride) {
        boolean index = stride == Short.BYTES || stride == Integer.BYTES;
        return count > 0
                && switch (mode) {
                    case ATTRIBUTES -> stride > 0 && stride <= MAX_STRIDE && stride % Integer.BYTES == 0;
                    case TRIANGLES -> index && count % 3 == 0;
                    case INDICES -> index;
                };
    }

    private static boolean fits(Filter filter, Mode mode, int stride) {
        return switch (filter) {
            case NONE -> true;
            case EXPONENTIAL -> mode == Mode.ATTRIBUTES;
            case QUATERNION -> mode == Mode.ATTRIBUTES && stride == 4 * Short.BYTES;
            case OCTAHEDRAL, COLOR -> mode == Mode.ATTRIBUTES && (stride == 4 || stride == 4 * Short.BYTES);
        };
    }

    private static <E extends Enum<E>> E constant(JsonValue name, E[] constants, String kind) {
        return name.asNameIn(Stream.of(constants).collect(Collectors.toMap(Enum::name, constant -> constant)), kind);
    }
}
