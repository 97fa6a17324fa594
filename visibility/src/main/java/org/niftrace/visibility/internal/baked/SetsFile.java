package org.niftrace.visibility.internal.baked;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.io.UTFDataFormatException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Bounds;

/** Reads and writes {@code .pvs} files; docs/visibility.md has the format. */
public final class SetsFile {
    private static final byte[] MAGIC = {(byte) 0x89, 'P', 'V', 'S', '\r', '\n', 0x1A, '\n'};
    private static final int VERSION = 1;
    /** Stands in the place of an axis. */
    private static final int LEAF = 3;

    private static final int MOST_DEPTH = 32;

    private SetsFile() {}

    public static void write(BakedSets sets, OutputStream stream) throws IOException {
        CRC32C checksum = new CRC32C();
        DataOutputStream output = new DataOutputStream(new CheckedOutputStream(stream, checksum));
        output.write(MAGIC);
        output.writeInt(VERSION);
        output.writeUTF(sets.geometry());
        for (int side = 0; side < 6; side++) {
            output.writeDouble(
                    side < 3 ? sets.region().min(side) : sets.region().max(side - 3));
        }
        output.writeInt(sets.cubes());
        write(sets.root(), output);
        output.writeInt((int) checksum.getValue());
    }

    /** Throws a {@link BadInputException} for a file that is missing, of another kind, newer or damaged. */
    public static BakedSets read(Path file) {
        InputFiles.requireContent(file);
        CRC32C checksum = new CRC32C();
        try (DataInputStream input = new DataInputStream(
                new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), checksum))) {
            if (!Arrays.equals(input.readNBytes(MAGIC.length), MAGIC)) {
                throw new BadInputException(file, "these are not visible sets; make some with pvs bake");
            }
            if (input.readInt() != VERSION) {
                throw new BadInputException(
                        file, "the sets are in a format that this niftrace does not know; use a newer one");
            }
            String geometry = input.readUTF();
            Bounds region = new Bounds(
                    input.readDouble(),
                    input.readDouble(),
                    input.readDouble(),
                    input.readDouble(),
                    input.readDouble(),
                    input.readDouble());
            BakedSets sets = new BakedSets(geometry, region, input.readInt(), read(input, 0));
            int expected = (int) checksum.getValue();
            if (input.readInt() != expected || input.read() >= 0) {
                throw new StreamCorruptedException();
            }
            return sets;
        } catch (EOFException | UTFDataFormatException | StreamCorruptedException damaged) {
            throw new BadInputException(file, "the sets are cut off or corrupt; bake them again");
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private static void write(BakedSets.Cell cell, DataOutputStream output) throws IOException {
        if (cell instanceof BakedSets.Split split) {
            output.writeByte(split.axis());
            write(split.lower(), output);
            write(split.upper(), output);
        } else if (cell instanceof BakedSets.Leaf leaf) {
            output.writeByte(LEAF);
            output.writeLong(leaf.triangles());
            output.writeInt(leaf.packed().length);
            output.write(leaf.packed());
        }
    }

    private static BakedSets.Cell read(DataInputStream input, int depth) throws IOException {
        int axis = input.readUnsignedByte();
        if (axis > LEAF || depth > MOST_DEPTH) {
            throw new StreamCorruptedException();
        }
        return axis < LEAF
                ? new BakedSets.Split(axis, read(input, depth + 1), read(input, depth + 1))
                : new BakedSets.Leaf(input.readLong(), input.readNBytes(Math.max(0, input.readInt())));
    }
}
