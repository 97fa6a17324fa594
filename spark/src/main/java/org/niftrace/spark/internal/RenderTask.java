package org.niftrace.spark.internal;

import java.nio.file.Path;
import java.util.Set;
import org.niftrace.api.Aov;
import org.niftrace.api.RenderSettings;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;

/** Renders some of one frame's samples into a part. The other components are {@link RenderSettings}. */
record RenderTask(
        Studio studio,
        int firstSample,
        int lastSample,
        int width,
        int height,
        int samples,
        int bounces,
        long seed,
        int frame,
        Set<Aov> aovs,
        boolean denoise,
        float clamp)
        implements Task {
    /** The channels of a film with features. */
    private static final int MOST_CHANNELS = 17;

    /** One of so many even parts. */
    static RenderTask of(Studio studio, RenderSettings whole, int part, int parts) {
        return new RenderTask(
                studio,
                (int) ((long) whole.samples() * part / parts),
                (int) (whole.samples() * (part + 1L) / parts) - 1,
                whole.width(),
                whole.height(),
                whole.samples(),
                whole.bounces(),
                whole.seed(),
                whole.frame(),
                whole.aovs(),
                whole.denoise(),
                whole.clamp());
    }

    boolean endsFrame() {
        return lastSample == samples - 1;
    }

    @Override
    public long expectedBytes() {
        return (long) width * height * Float.BYTES * (denoise || !aovs.isEmpty() ? MOST_CHANNELS : Image.CHANNELS);
    }

    @Override
    public Path make(Path folder, ProgressListener listener) {
        RenderSettings settings = RenderSettings.builder()
                .size(width, height)
                .samples(samples)
                .sampleRange(firstSample, lastSample)
                .bounces(bounces)
                .seed(seed)
                .frame(frame)
                .aovs(aovs)
                .denoise(denoise)
                .clamp(clamp)
                .build();
        Path file = folder.resolve("part.exr");
        studio.render(settings, listener).save(file);
        return file;
    }
}
