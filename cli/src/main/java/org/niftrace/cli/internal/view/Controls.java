package org.niftrace.cli.internal.view;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Geometry;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Track;

/**
 * The values of the page's controls.
 *
 * @param camera null while it is the scene's own
 */
record Controls(
        @Nullable Camera camera, SceneEdits edits, Sampling sampling, ToneMapping toneMapping, boolean showsPlan) {
    /** The picture has at most this many pixels, and the page scales it to its window. */
    private static final int MAX_PIXELS = 1920 * 1200;

    private static final int MAX_SIDE = 16_384;
    private static final int MAX_STOPS = 64;

    enum Mode {
        NEURAL,
        EXACT,
        DIFFERENCE
    }

    /**
     * What changes the scene.
     *
     * @param environment the index of an {@link EnvironmentChoice}
     * @param materials by a material's name, the keys that are replaced
     */
    record SceneEdits(
            int environment,
            double rotation,
            Ground.Kind ground,
            Background background,
            Map<String, Map<String, Object>> materials) {}

    /** What changes the picture of a scene. */
    record Sampling(int width, int height, int frame, boolean denoise, Mode mode) {}

    static Controls of(ViewStart start) {
        Scene scene = start.scene();
        Mode mode = start.options().geometry() == Geometry.EXACT ? Mode.EXACT : Mode.NEURAL;
        return new Controls(
                null,
                new SceneEdits(0, scene.environment().rotation(), scene.ground().kind(), scene.background(), Map.of()),
                new Sampling(800, 600, 0, start.settings().denoise(), mode),
                start.toneMapping(),
                false);
    }

    Controls with(@Nullable Camera moved) {
        return new Controls(moved, edits, sampling, toneMapping, showsPlan);
    }

    /** A copy with the values that a form has. */
    Controls with(Form form, int environments) {
        int width = form.whole("width", 1, MAX_SIDE, sampling.width);
        int height = form.whole("height", 1, MAX_SIDE, sampling.height);
        double scale = Math.min(1, Math.sqrt((double) MAX_PIXELS / width / height));
        return new Controls(
                camera,
                new SceneEdits(
                        form.whole("environment", 0, environments - 1, edits.environment),
                        form.number("rotation", -360, 360, edits.rotation),
                        form.constant("ground", edits.ground),
                        form.has("background") ? Background.parse(form.text("background")) : edits.background,
                        form.has("material") ? MaterialControls.edited(edits.materials, form) : edits.materials),
                new Sampling(
                        Math.max(1, (int) (width * scale)),
                        Math.max(1, (int) (height * scale)),
                        form.whole("frame", 0, Track.LAST_FRAME, sampling.frame),
                        form.isOn("denoise", sampling.denoise),
                        form.constant("mode", sampling.mode)),
                new ToneMapping(
                        form.constant("tonemap", toneMapping.curve()),
                        (float) form.number("exposure", -MAX_STOPS, MAX_STOPS, toneMapping.exposure()),
                        toneMapping.automatic()),
                form.isOn("plan", showsPlan));
    }

    /** Whether the two need the same samples, and differ at most in how those are shown. */
    boolean rendersAs(Controls other) {
        return Objects.equals(camera, other.camera) && edits.equals(other.edits) && sampling.equals(other.sampling);
    }

    /** The values, by the names that {@link #with(Form, int)} takes. */
    Map<String, Object> values() {
        return Map.of(
                "environment",
                edits.environment,
                "rotation",
                edits.rotation,
                "ground",
                label(edits.ground),
                "background",
                edits.background.label(),
                "frame",
                sampling.frame,
                "denoise",
                sampling.denoise,
                "mode",
                label(sampling.mode),
                "plan",
                showsPlan,
                "tonemap",
                label(toneMapping.curve()),
                "exposure",
                toneMapping.exposure());
    }

    static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
