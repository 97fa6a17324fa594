package org.niftrace.cli.internal.view;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Scene;

/**
 * What the command line gives the viewer.
 *
 * @param scene staged, and with a camera
 * @param keepsView whether that camera stands where the file has it
 * @param subject the object that the ground lies under, unless that is the whole scene
 * @param environment as it was typed, if it was
 * @param arguments those options of {@code render} that give the scene, and that the page has no control for
 */
public record ViewStart(
        Path input,
        Scene scene,
        boolean keepsView,
        Optional<String> subject,
        Optional<String> environment,
        List<String> arguments,
        RendererOptions options,
        RenderSettings settings,
        ToneMapping toneMapping) {}
