package org.niftrace.formats.internal.spill;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CancellationException;
import org.niftrace.core.internal.io.InputFiles;

/** Writes and maps scratch files. A failure names the file. */
final class ScratchFiles {
    private ScratchFiles() {}

    static void append(Path file, byte[] bytes, int count) {
        try (OutputStream stream = new FileOutputStream(file.toFile(), true)) {
            stream.write(bytes, 0, count);
        } catch (IOException failure) {
            throw cannotWrite(file, failure);
        }
    }

    static FloatBuffer map(Path file, long firstFloat, int floats) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            return channel.map(FileChannel.MapMode.READ_WRITE, firstFloat * Float.BYTES, (long) floats * Float.BYTES)
                    .order(ByteOrder.nativeOrder())
                    .asFloatBuffer();
        } catch (ClosedByInterruptException interrupted) {
            throw new CancellationException("cancelled");
        } catch (IOException failure) {
            throw cannotWrite(file, failure);
        }
    }

    private static UncheckedIOException cannotWrite(Path file, IOException failure) {
        return new UncheckedIOException(file + ": cannot write: " + InputFiles.reason(failure), failure);
    }
}
