package org.niftrace.core.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.niftrace.core.BadInputException;

/** Assertions on bad input. */
public final class Refusals {
    private Refusals() {}

    /** The call must throw a {@link BadInputException} whose message contains {@code problem}. */
    public static void assertRefused(ThrowingCallable call, String problem) {
        assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContaining(problem);
    }
}
