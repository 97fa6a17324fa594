package org.niftrace.formats.internal.image.dwa;

import static org.niftrace.formats.internal.image.dwa.CorruptDataException.require;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;

/**
 * Finds and decodes the chunks of a DWAA or DWAB file, given what its checked header says. Of a file with several
 * resolutions it reads the finest.
 *
 * @param firstRow the number that the file gives its top row
 * @param chunkWidth a tile's width, or the picture's in a file of scan lines
 * @param chunkHeight a tile's height, or the number of scan lines that are compressed together
 * @param tableOffset where the table of the chunks' offsets starts in the file
 */
public record DwaDecoder(
        String source,
        ByteBuffer bytes,
        List<Channel> channels,
        int width,
        int height,
        int firstRow,
        boolean tiled,
        int chunkWidth,
        int chunkHeight,
        int tableOffset) {
    /** The channels with the given numbers, pixel by pixel. */
    public float[] decode(int[] colorChannels) {
        // A small file can claim a large picture, so every chunk is checked against that size before allocating.
        forEachChunk((chunk, area) -> {});
        float[] pixels = new float[width * height * colorChannels.length];
        forEachChunk((chunk, area) -> chunk.decode(new Target(pixels, width, colorChannels, area)));
        return pixels;
    }

    private void forEachChunk(BiConsumer<Chunk, Area> action) {
        long tableEntry = tableOffset;
        for (int top = 0; top < height; top += chunkHeight) {
            for (int left = 0; left < width; left += chunkWidth) {
                Area area =
                        new Area(left, top, Math.min(chunkWidth, width - left), Math.min(chunkHeight, height - top));
                try {
                    action.accept(open(new Cursor(bytes).skip(tableEntry).size(), area), area);
                } catch (CorruptDataException failure) {
                    throw new BadInputException(
                            source + ": the file is cut off or corrupt at pixel " + left + "," + top + " ("
                                    + failure.getMessage() + ")",
                            failure);
                }
                tableEntry += Long.BYTES;
            }
        }
    }

    private Chunk open(int offset, Area area) {
        Cursor input = new Cursor(bytes).skip(offset);
        require(coordinatesMatch(area, input), "the offset table points to the wrong chunk");
        return new Chunk(input.take(input.int32()), channels, area);
    }

    /** A band starts with its first row's number; a tile with its column, its row and its two resolution levels. */
    private boolean coordinatesMatch(Area area, Cursor input) {
        if (!tiled) {
            return input.int32() == firstRow + area.top();
        }
        return input.int32() == area.left() / chunkWidth
                && input.int32() == area.top() / chunkHeight
                && input.size() == 0;
    }

    /** One tile, or one band of scan lines. */
    private static final class Chunk {
        private final ByteBuffer bytes;
        private final List<Channel> channels;

        /** Null where compression would save nothing, and the samples are stored raw. */
        private final @Nullable Sections sections;

        Chunk(ByteBuffer bytes, List<Channel> channels, Area area) {
            this.bytes = bytes;
            this.channels = channels;
            long plainBytes = channels.stream().mapToLong(Channel::sampleBytes).sum() * area.width() * area.height();
            require(bytes.remaining() <= plainBytes, "the chunk is larger than its pixels");
            sections = bytes.remaining() == plainBytes ? null : new Sections(bytes, channels, area);
        }

        void decode(Target target) {
            if (sections == null) {
                Cursor samples = new Cursor(bytes);
                for (int row = 0; row < target.area().height(); row++) {
                    for (int channel = 0; channel < channels.size(); channel++) {
                        copyRows(samples, channel, row, 1, false, target);
                    }
                }
                return;
            }
            LossyDecoder lossy = new LossyDecoder(sections, target);
            sections.schemes().lossy().forEach(group -> lossy.decode(group, channels));
            int rows = target.area().height();
            Cursor deflated = sections.deflatedSamples();
            sections.schemes().deflated().forEach(channel -> copyRows(deflated, channel, 0, rows, false, target));
            Cursor runLength = sections.runLengthSamples();
            sections.schemes().runLength().forEach(channel -> copyRows(runLength, channel, 0, rows, true, target));
        }

        private void copyRows(Cursor input, int channel, int firstRow, int rows, boolean bytePlanes, Target target) {
            Channel format = channels.get(channel);
            int width = target.area().width();
            int count = width * rows;
            ByteBuffer samples = input.take((long) count * format.sampleBytes());
            if (target.wants(channel)) {
                int sampleStride = bytePlanes ? 1 : format.sampleBytes();
                int byteStride = bytePlanes ? count : 1;
                for (int index = 0; index < count; index++) {
                    float value = format.sample(samples, index * sampleStride, byteStride);
                    target.set(channel, index % width, firstRow + index / width, value);
                }
            }
        }
    }
}
