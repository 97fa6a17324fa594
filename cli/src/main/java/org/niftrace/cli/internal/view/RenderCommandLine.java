package org.niftrace.cli.internal.view;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.cli.internal.text.CameraFlags;
import org.niftrace.cli.internal.text.JsonText;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Ground;

/** Writes the command that renders what the viewer shows, for a POSIX shell. */
final class RenderCommandLine {
    private RenderCommandLine() {}

    /** The camera is the one in use, and the tone mapping has its automatic exposure in it. */
    static String of(
            ViewStart start, Controls controls, Camera camera, EnvironmentChoice environment, ToneMapping toneMapping) {
        Controls.SceneEdits edits = controls.edits();
        Controls.Sampling sampling = controls.sampling();
        boolean fixesExposure = controls.toneMapping().exposure() != 0
                || (!controls.toneMapping().automatic() && start.scene().autoExposure());
        List<String> words = new ArrayList<>(List.of(
                "niftrace", "render", start.input().toAbsolutePath().normalize().toString(), "-o", "shot.png"));
        BiConsumer<String, Object> add = (name, value) -> words.addAll(List.of("--" + name, String.valueOf(value)));
        add.accept("size", sampling.width() + "x" + sampling.height());
        new TreeMap<>(start.settings().toBuilder().denoise(false).build().texts())
                .forEach((name, value) ->
                        words.addAll(value.equals("on") ? List.of("--" + name) : List.of("--" + name, value)));
        words.addAll(start.arguments());
        // Options would stop a camera that is animated, and level one that is rolled.
        if (controls.camera() != null || !start.keepsView()) {
            words.addAll(CameraFlags.of(camera));
        }
        if (!environment.argument().isEmpty()) {
            add.accept("environment", environment.argument());
        }
        if (edits.rotation() != 0 || start.scene().environment().rotation() != 0) {
            add.accept("environment-rotation", CameraFlags.number(edits.rotation(), 3));
        }
        if (edits.ground() != Ground.Kind.NONE || start.scene().ground().exists()) {
            add.accept("ground", Controls.label(edits.ground()));
        }
        if (!Stream.of(edits.background(), start.scene().background()).allMatch(Background.ENVIRONMENT::equals)) {
            // Unlike the automatic exposure that it takes in, a fixed one applies to the background.
            float gain =
                    fixesExposure ? (float) Math.pow(2, controls.toneMapping().exposure() - toneMapping.exposure()) : 1;
            add.accept(
                    "background",
                    new Background(
                                    edits.background().kind(),
                                    edits.background().color().times(gain))
                            .label());
        }
        edits.materials().forEach((name, keys) -> add.accept("material", name + "=" + JsonText.line(keys)));
        if (!start.scene().keyFrames().isEmpty()) {
            add.accept("frames", sampling.frame() + "-" + sampling.frame());
        }
        if (sampling.mode() == Controls.Mode.EXACT) {
            add.accept("geometry", "exact");
        }
        if (toneMapping.curve() != ToneMapping.Curve.NONE) {
            add.accept("tonemap", Controls.label(toneMapping.curve()));
        }
        if (fixesExposure) {
            add.accept("exposure", CameraFlags.number(toneMapping.exposure(), 3));
        }
        if (sampling.denoise()) {
            words.add("--denoise");
        }
        return words.stream().map(RenderCommandLine::quoted).collect(Collectors.joining(" "));
    }

    private static String quoted(String word) {
        return word.matches("[\\w./,:=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
