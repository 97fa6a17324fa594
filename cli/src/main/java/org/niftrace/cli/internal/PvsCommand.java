package org.niftrace.cli.internal;

import picocli.CommandLine.Command;

@Command(
        name = "pvs",
        description = "Bakes and measures potentially visible sets.",
        subcommands = {BakeCommand.class, EvalCommand.class})
final class PvsCommand {}
