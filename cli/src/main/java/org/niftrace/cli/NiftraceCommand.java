package org.niftrace.cli;

import org.niftrace.api.RenderFarm;
import org.niftrace.cli.internal.Main;

/** Runs niftrace's command line within another program. */
public final class NiftraceCommand {
    private NiftraceCommand() {}

    /** Runs one command with the work of {@code render} and {@code convert} on a farm, and exits with its status. */
    public static void runAndExit(String[] arguments, RenderFarm farm) {
        Main.runAndExit(arguments, farm);
    }
}
