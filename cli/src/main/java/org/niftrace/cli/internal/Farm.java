package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Scene;

/** Other machines, which take over the work of {@code render} and {@code convert}. */
public interface Farm {
    Conversion convert(Scene scene, Path folder, ConversionOptions options, ProgressListener listener);

    /** Renders each frame whose file is missing, and returns those files. */
    List<Path> render(
            Scene scene,
            RendererOptions options,
            Map<Path, RenderSettings> frames,
            ToneMapping toneMapping,
            ProgressListener listener);
}
