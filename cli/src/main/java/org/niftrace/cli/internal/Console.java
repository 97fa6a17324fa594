package org.niftrace.cli.internal;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Outputs;
import org.niftrace.cli.internal.text.JsonText;
import org.niftrace.core.ProgressListener;

/** Results go to standard output and the report. Progress and warnings go to standard error, as a bar on a terminal. */
final class Console implements ProgressListener, AutoCloseable {
    private static final int BAR_WIDTH = 79;
    private static final int BAR_STEPS = 100;

    /** Controls, line and paragraph separators, and the marks that reorder text. */
    private static final Pattern ACTIVE =
            Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]");

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean quiet;

    /** Whether standard error is a terminal. Java cannot find out, so the launcher script sets this property. */
    private final boolean terminal = Boolean.getBoolean("niftrace.terminal");

    private final Map<String, Object> report = new LinkedHashMap<>();
    private final Set<Path> read = new HashSet<>();
    private final List<Path> written = new ArrayList<>();
    private Consumer<String> otherWarnings = message -> {};
    private long pictureBytes;
    private @Nullable String runningTask;
    private @Nullable ProgressLog log;
    private @Nullable ProgressBar bar;
    private @Nullable Interruption interruption;

    Console(PrintWriter out, PrintWriter err, boolean quiet) {
        this.out = out;
        this.err = err;
        this.quiet = quiet;
    }

    /** Prints a line of results. Numbers look the same in every locale, and text is escaped. */
    @SuppressWarnings("AnnotateFormatMethod")
    void print(String format, Object... values) {
        Object[] escaped = Stream.of(values)
                .map(value ->
                        value instanceof Number || value instanceof Boolean ? value : escape(String.valueOf(value)))
                .toArray();
        out.println(String.format(Locale.ROOT, format, escaped));
    }

    /** Adds a figure to what {@code --report} writes. */
    void report(String key, Object figure) {
        report.put(key, figure);
    }

    void writeReport(Path file) {
        Outputs.write(file, JsonText.indented(report));
    }

    /** Names a step that has no measure of progress. */
    void step(String task) {
        endTask();
        if (!quiet) {
            err.println(escape(task));
        }
    }

    @Override
    public void progress(String task, long done, long total) {
        if (quiet) {
            return;
        }
        if (done == 0 && !task.equals(runningTask)) {
            startTask(task);
        }
        if (bar != null) {
            bar.stepTo((long) (BAR_STEPS * ((double) done / Math.max(total, 1))));
        } else if (log != null) {
            log.lineAt(seconds(), done, total).map(Console::escape).ifPresent(err::println);
        }
        if (done >= total) {
            endTask();
        }
    }

    @Override
    public void warning(String message) {
        otherWarnings.accept(message);
        tell("warning", message);
    }

    @Override
    public void note(String message) {
        tell("note", message);
    }

    @Override
    public void reading(Path file) {
        if (read.add(file)) {
            written.forEach(output -> Outputs.requireNoneOf(List.of(file), output));
        }
    }

    /** Gives each warning from now on to another too. */
    void alsoWarn(Consumer<String> other) {
        otherWarnings = other;
    }

    /** Notes what a picture takes, for the advice if the heap runs out. */
    void willNeed(long heapBytes) {
        pictureBytes = heapBytes;
    }

    String heapAdvice() {
        return HeapAdvice.of(pictureBytes, read);
    }

    /** Fails, now or when it is read, if a file that is to be written is one that the command reads. */
    void willWrite(Path output) {
        Outputs.requireNoneOf(read, output);
        written.add(output);
    }

    /** From now until it is closed, Ctrl-C only asks for the picture so far. */
    void deferInterruption() {
        interruption = Interruption.watch();
    }

    @Override
    public boolean wantsPictureNow() {
        return interruptedStatus().isPresent();
    }

    OptionalInt interruptedStatus() {
        return interruption == null ? OptionalInt.empty() : interruption.status();
    }

    @Override
    public void close() {
        endTask();
        if (interruption != null) {
            interruption.close();
        }
    }

    /** Escapes control characters. Names come from untrusted files, and could otherwise drive the terminal. */
    static String escape(String text) {
        return ACTIVE.matcher(text)
                .replaceAll(found ->
                        String.format(Locale.ROOT, "<U+%04X>", found.group().codePointAt(0)));
    }

    private void tell(String kind, String message) {
        err.println((bar == null ? "" : "\n") + "niftrace: " + kind + ": " + escape(message));
    }

    private void startTask(String task) {
        if (terminal) {
            endTask();
            bar = new ProgressBarBuilder()
                    .setTaskName(escape(task))
                    .setInitialMax(BAR_STEPS)
                    .setUpdateIntervalMillis(200)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setConsumer(new DelegatingProgressBarConsumer(
                            text -> err.append('\r').append(text).flush(), BAR_WIDTH))
                    .build();
        } else {
            step(task);
            log = new ProgressLog(task, seconds());
        }
        runningTask = task;
    }

    private static double seconds() {
        return System.nanoTime() / 1e9;
    }

    private void endTask() {
        runningTask = null;
        log = null;
        if (bar != null) {
            bar.close();
            bar = null;
            err.println();
        }
    }
}
