package org.niftrace.spark.internal;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Machine;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;

/** Work that makes one file on an executor. It must give the same file however often it runs. */
interface Task extends Serializable {
    /**
     * A task's output.
     *
     * @param refusal the message of a {@link BadInputException}, which is returned so that Spark does not retry
     */
    record Result(
            byte[] file, List<String> warnings, @Nullable String refusal) implements Serializable {}

    /** About how large its file will be. */
    long expectedBytes();

    /** Writes the output file into the folder, and returns its path. */
    Path make(Path folder, ProgressListener listener);

    default Result run() {
        TaskContext context = TaskContext.get();
        List<String> warnings = new ArrayList<>();
        ProgressListener listener = new ProgressListener() {
            @Override
            public void warning(String message) {
                warnings.add(message);
            }

            @Override
            public boolean isCancelled() {
                return context.isInterrupted();
            }
        };
        try (ScratchFolder scratch = new ScratchFolder()) {
            return new Result(ScratchFolder.read(make(scratch.folder, listener)), warnings, null);
        } catch (BadInputException refusal) {
            return new Result(new byte[0], warnings, String.valueOf(refusal.getMessage()));
        }
    }

    /** The number of cores of the current executor. */
    static int threads() {
        return SparkEnv.get().conf().getInt("spark.executor.cores", Machine.threads());
    }
}
