package org.niftrace.lsnif.internal.composite;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.model.ModelCodec;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** Reads and writes {@code .nif} files. docs/formats.md gives the layout. */
public final class ModelFile {
    /** The version that holds one ray model for a whole object, and nothing else. */
    public static final int PLAIN_VERSION = 1;

    public static final int VERSION = 3;

    /** As in PNG, the high byte and the line ends show up a transfer in text mode. */
    private static final byte[] MAGIC = {(byte) 0x89, 'N', 'I', 'F', '\r', '\n', 0x1A, '\n'};

    private static final int PREAMBLE_BYTES = MAGIC.length + 2 * Integer.BYTES;

    private static final int CHECKSUM_BYTES = Integer.BYTES;

    /** A larger file has many parts, of which rays may never reach some. */
    private static final int MIN_MAPPED_BYTES = 16 << 20;

    private ModelFile() {}

    public static void write(CompositeModel model, Path file) {
        OutputFiles.write(file, encode(model));
    }

    public static CompositeModel read(Path file) {
        return read(file, InputFiles.requireContent(file) >= MIN_MAPPED_BYTES);
    }

    /** A file that is {@code mapped} must not change while its models are in use. */
    public static CompositeModel read(Path file, boolean mapped) {
        ByteBuffer bytes = (mapped ? InputFiles.map(file) : ByteBuffer.wrap(InputFiles.readAll(file)))
                .order(ByteOrder.LITTLE_ENDIAN);
        int version = checkEnvelope(file, bytes);
        try {
            bytes.limit(bytes.capacity() - CHECKSUM_BYTES);
            CompositeModel model = version == PLAIN_VERSION
                    ? CompositeModel.whole(ModelCodec.get(bytes, false), PartReason.CHOSEN, null)
                    : CompositeCodec.get(bytes, version);
            Checks.require(!bytes.hasRemaining(), "its size does not fit its architecture");
            return model;
        } catch (IllegalArgumentException | BufferUnderflowException invalid) {
            String cause = Objects.requireNonNullElse(invalid.getMessage(), "it ends too early");
            throw new BadInputException(file, "the model is not valid: " + cause);
        }
    }

    public static int size(CompositeModel model) {
        return PREAMBLE_BYTES
                + CHECKSUM_BYTES
                + plain(model)
                        .map(only -> ModelCodec.size(only.geometry()))
                        .orElseGet(() -> CompositeCodec.size(model));
    }

    public static byte[] encode(CompositeModel model) {
        Optional<NeuralModel> plain = plain(model);
        ByteBuffer bytes = ByteBuffer.allocate(size(model)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(MAGIC).putInt(plain.isPresent() ? PLAIN_VERSION : VERSION).putInt(bytes.capacity());
        plain.ifPresentOrElse(only -> ModelCodec.put(only, bytes), () -> CompositeCodec.put(model, bytes));
        return bytes.putInt(checksum(bytes)).array();
    }

    /** A model that fits format version 1 is written in that version, so that earlier releases can open it. */
    private static Optional<NeuralModel> plain(CompositeModel model) {
        return model.onlyRayModel().filter(only -> model.parts().get(0).errors() == null);
    }

    /** Validates the magic number, version, length and checksum, and returns the version. */
    private static int checkEnvelope(Path file, ByteBuffer bytes) {
        int length = bytes.capacity();
        int compared = Math.min(length, MAGIC.length);
        if (!bytes.slice(0, compared).equals(ByteBuffer.wrap(MAGIC, 0, compared))) {
            throw new BadInputException(file, "this is not a niftrace model");
        }
        if (length < PREAMBLE_BYTES + CHECKSUM_BYTES) {
            throw new BadInputException(
                    file, "the model is cut off after " + length + " bytes; copy or train it again");
        }
        int version = bytes.position(MAGIC.length).getInt();
        if (version > VERSION) {
            throw new BadInputException(
                    file,
                    "the model has format version " + version + ", but this niftrace reads up to " + VERSION
                            + "; use a newer niftrace");
        }
        int declared = bytes.getInt();
        if (length < declared) {
            throw new BadInputException(
                    file,
                    "the model is cut off after " + length + " of " + declared + " bytes; copy or train it again");
        }
        if (version < 1 || length != declared || checksum(bytes) != bytes.getInt(length - CHECKSUM_BYTES)) {
            throw new BadInputException(file, "the model is corrupt, as its checksum shows; copy or train it again");
        }
        return version;
    }

    private static int checksum(ByteBuffer bytes) {
        CRC32 checksum = new CRC32();
        checksum.update(bytes.slice(0, bytes.capacity() - CHECKSUM_BYTES));
        return (int) checksum.getValue();
    }
}
