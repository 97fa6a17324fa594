package org.niftrace.api;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Sky;
import org.niftrace.scenes.internal.scenefile.EnvironmentEntry;
import org.niftrace.scenes.internal.staging.PaintedSky;

/** Light for a {@link Staging} or a scene. */
public final class Environments {
    private Environments() {}

    /** Three soft lamps round a dark gray backdrop, which an imported file without lights gets. The camera does not see the lamps. */
    public static Environment studio() {
        return PaintedSky.studio();
    }

    /** A clear day, with the sun 45 degrees high and to the left of a camera on the +Z side. */
    public static Environment sky() {
        return Environment.of(Sky.of(45, -40, Sky.CLEAR_DAY_HAZE));
    }

    /**
     * Reads a latitude-longitude map whose top row is +Y, such as an HDR or EXR file.
     *
     * @throws BadInputException if it cannot be read
     */
    public static Environment load(Path file, ProgressListener listener) {
        return Environment.of(EnvironmentEntry.loadMap(file, listener), 1);
    }
}
