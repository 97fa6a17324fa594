package org.niftrace.scenes.internal.paged;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.internal.image.ImageSizes;
import org.niftrace.core.internal.image.TiledLevel;
import org.niftrace.core.internal.io.RandomReader;
import org.niftrace.core.internal.scene.Mips;

/** The {@code .niftex} format, which holds a texture and its mips in tiles, bit for bit. docs/formats.md gives its layout. */
public final class TiledTextureFile {
    public static final String EXTENSION = "niftex";

    private static final byte[] SIGNATURE = "NIFTEX\r\n".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = SIGNATURE.length + 4 * Integer.BYTES;
    private static final int ENTRY_BYTES = Long.BYTES + 2 * Integer.BYTES;
    private static final int ALPHA_SHIFT = 24;
    private static final int TEXELS = TiledLevel.SIDE * TiledLevel.SIDE;
    private static final int TILE_BYTES = Bitmap.CHANNELS * TEXELS;

    private TiledTextureFile() {}

    /** Takes a bitmap of bytes. */
    public static void write(Bitmap bitmap, Workers workers, OutputStream stream) throws IOException {
        byte[] header = DirectoryFile.allocate(HEADER_BYTES)
                .put(SIGNATURE)
                .putInt(VERSION)
                .putInt(bitmap.width())
                .putInt(bitmap.height())
                .putInt(
                        IntStream.range(0, bitmap.wordCount())
                                        .allMatch(texel -> bitmap.word(texel) >> ALPHA_SHIFT == -1)
                                ? 1
                                : 0)
                .array();
        stream.write(header);
        ByteArrayOutputStream directory = new ByteArrayOutputStream();
        long offset = header.length;
        for (Bitmap level = bitmap; ; level = Mips.halve(level, true)) {
            for (int top = 0; top < level.height(); top += TiledLevel.SIDE) {
                for (byte[] tile : encodeRow(level, top, workers)) {
                    stream.write(tile);
                    directory.write(DirectoryFile.allocate(ENTRY_BYTES)
                            .putLong(offset)
                            .putInt(tile.length)
                            .putInt(RandomReader.checksumOf(tile))
                            .array());
                    offset += tile.length;
                }
            }
            if (level.width() == 1 && level.height() == 1) {
                DirectoryFile.writeEnd(header, directory.toByteArray(), stream);
                return;
            }
        }
    }

    /** Reads the directory. A tile is checked when it is read. */
    public static Bitmap open(Path file) {
        return DirectoryFile.checked(file, "texture", () -> open(new RandomReader(file)));
    }

    private static Bitmap open(RandomReader file) {
        ByteBuffer start = file.read(0, HEADER_BYTES);
        if (!start.slice(0, SIGNATURE.length).equals(ByteBuffer.wrap(SIGNATURE))) {
            throw new BadInputException(file.file, "this is not a niftrace texture");
        }
        int version = start.position(SIGNATURE.length).getInt();
        if (version > VERSION) {
            throw new BadInputException(
                    file.file,
                    "the texture is version " + version + ", but this niftrace reads version " + VERSION
                            + "; update niftrace");
        }
        int width = start.getInt();
        int height = start.getInt();
        ImageSizes.check(width, height);
        DirectoryFile content = DirectoryFile.read(file, HEADER_BYTES);
        TiledLevel.Source source = new TiledLevel.Source(file, content.digest(), start.getInt() != 0);
        List<Bitmap> mips = new ArrayList<>();
        int firstTile = TiledLevel.tileCount(width, height);
        for (int level = 1; Math.max(width, height) >> level > 0; level++) {
            int columns = Math.max(width >> level, 1);
            int rows = Math.max(height >> level, 1);
            mips.add(levelOf(columns, rows, source, List.of(), content.directory(), firstTile));
            firstTile += TiledLevel.tileCount(columns, rows);
        }
        Checks.require(content.directory().capacity() == firstTile * ENTRY_BYTES, "its tiles do not add up");
        return levelOf(width, height, source, List.copyOf(mips), content.directory(), 0);
    }

    private static Bitmap levelOf(
            int width, int height, TiledLevel.Source source, List<Bitmap> mips, ByteBuffer directory, int firstTile) {
        RandomReader file = source.file();
        IntFunction<TiledLevel.Tile> reader = tile -> DirectoryFile.checked(file.file, "texture", () -> {
            int entry = (firstTile + tile) * ENTRY_BYTES;
            int length = Checks.inRange("a tile's length", directory.getInt(entry + Long.BYTES), 1, 2 * TILE_BYTES);
            return decode(
                    file.read(directory.getLong(entry), length, directory.getInt(entry + Long.BYTES + Integer.BYTES)));
        });
        return BitmapInternals.get().wrap(new TiledLevel(width, height, source, mips, reader));
    }

    private static byte[][] encodeRow(Bitmap level, int top, Workers workers) {
        byte[][] tiles = new byte[Scalars.ceilDiv(level.width(), TiledLevel.SIDE)][];
        workers.forEach(tiles.length, (tile, worker) -> tiles[tile] = encode(level, tile * TiledLevel.SIDE, top));
        return tiles;
    }

    /** A plane for each channel, of each texel's difference from the one before, deflated. */
    private static byte[] encode(Bitmap level, int left, int top) {
        byte[] planes = new byte[TILE_BYTES];
        for (int index = 0, previous = 0; index < TEXELS; index++) {
            int x = left + index % TiledLevel.SIDE;
            int y = top + index / TiledLevel.SIDE;
            int texel = x < level.width() && y < level.height() ? level.get(x, y) : 0;
            for (int channel = 0; channel < Bitmap.CHANNELS; channel++) {
                planes[channel * TEXELS + index] =
                        (byte) ((texel >> (Byte.SIZE * channel)) - (previous >> (Byte.SIZE * channel)));
            }
            previous = texel;
        }
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            byte[] packed = new byte[2 * TILE_BYTES];
            deflater.setInput(planes);
            deflater.finish();
            return Arrays.copyOf(packed, deflater.deflate(packed));
        } finally {
            deflater.end();
        }
    }

    private static TiledLevel.Tile decode(ByteBuffer packed) {
        byte[] planes = new byte[TILE_BYTES];
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(packed);
            Checks.require(inflater.inflate(planes) == TILE_BYTES, "a tile is too short");
        } catch (DataFormatException invalid) {
            throw new IllegalArgumentException("a tile cannot be inflated", invalid);
        } finally {
            inflater.end();
        }
        int[] texels = new int[TEXELS];
        for (int channel = 0; channel < Bitmap.CHANNELS; channel++) {
            for (int index = 0, level = 0; index < TEXELS; index++) {
                level += planes[channel * TEXELS + index];
                texels[index] |= (level & 0xFF) << (Byte.SIZE * channel);
            }
        }
        return new TiledLevel.Tile(texels);
    }
}
