package org.niftrace.engine.internal.options;

import java.nio.file.Path;
import java.util.Optional;
import org.niftrace.lsnif.TrainingSettings;

/** The API's {@code RendererOptions}, which documents the components and the constants. */
public record RendererConfig(
        boolean exactGeometry,
        int neuralThreshold,
        TrainingSettings training,
        Optional<Path> cache,
        int threads,
        Backend backend,
        Primary primary,
        Culling culling,
        Optional<Path> visibleSets,
        double cellRadius,
        Optional<Path> pvsNetwork,
        TrainingTime trainingTime) {
    public enum TrainingTime {
        NOW,
        BACKGROUND,
        NEVER
    }

    public enum Backend {
        AUTO,
        CPU,
        CUDA
    }

    public enum Primary {
        AUTO,
        JAVA,
        GL,
        TRACED
    }

    public enum Culling {
        NONE,
        OCCLUSION,
        BAKED,
        NEURAL
    }
}
