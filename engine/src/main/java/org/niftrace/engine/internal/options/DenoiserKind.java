package org.niftrace.engine.internal.options;

import java.util.Locale;
import java.util.stream.Stream;

/** The API's {@code Denoiser}. */
public enum DenoiserKind {
    AUTO,
    BUILTIN,
    OIDN;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    static DenoiserKind parse(String label) {
        return Stream.of(values())
                .filter(kind -> kind.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("--denoiser must be builtin, oidn or auto, not '" + label + "'"));
    }
}
