package org.niftrace.core.internal;

import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fixed set of threads that share out numbered tasks. The calling thread is worker 0.
 *
 * <p>Which worker takes a task varies, so a reproducible result must depend only on the task's index.
 */
public final class Workers implements AutoCloseable {
    public static final int MAX_THREADS = 1024;

    /** A unit of work; {@code worker} selects scratch memory that no other running task has. */
    @FunctionalInterface
    public interface Task {
        void run(int index, int worker);
    }

    /** Work on the items from {@code from} inclusive to {@code to} exclusive. */
    @FunctionalInterface
    public interface RangeTask {
        void run(int from, int to, int worker);
    }

    private final int threads;
    private final ExecutorService helpers;

    public Workers(int threads) {
        this.threads = Checks.inRange("threads", threads, 1, MAX_THREADS);
        helpers = Executors.newFixedThreadPool(Math.max(1, threads - 1), work -> {
            Thread thread = new Thread(work, "niftrace-worker");
            thread.setDaemon(true);
            return thread;
        });
    }

    public static int availableThreads() {
        return Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
    }

    public int threads() {
        return threads;
    }

    /** Makes one piece of scratch memory for each worker. */
    public <T> List<T> perWorker(Supplier<T> factory) {
        return Stream.generate(factory).limit(threads).toList();
    }

    /** Runs tasks 0 to {@code count - 1} and waits for them. The first failure stops the rest and is rethrown. */
    public void forEach(int count, Task task) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        int used = Math.max(1, Math.min(threads, count));
        Semaphore finished = new Semaphore(0);
        IntConsumer drain = worker -> {
            try {
                for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                    task.run(index, worker);
                }
            } catch (RuntimeException | Error thrown) {
                failure.compareAndSet(null, thrown);
                next.set(count);
            } finally {
                finished.release();
            }
        };
        for (int worker = 1; worker < used; worker++) {
            int helper = worker;
            helpers.execute(() -> drain.accept(helper));
        }
        drain.accept(0);
        finished.acquireUninterruptibly(used);
        Throwable thrown = failure.get();
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /** Splits {@code count} items into ranges of {@code rangeSize}, whatever the number of threads. */
    public void forEachRange(int count, int rangeSize, RangeTask task) {
        forEach(Scalars.ceilDiv(count, rangeSize), (range, worker) -> {
            int from = range * rangeSize;
            task.run(from, from + Math.min(rangeSize, count - from), worker);
        });
    }

    @Override
    public void close() {
        helpers.shutdown();
    }
}
