package org.niftrace.core.internal;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Numbered pages that are read when they are first asked for. All caches of a process share one budget, and the page that was
 * read first is the first to go. Threads may share it.
 *
 * @param <T> a page, whose fields must be final, since a thread may get it from another without a lock
 */
public final class PageCache<T> {
    /** The pages of all caches may take a quarter of the heap that a render leaves. */
    public static final long DEFAULT_BUDGET =
            Math.max(16 << 20, (Runtime.getRuntime().maxMemory() - Heap.RENDER_BYTES) / 4);

    private static final Queue<Resident> RESIDENT = new ArrayDeque<>();
    private static long residentBytes;
    private static long budget = DEFAULT_BUDGET;

    /** The reference is weak, so that the pages of a dropped scene go with it. */
    private record Resident(WeakReference<PageCache<?>> cache, int page, long bytes) {}

    private final WeakReference<PageCache<?>> self = new WeakReference<>(this);
    private final @Nullable Object[] pages;
    private final IntFunction<T> reader;
    private final IntToLongFunction bytesOf;

    public PageCache(int count, IntFunction<T> reader, IntToLongFunction bytesOf) {
        pages = new Object[count];
        this.reader = reader;
        this.bytesOf = bytesOf;
    }

    /** Sets the budget in bytes, and returns the one before. */
    public static long setBudget(long bytes) {
        synchronized (RESIDENT) {
            long before = budget;
            budget = bytes;
            evict();
            return before;
        }
    }

    @SuppressWarnings("unchecked") // Only pages from the reader are stored.
    public T get(int number) {
        Object page = pages[number];
        return page != null ? (T) page : read(number);
    }

    /** How many of its pages are in memory. */
    public long residentPages() {
        return Stream.of(pages).filter(Objects::nonNull).count();
    }

    private T read(int number) {
        T page = reader.apply(number);
        synchronized (RESIDENT) {
            if (pages[number] == null) {
                evict();
                pages[number] = page;
                Resident resident = new Resident(self, number, bytesOf.applyAsLong(number));
                RESIDENT.add(resident);
                residentBytes += resident.bytes;
            }
        }
        return page;
    }

    private static void evict() {
        while (residentBytes > budget) {
            Resident oldest = RESIDENT.remove();
            residentBytes -= oldest.bytes;
            PageCache<?> cache = oldest.cache.get();
            if (cache != null) {
                cache.pages[oldest.page] = null;
            }
        }
    }
}
