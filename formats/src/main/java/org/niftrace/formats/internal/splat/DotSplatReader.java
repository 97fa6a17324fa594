package org.niftrace.formats.internal.splat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Instance;

/** Reads a {@code .splat} file, which has no header: for each splat its position, scale, colour and rotation. */
public final class DotSplatReader {
    private static final int SPLAT_BYTES = 32;

    private DotSplatReader() {}

    public static Instance read(Path file, ProgressListener listener) {
        ByteBuffer bytes = ByteBuffer.wrap(InputFiles.readAll(file)).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.remaining() % SPLAT_BYTES != 0) {
            throw new BadInputException(
                    file,
                    "the file is cut off or of another kind: its size is no multiple of " + SPLAT_BYTES + " bytes");
        }
        SplatCollector splats = new SplatCollector(file, 0, bytes.remaining() / SPLAT_BYTES);
        while (bytes.hasRemaining()) {
            for (int axis = 0; axis < 3; axis++) {
                splats.position[axis] = bytes.getFloat();
            }
            for (int axis = 0; axis < 3; axis++) {
                splats.splat[SplatRecord.LOG_SCALE + axis] = (float) StrictMath.log(Math.abs(bytes.getFloat()));
            }
            for (int channel = 0; channel < 4; channel++) {
                splats.setColor(channel, Byte.toUnsignedInt(bytes.get()) / 255.0);
            }
            for (int component = 0; component < 4; component++) {
                splats.splat[SplatRecord.ROTATION + component] = Byte.toUnsignedInt(bytes.get()) / 128f - 1;
            }
            splats.add();
        }
        return splats.finish(listener);
    }
}
