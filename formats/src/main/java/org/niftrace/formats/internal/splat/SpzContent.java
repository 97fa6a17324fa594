package org.niftrace.formats.internal.splat;

import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Heap;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Splats;

/**
 * An SPZ file with its compression undone. Up to version 3 it is one gzip stream. Version 4 has a plain header, a table
 * of contents and a Zstandard stream for each attribute.
 *
 * @param streams in the order of {@link SpzHeader#streamSizes}
 * @param extensions records of a type, a length and a payload
 */
record SpzContent(SpzHeader header, List<byte[]> streams, ByteBuffer extensions) {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int PLAIN_HEADER_BYTES = 32;
    private static final int TABLE_ENTRY_BYTES = 16;

    /** Extensions may hold values for each splat, so their room grows with the file. */
    private static final int MAX_EXTENSION_RATIO = 8;

    static SpzContent read(Path file) {
        long size = InputFiles.requireContent(file);
        try (InputStream stream = new BufferedInputStream(InputFiles.open(file), BUFFER_BYTES)) {
            stream.mark(Integer.BYTES);
            int magic = take(stream, Integer.BYTES).getInt();
            stream.reset();
            if (magic == SpzHeader.MAGIC) {
                return readZstandard(file, size, stream);
            }
            if ((magic & 0xFFFF) != GZIPInputStream.GZIP_MAGIC) {
                throw new BadInputException(file, "not an SPZ file: it starts with neither \"NGSP\" nor a gzip header");
            }
            return readGzip(file, size, stream);
        } catch (EOFException failure) {
            throw new BadInputException(file + ": the file is cut off", failure);
        } catch (ZipException failure) {
            throw corrupt(file, failure);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private static SpzContent readGzip(Path file, long size, InputStream packed) throws IOException {
        SpzHeader header;
        ByteBuffer rest;
        // A first pass keeps no splat, so that a cut file is told from one that the heap cannot hold.
        try (InputStream stream = new GZIPInputStream(packed, BUFFER_BYTES)) {
            header = SpzHeader.read(file, take(stream, SpzHeader.BYTES), size);
            stream.skipNBytes(header.unpackedBytes());
            int room = (int) Math.min(Integer.MAX_VALUE / 2, BUFFER_BYTES + MAX_EXTENSION_RATIO * size);
            rest = littleEndian(stream.readNBytes(room));
            if (rest.remaining() == room) {
                throw new BadInputException(
                        file, "the file is corrupt: far more data follows its splats than they take");
            }
        }
        requireHeap(file, header);
        try (InputStream stream = new GZIPInputStream(InputFiles.open(file), BUFFER_BYTES)) {
            stream.skipNBytes(SpzHeader.BYTES);
            List<byte[]> streams = new ArrayList<>();
            for (long length : header.streamSizes()) {
                streams.add(takeBytes(stream, (int) length));
            }
            return new SpzContent(header, streams, rest);
        }
    }

    private static SpzContent readZstandard(Path file, long size, InputStream stream) throws IOException {
        ByteBuffer start = take(stream, PLAIN_HEADER_BYTES);
        SpzHeader header = SpzHeader.read(file, start, size);
        List<Long> lengths = header.streamSizes();
        int streamCount = Byte.toUnsignedInt(start.get());
        int tableOffset = start.getInt();
        if (streamCount != lengths.size() || tableOffset < PLAIN_HEADER_BYTES) {
            throw wrongTable(file);
        }
        long left = size - tableOffset - (long) TABLE_ENTRY_BYTES * streamCount;
        requireWithin(0, left);
        ByteBuffer extensions = take(stream, tableOffset - PLAIN_HEADER_BYTES);
        ByteBuffer table = take(stream, TABLE_ENTRY_BYTES * streamCount);
        int[] packedLengths = new int[streamCount];
        for (int index = 0; index < streamCount; index++) {
            long packedLength = table.getLong();
            if (packedLength < 0 || packedLength >= Integer.MAX_VALUE || table.getLong() != lengths.get(index)) {
                throw wrongTable(file);
            }
            requireWithin(packedLength, left);
            left -= packedLength;
            packedLengths[index] = (int) packedLength;
        }
        requireHeap(file, header);
        List<byte[]> streams = new ArrayList<>();
        for (int index = 0; index < streamCount; index++) {
            streams.add(decompress(
                    file,
                    takeBytes(stream, packedLengths[index]),
                    lengths.get(index).intValue()));
        }
        return new SpzContent(header, streams, extensions);
    }

    private static byte[] decompress(Path file, byte[] packed, int length) {
        byte[] unpacked = new byte[length];
        int found;
        try {
            found = new ZstdDecompressor().decompress(packed, 0, packed.length, unpacked, 0, length);
        } catch (RuntimeException failure) {
            // Besides its own exception, the decoder lets index errors out of a damaged entropy table.
            throw corrupt(file, failure);
        }
        if (found != length) {
            throw wrongTable(file);
        }
        return unpacked;
    }

    private static void requireHeap(Path file, SpzHeader header) {
        long records = (long) Float.BYTES * SplatRecord.sizeOf(Math.min(header.degree(), Splats.MAX_DEGREE));
        Heap.require(header.unpackedBytes() + records * header.count(), String.valueOf(file));
    }

    private static void requireWithin(long length, long left) throws EOFException {
        if (length > left) {
            throw new EOFException();
        }
    }

    private static ByteBuffer take(InputStream stream, int length) throws IOException {
        return littleEndian(takeBytes(stream, length));
    }

    private static byte[] takeBytes(InputStream stream, int length) throws IOException {
        byte[] bytes = new byte[length];
        requireWithin(length, stream.readNBytes(bytes, 0, length));
        return bytes;
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static BadInputException wrongTable(Path file) {
        return new BadInputException(
                file, "the file is corrupt: its table of contents does not fit its header or its data");
    }

    private static BadInputException corrupt(Path file, Exception cause) {
        return new BadInputException(file + ": the compressed data is corrupt", cause);
    }
}
