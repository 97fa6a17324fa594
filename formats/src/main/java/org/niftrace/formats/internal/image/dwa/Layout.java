package org.niftrace.formats.internal.image.dwa;

import java.util.List;

/**
 * What a checked header says about the pixels of a file.
 *
 * @param firstRow the number that the file gives its top row
 * @param chunkWidth a tile's width, or the picture's in a file of scan lines
 * @param chunkHeight a tile's height, or the number of scan lines that are compressed together
 * @param tableOffset where the table of the chunks' offsets starts in the file
 */
public record Layout(
        List<Channel> channels,
        int width,
        int height,
        int firstRow,
        boolean tiled,
        int chunkWidth,
        int chunkHeight,
        int tableOffset) {}
