package org.niftrace.cli.internal;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Machine;
import org.niftrace.api.RenderFarm;
import org.niftrace.core.Spelling;
import org.niftrace.lsnif.Preset;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** Parses the command line, and turns every failure into a short message and an exit status. */
@Command(
        name = "niftrace",
        description = "A path tracer whose heavy objects are small neural networks instead of BVHs.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            DemoCommand.class,
            RenderCommand.class,
            ViewCommand.class,
            TrainCommand.class,
            ConvertCommand.class,
            TraceCommand.class,
            CompareCommand.class,
            MergeCommand.class,
            TonemapCommand.class,
            Main.Pvs.class,
            BenchCommand.class,
            InfoCommand.class,
            DoctorCommand.class,
            AutoComplete.GenerateCompletion.class,
            CommandLine.HelpCommand.class
        })
public final class Main {
    static final int SUCCESS = 0;
    static final int FAILURE = 1;
    static final int BAD_INPUT = 2;

    /** How picocli lists an enum's constants, which is not how they are typed. */
    private static final Pattern CHOICES = Pattern.compile("\\[([A-Z_, ]+)] \\(case-insensitive\\)");

    /** Null when the work runs locally. */
    final @Nullable RenderFarm farm;

    private Main(@Nullable RenderFarm farm) {
        this.farm = farm;
    }

    public static void main(String[] arguments) {
        runAndExit(arguments, null);
    }

    public static void runAndExit(String[] arguments, @Nullable RenderFarm farm) {
        System.exit(run(
                arguments,
                farm,
                new PrintWriter(System.out, true, systemCharset()),
                new PrintWriter(System.err, true, systemCharset())));
    }

    /** Runs one command and returns its exit status. */
    public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
        return run(arguments, null, out, err);
    }

    private static int run(String[] arguments, @Nullable RenderFarm farm, PrintWriter out, PrintWriter err) {
        CommandLine line = new CommandLine(new Main(farm))
                .registerConverter(Range.class, Range::parse)
                .registerConverter(Preset.class, TrainingOptions::parsePreset)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setUsageHelpWidth(100)
                .setParameterExceptionHandler(Main::explainUsage);
        if (arguments.length == 0) {
            line.usage(err);
            return BAD_INPUT;
        }
        return line.execute(arguments);
    }

    private static int explainUsage(ParameterException mistake, String[] arguments) {
        CommandLine line = mistake.getCommandLine();
        String problem = CHOICES.matcher(String.valueOf(mistake.getMessage()))
                .replaceFirst(
                        choices -> choices.group(1).toLowerCase(Locale.ROOT).replace('_', '-'));
        List<String> unknown = line.getUnmatchedArguments();
        if (mistake instanceof CommandLine.MissingParameterException && !unknown.isEmpty()) {
            // A mistyped option is the cause, and the missing one only its effect.
            return explainUsage(new CommandLine.UnmatchedArgumentException(line, unknown), arguments);
        }
        if (mistake instanceof CommandLine.UnmatchedArgumentException unmatched) {
            String kind = unmatched.isUnknownOption()
                    ? "unknown option"
                    : line.getParent() == null ? "unknown command" : "unexpected argument";
            problem = kind + " '" + unmatched.getUnmatched().get(0) + "'";
            problem += nearest(unmatched.getUnmatched().get(0), line)
                    .map(near -> " (did you mean " + near + "?)")
                    .orElse("");
        }
        line.getErr()
                .println("niftrace: " + Console.escape(problem) + "; see '"
                        + line.getCommandSpec().qualifiedName() + " --help'");
        return BAD_INPUT;
    }

    private static Optional<String> nearest(String word, CommandLine line) {
        if (!word.startsWith("-")) {
            return Spelling.nearest(word, line.getSubcommands().keySet());
        }
        List<String> options = line.getCommandSpec().optionsMap().keySet().stream()
                .filter(name -> name.startsWith("--"))
                .map(name -> name.substring(2))
                .toList();
        return Spelling.nearest(word.replaceAll("^-+|=.*", ""), options).map(name -> "--" + name);
    }

    /** The encoding that file names arrived in, so that messages show them as they were typed. */
    private static Charset systemCharset() {
        return Charset.forName(System.getProperty("native.encoding", "UTF-8"));
    }

    @Command(
            name = "pvs",
            description = "Bakes potentially visible sets, trains their network, and measures them.",
            subcommands = {BakeCommand.class, PvsTrainCommand.class, EvalCommand.class})
    static final class Pvs {}

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"niftrace " + Machine.version()};
        }
    }
}
