package org.niftrace.engine.internal.convert;

import java.util.Locale;
import java.util.Optional;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.ModelAccuracy;

/** Points out a model whose errors are about twice those of the hardest objects of its kind that still look right. */
public final class AccuracyWarnings {
    private static final float SOLID_WRONG_SHARE = 0.04f;
    private static final float SOLID_OCCLUSION_ERROR = 0.02f;
    private static final float POROUS_WRONG_SHARE = 0.2f;
    private static final float POROUS_OCCLUSION_ERROR = 0.06f;

    private AccuracyWarnings() {}

    public static Optional<String> of(String name, ModelAccuracy accuracy, boolean porous) {
        if (accuracy.wrongShare() <= (porous ? POROUS_WRONG_SHARE : SOLID_WRONG_SHARE)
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
