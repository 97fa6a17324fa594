package org.niftrace.formats.internal.gltf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.Encodings;

/**
 * The two parts of glTF's binary container.
 *
 * @param binary the first buffer, which is empty if the file has none
 */
public record Glb(String json, ByteBuffer binary) {
    private static final int MAGIC = 0x46546C67;
    private static final int VERSION = 2;
    private static final int JSON_CHUNK = 0x4E4F534A;
    private static final int BINARY_CHUNK = 0x004E4942;
    private static final int HEADER_BYTES = 12;
    private static final int CHUNK_HEADER_BYTES = 8;

    /** Reads a file of either form. Its content decides, because files get renamed. */
    static Glb read(Path file) {
        try (ByteSource source = new ByteSource(file, ProgressListener.NONE)) {
            if (!source.request(Integer.BYTES) || littleEndian(source.window()).getInt(source.position()) != MAGIC) {
                return new Glb(ByteSource.readText(file), ByteBuffer.allocate(0));
            }
        }
        return parse(file, InputFiles.readAll(file));
    }

    /** Splits a container's bytes; {@code file} is what errors name. */
    public static Glb parse(Path file, byte[] bytes) {
        ByteBuffer data = littleEndian(bytes);
        if (bytes.length < HEADER_BYTES + CHUNK_HEADER_BYTES) {
            throw new BadInputException(file, "the file is cut off in its header");
        }
        int version = data.position(Integer.BYTES).getInt();
        long length = Integer.toUnsignedLong(data.getInt());
        if (version != VERSION) {
            throw new BadInputException(file, "this is GLB version " + version + ", and only version 2 is read");
        }
        if (length > bytes.length) {
            throw new BadInputException(
                    file, "the file is cut off: it has " + bytes.length + " of " + length + " bytes");
        }
        ByteBuffer text = chunk(file, data, JSON_CHUNK)
                .orElseThrow(() -> new BadInputException(file, "the first chunk is not JSON"));
        int start = HEADER_BYTES + CHUNK_HEADER_BYTES;
        // Some exporters start with a byte-order mark, or pad with zeros, which trim removes.
        String json = Encodings.decode(bytes, start, start + text.remaining())
                .replaceFirst("^\uFEFF", "")
                .trim();
        boolean more = length - data.position() >= CHUNK_HEADER_BYTES;
        ByteBuffer none = ByteBuffer.allocate(0);
        return new Glb(json, more ? chunk(file, data, BINARY_CHUNK).orElse(none) : none);
    }

    public byte[] toBytes() {
        byte[] text = json.getBytes(StandardCharsets.UTF_8);
        int textLength = Scalars.roundUp(text.length, Integer.BYTES);
        int binaryLength = Scalars.roundUp(binary.remaining(), Integer.BYTES);
        byte[] bytes = new byte[HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + textLength + binaryLength];
        ByteBuffer data = littleEndian(bytes).putInt(MAGIC).putInt(VERSION).putInt(bytes.length);
        data.putInt(textLength).putInt(JSON_CHUNK).put(text);
        for (int index = text.length; index < textLength; index++) {
            data.put((byte) ' ');
        }
        data.putInt(binaryLength).putInt(BINARY_CHUNK).put(binary.duplicate());
        return bytes;
    }

    /** Moves past the next chunk, and returns its content if it has the type. */
    private static Optional<ByteBuffer> chunk(Path file, ByteBuffer data, int type) {
        int length = data.getInt();
        boolean wanted = data.getInt() == type;
        if (length < 0 || length > data.remaining()) {
            throw new BadInputException(file, "the chunk at byte " + data.position() + " runs past the file's end");
        }
        ByteBuffer content = data.slice(data.position(), length);
        data.position(data.position() + length);
        return wanted ? Optional.of(content) : Optional.empty();
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
