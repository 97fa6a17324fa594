package org.niftrace.spark.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.ObjIntConsumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;

/**
 * Runs tasks a batch at a time, so that results reach the disk while the job goes on and never fill the driver. Spark
 * gives one result for each task of a batch, however often it was retried or run twice.
 */
final class TaskBatches {
    /** A quarter of what Spark lets one job return by default. */
    private static final long BATCH_BYTES = 256 << 20;

    /** While one batch waits for its last tasks, the next keeps the other executors busy. */
    private static final int IN_FLIGHT = 2;

    private static final int POLL_MILLISECONDS = 100;

    private TaskBatches() {}

    /** The receiver gets each task's file and its number, in order. */
    static void run(
            JavaSparkContext spark,
            List<? extends Task> tasks,
            String name,
            ObjIntConsumer<byte[]> receiver,
            ProgressListener listener) {
        Deque<Future<List<Task.Result>>> batches = new ArrayDeque<>();
        Set<String> warned = new HashSet<>();
        int started = 0;
        listener.progress(name, 0, tasks.size());
        try {
            for (int done = 0; done < tasks.size(); batches.remove()) {
                while (batches.size() < IN_FLIGHT && started < tasks.size()) {
                    List<Task> batch = batchFrom(tasks.subList(started, tasks.size()), spark.defaultParallelism());
                    batches.add(spark.parallelize(batch, batch.size())
                            .map(Task::run)
                            .collectAsync());
                    started += batch.size();
                }
                for (Task.Result result : await(batches.element(), listener)) {
                    result.warnings().stream().filter(warned::add).forEach(listener::warning);
                    if (result.refusal() != null) {
                        throw new BadInputException(result.refusal());
                    }
                    receiver.accept(result.file(), done++);
                    listener.progress(name, done, tasks.size());
                }
            }
        } finally {
            batches.forEach(batch -> batch.cancel(true));
        }
    }

    private static List<Task> batchFrom(List<? extends Task> waiting, int cores) {
        List<Task> batch = new ArrayList<>();
        for (long bytes = 0; batch.size() < Math.min(waiting.size(), 2 * cores) && bytes < BATCH_BYTES; ) {
            bytes += waiting.get(batch.size()).expectedBytes();
            batch.add(waiting.get(batch.size()));
        }
        return batch;
    }

    private static List<Task.Result> await(Future<List<Task.Result>> batch, ProgressListener listener) {
        while (!listener.isCancelled() && !Thread.currentThread().isInterrupted()) {
            try {
                return batch.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillRunning) {
                // The wait is cut short only to ask the listener again.
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
            } catch (ExecutionException failure) {
                Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
                throw new DeviceException(
                        "the cluster failed: "
                                + String.valueOf(cause.getMessage())
                                        .lines()
                                        .findFirst()
                                        .orElse(""),
                        cause);
            }
        }
        throw new CancellationException("cancelled");
    }
}
