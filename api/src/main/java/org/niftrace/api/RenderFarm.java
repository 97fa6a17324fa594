package org.niftrace.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Scene;

/** Runs conversions and renders on other machines. {@link RemoteWork} helps to implement one. */
public interface RenderFarm {
    /** As {@link Converter#convert}. */
    Conversion convert(Scene scene, Path folder, ConversionOptions options, ProgressListener listener);

    /** Renders each frame whose file is missing, and returns those files. */
    List<Path> render(
            Scene scene,
            RendererOptions options,
            Map<Path, RenderSettings> frames,
            ToneMapping toneMapping,
            ProgressListener listener);
}
