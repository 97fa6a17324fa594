package org.niftrace.cli.internal;

import picocli.CommandLine.Command;

@Command(
        name = "pvs",
        description = "Bakes potentially visible sets, trains their network, and measures them.",
        subcommands = {BakeCommand.class, PvsTrainCommand.class, EvalCommand.class})
final class PvsCommand {}
