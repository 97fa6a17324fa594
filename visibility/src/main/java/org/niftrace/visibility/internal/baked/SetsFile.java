package org.niftrace.visibility.internal.baked;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.scene.Bounds;

/** Reads and writes {@code .pvs} files; docs/formats.md has the format. */
public final class SetsFile {
    private static final FramedFormat FORMAT = new FramedFormat(
            "PVS",
            1,
            "these are not visible sets; make some with pvs bake",
            "the sets are in a format that this niftrace does not know; use a newer one",
            "the sets are cut off or corrupt; bake them again");

    /** Written in place of a split axis, to mark a leaf. */
    private static final int LEAF = 3;

    private static final int MAX_DEPTH = 32;

    private SetsFile() {}

    public static void write(BakedSets sets, OutputStream stream) throws IOException {
        FORMAT.write(stream, output -> {
            output.writeUTF(sets.geometry());
            for (int side = 0; side < 6; side++) {
                output.writeDouble(
                        side < 3 ? sets.region().min(side) : sets.region().max(side - 3));
            }
            output.writeInt(sets.cubes());
            write(sets.root(), output);
        });
    }

    /** Throws a {@link BadInputException} for a file that is missing, of another kind, newer or damaged. */
    public static BakedSets read(Path file) {
        return FORMAT.read(file, input -> {
            String geometry = input.readUTF();
            Bounds region = new Bounds(
                    input.readDouble(),
                    input.readDouble(),
                    input.readDouble(),
                    input.readDouble(),
                    input.readDouble(),
                    input.readDouble());
            return new BakedSets(geometry, region, input.readInt(), read(input, 0));
        });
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
        if (axis > LEAF || depth > MAX_DEPTH) {
            throw new StreamCorruptedException();
        }
        return axis < LEAF
                ? new BakedSets.Split(axis, read(input, depth + 1), read(input, depth + 1))
                : new BakedSets.Leaf(input.readLong(), input.readNBytes(Math.max(0, input.readInt())));
    }
}
