package org.niftrace.api;

import java.util.Locale;
import org.niftrace.engine.internal.options.RendererConfig;

/** The kind of processor that renders, trains and answers ray queries. */
public enum Backend {
    /**
     * {@link #CUDA} if there is a GPU that passes a quick check against the CPU, and otherwise {@link #CPU}. Work that
     * does not fit the GPU runs on the CPU, with a warning.
     */
    AUTO,
    CPU,
    /** An NVIDIA GPU of compute capability 7.5 or later. Its pictures differ from the CPU's by rounding. */
    CUDA;

    /** The name on the command line and in reports. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    RendererConfig.Backend inEngine() {
        return RendererConfig.Backend.valueOf(name());
    }
}
