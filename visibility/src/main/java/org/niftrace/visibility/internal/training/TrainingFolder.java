package org.niftrace.visibility.internal.training;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputClaim;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.internal.simd.Adam;

/** A checkpoint: the examples and the optimizer's state. Files are replaced atomically, so it survives a kill. */
final class TrainingFolder implements AutoCloseable {
    private static final FramedFormat FORMAT = new FramedFormat(
            "NPT",
            1,
            "this is not from a training's checkpoint; name another folder",
            "the checkpoint is in a format that this niftrace does not know; use a newer one",
            "this part of the checkpoint is cut off or corrupt; delete it");

    private final Path folder;
    private final Path optimizer;
    private final TrainingConfig config;
    private final OutputClaim claim;

    TrainingFolder(Path folder, TrainingConfig config) {
        this.folder = folder;
        this.config = config;
        optimizer = folder.resolve("optimizer.npt");
        try {
            Files.createDirectories(folder);
        } catch (FileAlreadyExistsException file) {
            throw new BadInputException(folder, "this is a file; the checkpoint of a training is a folder");
        } catch (IOException failure) {
            throw new BadInputException(folder, "cannot make this folder: " + InputFiles.reason(failure));
        }
        claim = OutputClaim.of(optimizer);
    }

    @Override
    public void close() {
        claim.close();
    }

    /** Reads a packed example, or makes and keeps it. */
    byte[] example(int number, Supplier<byte[]> maker) {
        Path file = folder.resolve("scene-" + number + ".npt");
        if (Files.exists(file)) {
            return read(file, config.examples(), input -> input.readNBytes(Math.max(0, input.readInt())));
        }
        byte[] packed = maker.get();
        write(file, config.examples(), output -> {
            output.writeInt(packed.length);
            output.write(packed);
        });
        return packed;
    }

    /** Loads the optimizer's state if it was saved, and returns the number of steps taken. */
    int restore(Adam adam) {
        return !Files.exists(optimizer)
                ? 0
                : read(optimizer, config.allSettings(), input -> {
                    int steps = input.readInt();
                    byte[] bytes = new byte[Float.BYTES * adam.parameters().length];
                    for (float[] numbers : stateOf(adam)) {
                        input.readFully(bytes);
                        ByteBuffer.wrap(bytes).asFloatBuffer().get(numbers);
                    }
                    return steps;
                });
    }

    void save(Adam adam, int steps) {
        write(optimizer, config.allSettings(), output -> {
            output.writeInt(steps);
            byte[] bytes = new byte[Float.BYTES * adam.parameters().length];
            for (float[] numbers : stateOf(adam)) {
                ByteBuffer.wrap(bytes).asFloatBuffer().put(numbers);
                output.write(bytes);
            }
        });
    }

    private static List<float[]> stateOf(Adam adam) {
        return List.of(adam.parameters(), adam.means(), adam.meanSquares());
    }

    private static <T> T read(Path file, String settings, FramedFormat.Decoder<T> body) {
        return FORMAT.read(file, input -> {
            String madeWith = input.readUTF();
            if (!madeWith.equals(settings)) {
                throw new BadInputException(
                        file,
                        "this checkpoint was made with " + madeWith + "; use those settings, or name another folder");
            }
            return body.read(input);
        });
    }

    private static void write(Path file, String settings, FramedFormat.Encoder body) {
        OutputFiles.write(
                file,
                stream -> FORMAT.write(stream, output -> {
                    output.writeUTF(settings);
                    body.write(output);
                }));
    }
}
