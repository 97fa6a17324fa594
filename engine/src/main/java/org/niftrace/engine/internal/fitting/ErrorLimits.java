package org.niftrace.engine.internal.fitting;

import org.niftrace.lsnif.internal.composite.LightErrors;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** The largest errors with which a model passes the {@link ModelCheck}. docs/how-it-works.md states these figures. */
public final class ErrorLimits {
    private static final float SOLID_RELATIVE = 0.04f;
    private static final float SOLID_LEAK = 0.001f;

    /** Looser, because a porous model's hits are stochastic and it does not resolve single hairs or leaves. */
    private static final float POROUS_RELATIVE = 0.15f;

    private static final float POROUS_LEAK = 0.02f;

    private ErrorLimits() {}

    public static boolean areMet(LightErrors errors, NeuralModel model) {
        if (model.porous()) {
            return errors.relative() <= POROUS_RELATIVE && errors.leak() <= POROUS_LEAK;
        }
        // A surface model must be light-tight from inside too.
        float leak = errors.leak() + (model.geometry().isSurface() ? errors.leakInside() : 0);
        return errors.relative() <= SOLID_RELATIVE && leak <= SOLID_LEAK;
    }

    /** Whether a camera or a lamp inside the model would see through it. */
    public static boolean leaksInside(LightErrors errors, NeuralModel model) {
        return !model.porous() && errors.leakInside() > SOLID_LEAK;
    }
}
