package org.niftrace.api;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;

/** Checks output paths and writes files atomically, as niftrace does for its own outputs. */
public final class Outputs {
    private Outputs() {}

    /** Throws a {@link BadInputException} unless each output can be written, and is neither an input nor another output. */
    public static void requireWritable(List<Path> outputs, List<Path> inputs) {
        List<Path> taken = new ArrayList<>(inputs);
        for (Path output : outputs) {
            OutputFiles.requireWritable(output);
            requireNoneOf(taken, output);
            taken.add(output);
        }
    }

    /** Throws a {@link BadInputException} if the output is one of these files, under any name. */
    public static void requireNoneOf(Collection<Path> used, Path output) {
        if (used.stream().anyMatch(other -> isSame(output, other))) {
            throw new BadInputException(output, "this command already uses the file; give the output another name");
        }
    }

    /** Writes a file atomically. An existing file keeps its permissions, and is unchanged if the write fails. */
    public static void write(Path file, byte[] content) {
        OutputFiles.write(file, content);
    }

    private static boolean isSame(Path first, Path second) {
        try {
            if (Files.notExists(first)) {
                return first.toAbsolutePath()
                        .normalize()
                        .equals(second.toAbsolutePath().normalize());
            }
            return Files.isRegularFile(first) && Files.isRegularFile(second) && Files.isSameFile(first, second);
        } catch (IOException failure) {
            throw InputFiles.unreadable(second, failure);
        }
    }
}
