package org.niftrace.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkersTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 8})
    void runsEveryItemOnce(int threads) {
        AtomicIntegerArray runs = new AtomicIntegerArray(1003);
        try (Workers workers = new Workers(threads)) {
            workers.forEachRange(
                    runs.length(),
                    10,
                    (from, to, worker) -> IntStream.range(from, to).forEach(runs::incrementAndGet));
        }
        assertThat(IntStream.range(0, runs.length()).map(runs::get)).containsOnly(1);
    }

    @Test
    void rethrowsAFailureAndStaysUsable() {
        try (Workers workers = new Workers(3)) {
            assertThatThrownBy(() -> workers.forEach(100, (task, worker) -> Objects.checkIndex(task, 50)))
                    .isInstanceOf(IndexOutOfBoundsException.class);
            AtomicInteger count = new AtomicInteger();
            workers.forEach(7, (task, worker) -> count.incrementAndGet());
            assertThat(count).hasValue(7);
        }
    }
}
