package org.niftrace.cuda.internal;

import java.util.stream.Stream;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Layout;
import org.niftrace.cuda.internal.layout.QueueStructs;

/** The wavefront's device buffers, which every tile of a frame reuses. */
record Queues(
        DeviceBuffer samples,
        DeviceBuffer uploadedHits,
        QueueStructs.RayQueue evenPaths,
        QueueStructs.RayQueue oddPaths,
        QueueStructs.RayQueue shadows,
        QueueStructs.PairList pairs,
        QueueStructs.SortedPairs sorted) {
    private static final int PAIRS_PER_SAMPLE = 2;

    static final int BYTES_PER_PATH =
            size(QueueStructs.Ray.class, QueueStructs.Path.class, QueueStructs.Hit.class, QueueStructs.ModelHit.class);

    /** What {@link #allocate} takes for each sample. */
    static final int BYTES_PER_SAMPLE = size(QueueStructs.Sample.class, QueueStructs.Hit.class, int.class, long.class)
            + 3 * size(QueueStructs.Ray.class, QueueStructs.Path.class, QueueStructs.Hit.class)
            + 2 * size(QueueStructs.ModelHit.class)
            + PAIRS_PER_SAMPLE * size(QueueStructs.Pair.class, QueueStructs.Pair.class, QueueStructs.ModelHit.class);

    static Queues allocate(Memory memory, int capacity, int models) {
        int pairs = PAIRS_PER_SAMPLE * capacity;
        return new Queues(
                memory.allocate(QueueStructs.Sample.class, capacity),
                memory.allocate(QueueStructs.Hit.class, capacity),
                queue(memory, capacity, false),
                queue(memory, capacity, false),
                queue(memory, capacity, true),
                new QueueStructs.PairList(
                        memory.allocate(QueueStructs.Pair.class, pairs),
                        memory.allocate(int.class, 1),
                        pairs,
                        memory.allocate(int.class, capacity),
                        memory.allocate(long.class, capacity)),
                new QueueStructs.SortedPairs(
                        memory.allocate(QueueStructs.Pair.class, pairs),
                        memory.allocate(QueueStructs.ModelHit.class, pairs),
                        memory.allocate(int.class, models + 1L),
                        memory.allocate(int.class, models + 1L),
                        memory.allocate(int.class, models + 1L)));
    }

    /** The queue of the paths with this many bounces. Two queues take turns. */
    QueueStructs.RayQueue paths(int bounces) {
        return bounces % 2 == 0 ? evenPaths : oddPaths;
    }

    static QueueStructs.RayQueue queue(Memory memory, int capacity, boolean shadows) {
        return new QueueStructs.RayQueue(
                memory.allocate(QueueStructs.Ray.class, capacity),
                memory.allocate(QueueStructs.Path.class, capacity),
                memory.allocate(QueueStructs.Hit.class, capacity),
                memory.allocate(QueueStructs.ModelHit.class, shadows ? 0 : capacity),
                memory.allocate(int.class, 1),
                shadows);
    }

    private static int size(Class<?>... types) {
        return Stream.of(types).mapToInt(type -> Layout.of(type).size()).sum();
    }
}
