package org.niftrace.formats.internal.image;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Copies the part that holds the picture out of a multi-part EXR file, as a file of its own. */
final class ExrParts {
    private static final int VERSION_OFFSET = 4;
    private static final int PREAMBLE_BYTES = 8;
    private static final int TILED = 0x200;
    private static final int DEEP = 0x800;
    private static final int MULTI_PART = 0x1000;

    /** What follows a channel's name: its type, whether it is linear, and its sampling. */
    private static final int CHANNEL_BYTES = 16;

    /** A part's header as it is stored, and its attributes' values by their names. */
    private record Part(ByteBuffer header, Map<String, ByteBuffer> attributes) {
        ByteBuffer value(String name) {
            return attributes
                    .getOrDefault(name, ByteBuffer.allocate(0))
                    .duplicate()
                    .order(ByteOrder.LITTLE_ENDIAN);
        }

        String text(String name) {
            return StandardCharsets.UTF_8.decode(value(name)).toString();
        }

        int chunkCount() {
            return value("chunkCount").getInt();
        }

        /** Channels that name no layer are in the layer that the part is named for. */
        List<String> channels() {
            ByteBuffer list = value("channels");
            List<String> names = new ArrayList<>();
            for (String name = takeName(list); !name.isEmpty(); name = takeName(list)) {
                names.add(name.contains(".") ? name : text("name") + "." + name);
                take(list, CHANNEL_BYTES);
            }
            return text("type").startsWith("deep") ? List.of() : names;
        }
    }

    private ExrParts() {}

    /** The bytes of a file with one part, which are the given ones if they have no more. */
    static byte[] picturePart(EncodedImage file) {
        try {
            ByteBuffer input = file.buffer();
            return (input.getInt(VERSION_OFFSET) & MULTI_PART) == 0 ? file.bytes : extract(file, input);
        } catch (BufferUnderflowException
                | BufferOverflowException
                | IndexOutOfBoundsException
                | IllegalArgumentException
                | ArithmeticException outside) {
            throw file.error("the file is cut off or corrupt");
        }
    }

    private static byte[] extract(EncodedImage file, ByteBuffer input) {
        List<Part> parts = new ArrayList<>();
        input.position(PREAMBLE_BYTES);
        for (Part part = takePart(input); !part.attributes.isEmpty(); part = takePart(input)) {
            parts.add(part);
        }
        List<String> channels =
                parts.stream().flatMap(part -> part.channels().stream()).toList();
        String red = ExrLayers.choose(channels, file).channels().get(0);
        for (Part part : parts) {
            ByteBuffer offsets = take(input, Math.multiplyExact(part.chunkCount(), Long.BYTES));
            if (part.channels().contains(red)) {
                return singlePartFile(input, part, offsets);
            }
        }
        throw new IllegalStateException("the chosen channel is in no part");
    }

    private static byte[] singlePartFile(ByteBuffer input, Part part, ByteBuffer offsets) {
        boolean tiled = part.text("type").equals("tiledimage");
        ByteBuffer output = ByteBuffer.allocate(input.limit()).order(ByteOrder.LITTLE_ENDIAN);
        int version = (input.getInt(VERSION_OFFSET) & ~(MULTI_PART | DEEP)) | (tiled ? TILED : 0);
        output.putInt(input.getInt(0)).putInt(version).put(part.header);
        ByteBuffer table = take(output, offsets.remaining());
        // A chunk has its part's number, then a row or a tile's four coordinates, then its size.
        int coordinateBytes = (tiled ? 4 : 1) * Integer.BYTES;
        while (offsets.hasRemaining()) {
            int start = Math.toIntExact(offsets.getLong()) + Integer.BYTES;
            table.putLong(output.position());
            output.put(input.slice(start, coordinateBytes + Integer.BYTES + input.getInt(start + coordinateBytes)));
        }
        return Arrays.copyOf(output.array(), output.position());
    }

    private static Part takePart(ByteBuffer input) {
        int start = input.position();
        Map<String, ByteBuffer> attributes = new HashMap<>();
        for (String name = takeName(input); !name.isEmpty(); name = takeName(input)) {
            takeName(input);
            attributes.put(name, take(input, input.getInt()));
        }
        return new Part(input.slice(start, input.position() - start), attributes);
    }

    private static String takeName(ByteBuffer input) {
        StringBuilder name = new StringBuilder();
        for (byte code = input.get(); code != 0; code = input.get()) {
            name.append((char) Byte.toUnsignedInt(code));
        }
        return name.toString();
    }

    private static ByteBuffer take(ByteBuffer buffer, int count) {
        ByteBuffer taken = buffer.slice(buffer.position(), count).order(ByteOrder.LITTLE_ENDIAN);
        buffer.position(buffer.position() + count);
        return taken;
    }
}
