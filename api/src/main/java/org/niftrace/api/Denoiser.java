package org.niftrace.api;

import org.niftrace.core.BadInputException;
import org.niftrace.engine.internal.denoise.Denoising;
import org.niftrace.engine.internal.options.DenoiserKind;

/** What filters a picture's noise. */
public enum Denoiser {
    /** {@link #OIDN} where it is installed and works, and otherwise {@link #BUILTIN}. */
    AUTO,
    /** Niftrace's own, which needs nothing installed. */
    BUILTIN,
    /** Intel's Open Image Denoise 2, on the CPU. The environment variable {@code NIFTRACE_OIDN} may name its folder. */
    OIDN;

    /** The name on the command line. */
    public String label() {
        return kind().label();
    }

    /**
     * Checks that it works on this machine. Call it before a long training, to fail early.
     *
     * @throws BadInputException if it does not; the message says how to get it
     */
    public void requireInstalled() {
        Denoising.require(kind());
    }

    DenoiserKind kind() {
        return DenoiserKind.valueOf(name());
    }

    static Denoiser of(DenoiserKind kind) {
        return valueOf(kind.name());
    }
}
