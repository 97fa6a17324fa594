package org.niftrace.formats.internal.image.dwa;

import static org.niftrace.formats.internal.image.dwa.CorruptDataException.require;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;

/** Finds and decodes the chunks of a DWAA or DWAB file. Of a file with several resolutions it reads the finest. */
public record DwaDecoder(Path file, ByteBuffer bytes, Layout layout) {
    /** Takes red, green and blue from the channels with the given numbers. */
    public Image decode(int[] colorChannels) {
        // A small file can claim a large picture, so every chunk is checked against that size before allocating.
        forEachChunk((chunk, area) -> {});
        float[] pixels = new float[layout.width() * layout.height() * Image.CHANNELS];
        forEachChunk((chunk, area) -> chunk.decode(new Target(pixels, layout.width(), colorChannels, area)));
        return Image.of(layout.width(), layout.height(), pixels);
    }

    private void forEachChunk(BiConsumer<Chunk, Area> action) {
        long tableEntry = layout.tableOffset();
        for (int top = 0; top < layout.height(); top += layout.chunkHeight()) {
            for (int left = 0; left < layout.width(); left += layout.chunkWidth()) {
                Area area = new Area(
                        left,
                        top,
                        Math.min(layout.chunkWidth(), layout.width() - left),
                        Math.min(layout.chunkHeight(), layout.height() - top));
                try {
                    action.accept(open(new Cursor(bytes).skip(tableEntry).size(), area), area);
                } catch (CorruptDataException failure) {
                    throw new BadInputException(
                            file + ": the file is cut off or corrupt at pixel " + left + "," + top + " ("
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
        return new Chunk(input.take(input.int32()), layout.channels(), area);
    }

    /** A band starts with its first row's number; a tile with its column, its row and its two resolution levels. */
    private boolean coordinatesMatch(Area area, Cursor input) {
        if (!layout.tiled()) {
            return input.int32() == layout.firstRow() + area.top();
        }
        return input.int32() == area.left() / layout.chunkWidth()
                && input.int32() == area.top() / layout.chunkHeight()
                && input.size() == 0;
    }
}
