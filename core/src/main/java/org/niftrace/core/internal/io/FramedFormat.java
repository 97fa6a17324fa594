package org.niftrace.core.internal.io;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.io.UTFDataFormatException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.niftrace.core.BadInputException;

/**
 * A binary format whose files hold a signature, a version, a body and a CRC-32C, all big-endian.
 *
 * @param letters the three ASCII letters in the signature
 * @param ifForeign the error message for a file with another signature
 * @param ifNewer the error message for a file of another version
 * @param ifDamaged the error message for a file that is cut off or corrupt
 */
public record FramedFormat(String letters, int version, String ifForeign, String ifNewer, String ifDamaged) {
    private static final int BUFFER_BYTES = 1 << 16;

    /** Writes a body. */
    @FunctionalInterface
    public interface Encoder {
        void write(DataOutputStream output) throws IOException;
    }

    /** Reads a body, and throws a {@link StreamCorruptedException} on an invalid value. */
    @FunctionalInterface
    public interface Decoder<T> {
        T read(DataInputStream input) throws IOException;
    }

    public void write(OutputStream stream, Encoder body) throws IOException {
        CRC32C checksum = new CRC32C();
        DataOutputStream output = new DataOutputStream(new CheckedOutputStream(stream, checksum));
        output.write(signature());
        output.writeInt(version);
        body.write(output);
        output.writeInt((int) checksum.getValue());
    }

    /** Throws a {@link BadInputException} for a file that is missing, of another kind, newer or damaged. */
    public <T> T read(Path file, Decoder<T> body) {
        return read(file, version, found -> body);
    }

    /** As {@link #read(Path, Decoder)}, for every version from 1 up to this one. Each gets its own decoder. */
    public <T> T readAnyVersion(Path file, IntFunction<Decoder<T>> bodyOfVersion) {
        return read(file, 1, bodyOfVersion);
    }

    private <T> T read(Path file, int oldest, IntFunction<Decoder<T>> bodyOfVersion) {
        InputFiles.requireContent(file);
        try (InputStream stream = InputFiles.open(file)) {
            return read(stream, file, oldest, bodyOfVersion);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    /** The name is for messages. */
    public <T> T read(InputStream stream, Path name, Decoder<T> body) throws IOException {
        return read(stream, name, version, found -> body);
    }

    private <T> T read(InputStream stream, Path name, int oldest, IntFunction<Decoder<T>> bodyOfVersion)
            throws IOException {
        CRC32C checksum = new CRC32C();
        DataInputStream input =
                new DataInputStream(new CheckedInputStream(new BufferedInputStream(stream, BUFFER_BYTES), checksum));
        try {
            if (!Arrays.equals(input.readNBytes(signature().length), signature())) {
                throw new BadInputException(name, ifForeign);
            }
            int found = input.readInt();
            if (found < oldest || found > version) {
                throw new BadInputException(name, ifNewer);
            }
            T content = bodyOfVersion.apply(found).read(input);
            int expected = (int) checksum.getValue();
            if (input.readInt() != expected || input.read() >= 0) {
                throw new StreamCorruptedException();
            }
            return content;
        } catch (EOFException | UTFDataFormatException | StreamCorruptedException damaged) {
            throw new BadInputException(name, ifDamaged);
        }
    }

    /** Like PNG's signature, this exposes a transfer that dropped the high bit or changed line ends. */
    private byte[] signature() {
        return ((char) 0x89 + letters + "\r\n" + (char) 0x1A + "\n").getBytes(StandardCharsets.ISO_8859_1);
    }
}
