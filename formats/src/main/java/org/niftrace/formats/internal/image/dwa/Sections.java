package org.niftrace.formats.internal.image.dwa;

import static org.niftrace.formats.internal.image.dwa.CorruptDataException.require;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * The four streams of a compressed chunk. Their sizes are checked against the chunk's area when it is opened, and
 * each is expanded only when it is asked for.
 */
final class Sections {
    static final int MAX_DEFLATE_RATIO = 1032;

    private static final int VERSION = 2;
    private static final int HUFFMAN = 0;
    private static final int DEFLATE = 1;
    private static final int MAX_RUN_LENGTH = 128;
    private static final int DIFFERENCE_BIAS = 128;

    /** Deflate shrinks 1,032 times at best, which is more than Huffman's runs do. */
    private static final long MAX_COEFFICIENTS_PER_BYTE = 516;

    private final Schemes schemes;
    private final Packed deflated;
    private final Packed ac;
    private final Packed dc;
    private final Packed runs;
    private final int runLengthBytes;
    private final int acCoding;

    Sections(ByteBuffer chunk, List<Channel> channels, Area area) {
        Cursor input = new Cursor(chunk);
        require(input.size() == VERSION, "only version 2 of DWA is supported");
        int deflatedBytes = input.size();
        int packedDeflatedBytes = input.size();
        int packedAcBytes = input.size();
        int packedDcBytes = input.size();
        int packedRunBytes = input.size();
        int runBytes = input.size();
        runLengthBytes = input.size();
        long acCount = input.size();
        long dcCount = input.size();
        acCoding = input.size();
        schemes = Schemes.read(input, channels);

        long blocks = (long) LossyDecoder.blocksIn(area)
                * schemes.lossy().stream().mapToInt(List::size).sum();
        long neededDeflatedBytes = bytesOf(schemes.deflated(), channels, area);
        require(
                dcCount == blocks
                        && acCount <= Math.min(blocks * (InverseDct.SAMPLES - 1), Integer.MAX_VALUE / 4)
                        && acCount <= MAX_COEFFICIENTS_PER_BYTE * packedAcBytes
                        && deflatedBytes >= neededDeflatedBytes
                        && runLengthBytes == bytesOf(schemes.runLength(), channels, area)
                        && runLengthBytes <= (long) runBytes * MAX_RUN_LENGTH / 2
                        && runBytes <= 2L * runLengthBytes,
                "the sizes do not suit the picture");
        require(acCoding == HUFFMAN || acCoding == DEFLATE, "the coding of the coefficients is unknown");
        deflated = Packed.take(input, packedDeflatedBytes, deflatedBytes);
        ac = acCoding == DEFLATE
                ? Packed.take(input, packedAcBytes, acCount * Short.BYTES)
                : new Packed(input.take(packedAcBytes), (int) acCount * Short.BYTES);
        dc = Packed.take(input, packedDcBytes, dcCount * Short.BYTES);
        runs = Packed.take(input, packedRunBytes, runBytes);
    }

    Schemes schemes() {
        return schemes;
    }

    /** The samples of the deflated channels, one channel after the other. */
    Cursor deflatedSamples() {
        return new Cursor(deflated.inflate());
    }

    /** The samples of the run-length channels, each channel as one plane for each byte of its type. */
    Cursor runLengthSamples() {
        Cursor input = new Cursor(runs.inflate());
        byte[] samples = new byte[runLengthBytes];
        int filled = 0;
        while (filled < samples.length) {
            int code = (byte) input.uint8();
            int length = code < 0 ? -code : code + 1;
            require(length <= samples.length - filled, "a run does not fit");
            if (code < 0) {
                input.take(length).get(samples, filled, length);
            } else {
                Arrays.fill(samples, filled, filled + length, (byte) input.uint8());
            }
            filled += length;
        }
        return new Cursor(ByteBuffer.wrap(samples));
    }

    /** All but the first coefficient of every block, as halves and marks for runs of zeros. */
    Cursor acCoefficients() {
        boolean huffman = acCoding == HUFFMAN && ac.size() > 0;
        return new Cursor(huffman ? Huffman.decode(ac.bytes(), ac.size() / Short.BYTES) : ac.inflate());
    }

    /** The first coefficient of every block. The file holds differences of all low bytes, then of all high bytes. */
    Cursor dcCoefficients() {
        ByteBuffer differences = dc.inflate();
        byte[] halves = new byte[dc.size()];
        int count = halves.length / Short.BYTES;
        int value = DIFFERENCE_BIAS;
        for (int index = 0; index < halves.length; index++) {
            value += differences.get(index) - DIFFERENCE_BIAS;
            halves[index % count * Short.BYTES + index / count] = (byte) value;
        }
        return new Cursor(ByteBuffer.wrap(halves));
    }

    private static long bytesOf(List<Integer> chosen, List<Channel> channels, Area area) {
        return chosen.stream()
                        .mapToLong(index -> channels.get(index).sampleBytes())
                        .sum()
                * area.width()
                * area.height();
    }

    /** Compressed bytes that expand to {@code size} bytes. */
    private record Packed(ByteBuffer bytes, int size) {
        static Packed take(Cursor input, int packedSize, long size) {
            long maxSize = Math.min((long) packedSize * MAX_DEFLATE_RATIO, Integer.MAX_VALUE - Long.BYTES);
            require(size <= maxSize, "a zlib stream is too short");
            return new Packed(input.take(packedSize), (int) size);
        }

        ByteBuffer inflate() {
            // The spare byte lets the inflater go on to the checksum, and shows a stream that is too long.
            ByteBuffer expanded = ByteBuffer.allocate(size + 1);
            require(size == 0 || (inflatesInto(expanded) && expanded.position() == size), "a zlib stream is damaged");
            return expanded.flip();
        }

        private boolean inflatesInto(ByteBuffer expanded) {
            Inflater inflater = new Inflater();
            try {
                inflater.setInput(bytes.duplicate());
                inflater.inflate(expanded);
                return inflater.finished();
            } catch (DataFormatException damaged) {
                return false;
            } finally {
                inflater.end();
            }
        }
    }
}
