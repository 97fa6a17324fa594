package org.niftrace.formats.internal.splat;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.formats.internal.geometry.Recentring;

/** Gathers a file's splats, and counts those that it has to drop or change. */
public final class SplatCollector {
    private static final int MAX_SPLATS = Integer.MAX_VALUE / 64;

    /** Captures take about ten bytes a splat. A few splats may be all alike, and take next to nothing. */
    private static final int MAX_SPLATS_PER_BYTE = 2;

    private static final int FEW_SPLATS = 1 << 16;

    /** For the reader to fill before each {@link #add}, except for the position; see {@link SplatRecord}. */
    public final float[] splat;

    /** In doubles, which keep the precision of survey coordinates. */
    public final double[] position = new double[3];

    private final Path file;
    private final int fileDegree;
    private final Splats.Builder splats;
    private final Recentring recentring = new Recentring();
    private boolean mipFiltered;
    private int kept;
    private int dropped;
    private int clamped;

    /** Harmonics above {@link Splats#MAX_DEGREE} have no place in {@link #splat}, and give a warning. */
    public SplatCollector(Path file, int degree, long declaredCount) {
        this.file = file;
        fileDegree = degree;
        splat = new float[SplatRecord.sizeOf(Math.min(degree, Splats.MAX_DEGREE))];
        splats = Splats.builder(Math.min(degree, Splats.MAX_DEGREE));
        checkCount(file, declaredCount);
    }

    /** Refuses a count that compressed data of this size does not hold, before anything is sized by it. */
    static void checkCompressedCount(Path file, long count, long bytes) {
        checkCount(file, count);
        if (count > FEW_SPLATS + MAX_SPLATS_PER_BYTE * bytes) {
            throw new BadInputException(
                    file, "the file is cut off or corrupt: " + bytes + " bytes are too few for " + count + " splats");
        }
    }

    private static void checkCount(Path file, long count) {
        if (count > MAX_SPLATS) {
            throw new BadInputException(file, "the file is over the limit of " + MAX_SPLATS + " splats");
        }
    }

    /** Sets a channel from 0 to 1: channels 0 to 2 are the sRGB colour, and 3 is the opacity. */
    public void setColor(int channel, double value) {
        if (channel < 3) {
            splat[SplatRecord.HARMONICS + channel] = (float) ((value - 0.5) / SplatRecord.SH_C0);
        } else {
            setOpacity(value);
        }
    }

    /** Splats that were merged from several may have an opacity above 1, which is clamped. */
    public void setOpacity(double opacity) {
        clamped += opacity > 1 ? 1 : 0;
        splat[SplatRecord.OPACITY_LOGIT] = (float) -StrictMath.log(1 / Math.min(opacity, 1) - 1);
    }

    /** Completes a unit quaternion from its other three components. The one at {@code omitted} is not negative. */
    public void completeRotation(int omitted) {
        double rest = 1;
        for (int component = 0; component < 4; component++) {
            double value = component == omitted ? 0 : splat[SplatRecord.ROTATION + component];
            rest -= value * value;
        }
        splat[SplatRecord.ROTATION + omitted] = (float) Math.sqrt(Math.max(0, rest));
    }

    /** Notes whether they were trained with a mip filter. No format tells its width, so the usual one is taken. */
    public void setMipFiltered(boolean mipFiltered) {
        this.mipFiltered = mipFiltered;
    }

    public void add() {
        for (int axis = 0; axis < 3; axis++) {
            splat[SplatRecord.POSITION + axis] = (float) position[axis];
        }
        if (!SplatRecord.isValid(splat)) {
            dropped++;
            return;
        }
        for (int axis = 0; axis < 3; axis++) {
            splat[SplatRecord.POSITION + axis] = recentring.round(3 * kept + axis, position[axis]);
        }
        splats.add(splat);
        kept++;
    }

    public Instance finish(ProgressListener listener) {
        if (kept == 0) {
            throw new BadInputException(file, "none of the file's splats is valid");
        }
        if (dropped > 0) {
            listener.warning(file + ": dropped splats: " + dropped + " with NaN or values out of range");
        }
        if (clamped > 0) {
            listener.warning(file + ": " + clamped + " splats have an opacity above 1, and are drawn with 1");
        }
        if (fileDegree > Splats.MAX_DEGREE) {
            listener.warning(file + ": ignored the spherical harmonics above degree " + Splats.MAX_DEGREE);
        }
        Splats built = recentred(splats.build()).withMipFilter(mipFiltered ? Splats.USUAL_MIP_FILTER : 0);
        return recentring.place(SceneObject.of(String.valueOf(file.getFileName()), built));
    }

    private Splats recentred(Splats read) {
        float[] positions = new float[3 * kept];
        for (int index = 0; index < positions.length; index++) {
            positions[index] = read.position(index / 3, index % 3);
        }
        return recentring.apply(positions) ? SplatRecord.withPositions(read, index -> positions[index]) : read;
    }
}
