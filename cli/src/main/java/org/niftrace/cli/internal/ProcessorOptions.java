package org.niftrace.cli.internal;

import org.niftrace.api.Backend;
import org.niftrace.api.Machine;
import picocli.CommandLine.Option;

/** The options that choose the back end and the number of threads. */
final class ProcessorOptions {
    private static final int MAX_THREADS = 1024;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description =
                    "Default: one for each core, which reading files always uses. The result does not depend on it.")
    private int threads = Machine.threads();

    @Option(names = "--backend", paramLabel = "NAME", description = "auto (the default), cpu or cuda.")
    private Backend backend = Backend.AUTO;

    Backend backend() {
        return backend;
    }

    int threads() {
        return Subcommand.requireCount("--threads", threads, MAX_THREADS);
    }
}
