package org.niftrace.formats.internal.splat;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;

/** Gathers a file's splats, and counts those that it has to drop. */
public final class SplatCollector {
    /** For the reader to fill before each {@link #add}; see {@link SplatRecord}. */
    public final float[] splat;

    private final Path file;
    private final Splats.Builder splats;
    private int kept;
    private int dropped;

    public SplatCollector(Path file, int degree, long declaredCount) {
        this.file = file;
        splat = new float[SplatRecord.sizeOf(degree)];
        splats = Splats.builder(degree);
        int limit = Integer.MAX_VALUE / 64;
        if (declaredCount > limit) {
            throw new BadInputException(file, "the file is over the limit of " + limit + " splats");
        }
    }

    /** Sets a channel from 0 to 1: channels 0 to 2 are the sRGB colour, and 3 is the opacity. */
    public void setColor(int channel, double value) {
        if (channel < 3) {
            splat[SplatRecord.HARMONICS + channel] = (float) ((value - 0.5) / SplatRecord.SH_C0);
        } else {
            splat[SplatRecord.OPACITY_LOGIT] = (float) -StrictMath.log(1 / value - 1);
        }
    }

    public void add() {
        if (SplatRecord.isValid(splat)) {
            splats.add(splat);
            kept++;
        } else {
            dropped++;
        }
    }

    public Instance finish(ProgressListener listener) {
        if (kept == 0) {
            throw new BadInputException(file, "none of the file's splats is valid");
        }
        if (dropped > 0) {
            listener.warning(file + ": dropped splats: " + dropped + " with NaN or values out of range");
        }
        return Instance.of(SceneObject.of(String.valueOf(file.getFileName()), splats.build()));
    }
}
