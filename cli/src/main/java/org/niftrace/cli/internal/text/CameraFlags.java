package org.niftrace.cli.internal.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.joml.Vector3dc;
import org.niftrace.core.scene.Camera;

/** Writes a camera as the options that give it. */
public final class CameraFlags {
    /** Coordinates are written to this many digits of the distance to the target. */
    private static final int DIGITS = 6;

    private CameraFlags() {}

    public static List<String> of(Camera camera) {
        int decimals =
                DIGITS - 1 - (int) Math.floor(Math.log10(camera.position().distance(camera.target())));
        List<String> flags = new ArrayList<>(List.of(
                "--camera-position",
                text(camera.position(), decimals),
                "--camera-target",
                text(camera.target(), decimals)));
        if (camera.projection() == Camera.Projection.PERSPECTIVE) {
            flags.addAll(List.of("--fov", number(camera.fov(), 4)));
        }
        return flags;
    }

    /** Rounded, and without trailing zeros. */
    public static String number(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String text(Vector3dc point, int decimals) {
        return number(point.x(), decimals) + "," + number(point.y(), decimals) + "," + number(point.z(), decimals);
    }
}
