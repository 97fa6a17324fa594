package org.niftrace.formats.internal.gltf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.formats.internal.json.JsonValue;

/** Loads each buffer when it is first needed, and cuts views out of it or decompresses them. */
final class Buffers {
    private final Document document;
    private final ByteBuffer embedded;
    private final Map<Entry, ByteBuffer> loaded = new HashMap<>();
    private final Map<Entry, ByteBuffer> decompressed = new HashMap<>();
    private final Map<Path, byte[]> files = new HashMap<>();
    private long size;

    Buffers(Document document, Glb container) {
        this.document = document;
        embedded = container.binary();
        size = (long) container.json().length() + embedded.remaining();
    }

    /** The bytes that were read or decompressed so far, which bound what a count may claim. */
    long size() {
        return size;
    }

    /** The bytes of the view that {@code owner} names. */
    ByteBuffer view(Entry owner) {
        return bytesOf(document.get("bufferViews", owner.required("bufferView")));
    }

    /** The buffer that a compressed view names is only a fallback, and is never loaded. */
    ByteBuffer bytesOf(Entry view) {
        return view.extension(Extensions.MESHOPT)
                .or(() -> view.extension(Extensions.KHRONOS_MESHOPT))
                .map(compressed -> decompressed
                        .computeIfAbsent(compressed, this::decompress)
                        .duplicate()
                        .order(ByteOrder.LITTLE_ENDIAN))
                .orElseGet(() -> stored(view));
    }

    private ByteBuffer decompress(Entry compressed) {
        byte[] bytes = MeshoptDecoder.decode(compressed, stored(compressed));
        size += bytes.length;
        return ByteBuffer.wrap(bytes);
    }

    private ByteBuffer stored(Entry view) {
        ByteBuffer buffer = loaded.computeIfAbsent(document.get("buffers", view.required("buffer")), this::load);
        int offset = view.nonNegativeInt("byteOffset", 0);
        int length = view.nonNegativeInt("byteLength");
        if ((long) offset + length > buffer.limit()) {
            throw view.error("the view runs past the end of its buffer of " + buffer.limit() + " bytes");
        }
        return buffer.slice(offset, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    private ByteBuffer load(Entry buffer) {
        ByteBuffer bytes =
                buffer.optional("uri").map(this::bytesAt).map(ByteBuffer::wrap).orElse(embedded);
        int length = buffer.nonNegativeInt("byteLength");
        if (bytes.remaining() < length) {
            throw buffer.error("the data is cut off: it has " + bytes.remaining() + " of " + length + " bytes");
        }
        return bytes;
    }

    private byte[] bytesAt(JsonValue uri) {
        if (Uris.isData(uri)) {
            return Uris.data(uri);
        }
        // Where nothing is found, asFile tells a URL from a missing file.
        return files.computeIfAbsent(Uris.find(document.file, uri).orElseGet(uri::asFile), file -> {
            byte[] bytes = InputFiles.readAll(file);
            size += bytes.length;
            return bytes;
        });
    }
}
