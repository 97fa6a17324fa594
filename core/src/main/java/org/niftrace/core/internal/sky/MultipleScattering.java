package org.niftrace.core.internal.sky;

import org.joml.Vector3d;

/**
 * The mean radiance of sunlight that has been scattered once or more, which lights the air again. It is taken to be the same from all sides and in
 * a point's surroundings, which makes the orders of scattering a geometric series (the method of Hillaire, 2020).
 */
final class MultipleScattering {
    private static final int HEIGHTS = 12;
    private static final int SUN_COSINES = 49;
    private static final int ZENITH_ANGLES = 12;
    private static final int AZIMUTHS = 3;
    private static final int STEPS = 12;

    private final SunTable sunlight;
    private final SightLine[] lines = new SightLine[ZENITH_ANGLES];

    /** The share of one order of scattering that comes back as the next. */
    private final Vector3d feedback = new Vector3d();

    private MultipleScattering(Atmosphere atmosphere, SunTable sunlight, double height) {
        this.sunlight = sunlight;
        for (int line = 0; line < ZENITH_ANGLES; line++) {
            lines[line] = new SightLine(atmosphere, height, cosineOf(line), STEPS);
            Spectra.addScaled(feedback, lines[line].albedo(), 1.0 / ZENITH_ANGLES);
        }
    }

    /** For a sun of irradiance 1, given its transmittance. */
    static SunTable tabulate(Atmosphere atmosphere, SunTable sunlight) {
        return new SunTable(
                HEIGHTS, SUN_COSINES, height -> new MultipleScattering(atmosphere, sunlight, height)::radiance);
    }

    private Vector3d radiance(double sunCosine) {
        Vector3d sum = new Vector3d();
        for (int azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
            double level = Math.sqrt(1 - sunCosine * sunCosine) * StrictMath.cos(Math.PI * (azimuth + 0.5) / AZIMUTHS);
            for (int line = 0; line < ZENITH_ANGLES; line++) {
                double cosine = cosineOf(line);
                double towardsSun = cosine * sunCosine + Math.sqrt(1 - cosine * cosine) * level;
                Spectra.addScaled(
                        sum,
                        lines[line].scatter(sunlight, sunCosine, towardsSun).sum(),
                        1 / (4 * Math.PI));
                sum.add(lines[line].groundRadiance(sunlight, sunCosine, towardsSun));
            }
        }
        return sum.div(ZENITH_ANGLES * AZIMUTHS).div(new Vector3d(1).sub(feedback));
    }

    private static double cosineOf(int line) {
        return 2 * (line + 0.5) / ZENITH_ANGLES - 1;
    }
}
