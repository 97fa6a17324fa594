package org.niftrace.engine.internal.convert;

import java.util.Locale;
import java.util.Optional;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.ModelAccuracy;

/** Warns of a model whose errors are about twice the largest that still look right for its kind. */
public final class AccuracyWarnings {
    private static final float SOLID_WRONG_FRACTION = 0.04f;
    private static final float SOLID_OCCLUSION_ERROR = 0.02f;
    private static final float POROUS_WRONG_FRACTION = 0.2f;
    private static final float POROUS_OCCLUSION_ERROR = 0.06f;

    private AccuracyWarnings() {}

    public static Optional<String> of(String name, ModelAccuracy accuracy, boolean porous) {
        if (accuracy.wrongShare() <= (porous ? POROUS_WRONG_FRACTION : SOLID_WRONG_FRACTION)
                && accuracy.occlusionError() <= (porous ? POROUS_OCCLUSION_ERROR : SOLID_OCCLUSION_ERROR)) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "the model of %s measures badly: %.1f %% of rays wrong, %.1f %% occlusion error;"
                        + " train it for more steps, split it, or tag it \"neural\": false",
                Quotes.quote(name),
                100 * accuracy.wrongShare(),
                100 * accuracy.occlusionError()));
    }
}
