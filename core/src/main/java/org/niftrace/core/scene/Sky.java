package org.niftrace.core.scene;

import java.util.List;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.sky.SkyMap;

/**
 * A cloudless sky over a plain ground, computed from the scattering in the Earth's atmosphere. {@link Environment#of(Sky)} lights a scene with it.
 * Above the atmosphere its sun is white with an irradiance of 4, so that a matte floor under a high sun shows about its own colour. Immutable.
 */
public final class Sky {
    public static final double CLEAR_DAY_HAZE = 1;

    private static final double MAX_HAZE = 10;
    private static final double AEROSOL_DEPTH_PER_HAZE = 0.05;

    private final double elevation;
    private final double azimuth;
    private final double haze;
    private final Image image;
    private final Rgb sunlight;

    private Sky(double elevation, double azimuth, double haze) {
        this.elevation = elevation;
        this.azimuth = azimuth;
        this.haze = haze;
        SkyMap map = new SkyMap(elevation, AEROSOL_DEPTH_PER_HAZE * haze);
        image = map.paint(azimuth);
        sunlight = map.sunlight();
    }

    /**
     * Computes a sky, in a fraction of a second, with the same result on every machine.
     *
     * @param elevation the sun's degrees above the horizon, from -90 to 90; below 0 is twilight, and then night
     * @param azimuth where the sun stands, in degrees: 0 is towards +Z, and 90 towards +X
     * @param haze from 0, pure air, over 1, a clear day, to 10; twenty times the aerosols' optical depth at 550 nm
     */
    public static Sky of(double elevation, double azimuth, double haze) {
        Checks.require(Math.abs(elevation) <= 90, "a sky's elevation must be from -90 to 90 degrees, not " + elevation);
        Checks.require(Double.isFinite(azimuth), "a sky's azimuth must be finite");
        Checks.require(haze >= 0 && haze <= MAX_HAZE, "a sky's haze must be from 0 to 10, not " + haze);
        return new Sky(elevation, azimuth, haze);
    }

    public double elevation() {
        return elevation;
    }

    public double azimuth() {
        return azimuth;
    }

    public double haze() {
        return haze;
    }

    /** The latitude-longitude map of sky and ground, without the sun's disc. */
    public Image image() {
        return image;
    }

    /** The sun, turned about Y by some degrees and multiplied by a colour. It is black once it has set. */
    Light.Directional sun(double rotation, Rgb factor) {
        double up = Math.toRadians(elevation);
        double around = Math.toRadians(azimuth % 360 + rotation % 360);
        Vector3d towards = new Vector3d(
                StrictMath.sin(around) * StrictMath.cos(up),
                StrictMath.sin(up),
                StrictMath.cos(around) * StrictMath.cos(up));
        return new Light.Directional(
                towards.negate(),
                new Rgb(
                        sunlight.red() * factor.red(),
                        sunlight.green() * factor.green(),
                        sunlight.blue() * factor.blue()),
                SkyMap.SUN_DEGREES);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sky sky && parameters().equals(sky.parameters());
    }

    @Override
    public int hashCode() {
        return parameters().hashCode();
    }

    @Override
    public String toString() {
        return "Sky[elevation=" + elevation + ", azimuth=" + azimuth + ", haze=" + haze + "]";
    }

    private List<Double> parameters() {
        return List.of(elevation, azimuth, haze);
    }
}
