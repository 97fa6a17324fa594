package org.niftrace.core.testing;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.niftrace.core.ProgressListener;

/** Keeps the warnings, the notes and the tasks that a call reports. */
public class RecordingListener implements ProgressListener {
    public final List<String> warnings = new ArrayList<>();
    public final List<String> notes = new ArrayList<>();
    public final Set<String> tasks = new LinkedHashSet<>();

    @Override
    public void progress(String task, long done, long total) {
        tasks.add(task);
    }

    @Override
    public void warning(String message) {
        warnings.add(message);
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }
}
