package org.niftrace.spark.internal;

import java.nio.file.Path;
import java.util.Map;
import org.niftrace.api.RenderSettings;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;

/** Renders some of one frame's samples into a part. The settings travel as {@link RenderSettings#texts}. */
record RenderTask(RemoteRenderer renderer, int firstSample, int lastSample, Map<String, String> texts) implements Task {
    /** The channels that AOVs and denoising add to a film. */
    private static final int AOV_CHANNELS = 9;

    private static final int DENOISING_CHANNELS = 16;

    /** The task for one of {@code parts} equal ranges of a frame's samples. */
    static RenderTask of(RemoteRenderer renderer, RenderSettings whole, int part, int parts) {
        return new RenderTask(
                renderer,
                (int) ((long) whole.samples() * part / parts),
                (int) (whole.samples() * (part + 1L) / parts) - 1,
                whole.texts());
    }

    boolean endsFrame() {
        return lastSample == settings().samples() - 1;
    }

    @Override
    public long expectedBytes() {
        RenderSettings settings = settings();
        int channels = Image.CHANNELS
                + (settings.aovs().isEmpty() ? 0 : AOV_CHANNELS)
                + (settings.denoise() ? DENOISING_CHANNELS : 0);
        return (long) settings.width() * settings.height() * Float.BYTES * channels;
    }

    @Override
    public Path make(Path folder, ProgressListener listener) {
        Path file = folder.resolve("part.exr");
        renderer.render(settings(), listener).save(file);
        return file;
    }

    private RenderSettings settings() {
        RenderSettings.Builder builder = RenderSettings.builder().sampleRange(firstSample, lastSample);
        texts.forEach(builder::set);
        return builder.build();
    }
}
