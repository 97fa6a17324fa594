package org.niftrace.cli.internal.view;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.niftrace.core.ProgressListener;

/** What the page says of the viewer. Warnings go to the console too. Thread-safe. */
final class Status implements ProgressListener {
    private static final int MAX_MESSAGES = 20;

    enum Phase {
        LOADING,
        RENDERING,
        DONE,
        FAILED
    }

    private final ProgressListener console;
    private final Map<String, Object> values = new LinkedHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    Status(ProgressListener console) {
        this.console = console;
        enter(Phase.LOADING, "Reading the file");
    }

    synchronized void enter(Phase phase, String detail) {
        values.put("phase", Controls.label(phase));
        values.put("detail", detail);
    }

    synchronized void set(String name, Object value) {
        values.put(name, value);
    }

    synchronized Map<String, Object> values() {
        Map<String, Object> all = new LinkedHashMap<>(values);
        all.put("warnings", List.copyOf(warnings));
        return all;
    }

    /** Lists a warning on the page alone, and returns whether it is new there. */
    synchronized boolean add(String warning) {
        return warnings.size() < MAX_MESSAGES && warnings.add(warning);
    }

    @Override
    public void warning(String message) {
        if (add(message)) {
            console.warning(message);
        }
    }
}
