package org.niftrace.cli.internal;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Outputs;
import org.niftrace.api.RenderFarm;
import org.niftrace.api.UnfinishedRenderException;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ReadScope;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What all commands share: checking outputs first, the report, and the message and status of a failure. */
@Command(sortOptions = false, sortSynopsis = false, abbreviateSynopsis = true)
abstract class Subcommand implements Callable<Integer> {
    /** Marks an argument that names one or more files that the command reads. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface Input {}

    /** Marks an argument that names a file that the command writes. It is checked before the command runs. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface Output {}

    private static final int LAST = 1000;

    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--report", paramLabel = "FILE", order = LAST, description = "Also write the figures as JSON.")
    private @Nullable Path reportFile;

    @Option(
            names = {"-q", "--quiet"},
            order = LAST + 1,
            description = "Show no progress.")
    private boolean quiet;

    @Option(names = "--verbose", order = LAST + 2, description = "Show the stack trace of a failure.")
    private boolean verbose;

    /** The exit status if {@link #run} returns. */
    int status = Main.SUCCESS;

    /** The files that no output may overwrite. */
    List<Path> inputs() {
        return filesMarked(Input.class).toList();
    }

    /** Does the work, and gives its results to the console. */
    abstract void run(Console console);

    @Override
    @SuppressWarnings("try") // A scope works by being open.
    public final Integer call() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        Console console = new Console(line.getOut(), line.getErr(), quiet);
        try (console;
                ReadScope scope = ReadScope.watching(console::reading)) {
            List<Path> written = Stream.concat(filesMarked(Output.class), Stream.ofNullable(reportFile))
                    .toList();
            Outputs.requireWritable(written, inputs());
            written.forEach(console::willWrite);
            run(console);
            ifGiven(reportFile, console::writeReport);
            return console.interruptedStatus().orElse(status);
        } catch (BadInputException failure) {
            return fail(line, failure, String.valueOf(failure.getMessage()), Main.BAD_INPUT);
        } catch (UncheckedIOException | DeviceException failure) {
            return fail(line, failure, String.valueOf(failure.getMessage()), Main.FAILURE);
        } catch (OutOfMemoryError failure) {
            return fail(line, failure, console.heapAdvice(), Main.FAILURE);
        } catch (UnfinishedRenderException failure) {
            boolean full = failure.getCause() instanceof OutOfMemoryError;
            return fail(
                    line, failure, full ? console.heapAdvice() : String.valueOf(failure.getMessage()), Main.FAILURE);
        } catch (RuntimeException | LinkageError failure) {
            return fail(line, failure, "internal error: " + failure + "; --verbose shows where", Main.FAILURE);
        }
    }

    /** Null when the work runs locally. */
    final @Nullable RenderFarm farm() {
        return ((Main) Objects.requireNonNull(spec).root().userObject()).farm;
    }

    /** Builds settings from options, so that a value out of range counts as bad usage. */
    static <T> T checked(Supplier<T> settings) {
        try {
            return settings.get();
        } catch (IllegalArgumentException outOfRange) {
            throw new BadInputException(String.valueOf(outOfRange.getMessage()), outOfRange);
        }
    }

    /** Refuses an option's value unless it is from 1 to {@code max}. */
    static int requireCount(String option, int count, int max) {
        if (count < 1 || count > max) {
            throw new BadInputException(option + " must be from 1 to " + max + ", not " + count);
        }
        return count;
    }

    /** Hands on an option's value if the user gave one. */
    static <T> void ifGiven(@Nullable T value, Consumer<T> setter) {
        if (value != null) {
            setter.accept(value);
        }
    }

    static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1e9;
    }

    private Stream<Path> filesMarked(Class<? extends Annotation> mark) {
        return Objects.requireNonNull(spec).args().stream()
                .filter(argument -> argument.userObject() instanceof Field field && field.isAnnotationPresent(mark))
                .<Object>map(ArgSpec::getValue)
                .flatMap(value -> value instanceof List<?> several ? several.stream() : Stream.ofNullable(value))
                .map(Path.class::cast);
    }

    private int fail(CommandLine line, Throwable failure, String message, int status) {
        line.getErr().println("niftrace: " + Console.escape(message));
        if (verbose) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            trace.toString().replace("\t", "    ").lines().map(Console::escape).forEach(line.getErr()::println);
        }
        return status;
    }
}
