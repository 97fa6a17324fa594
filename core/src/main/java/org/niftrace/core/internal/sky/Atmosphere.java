package org.niftrace.core.internal.sky;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The Earth's air, aerosols and ozone, at one wavelength for each of red, green and blue. Lengths are in kilometres, heights are above the ground,
 * and a direction is given by the cosine of its angle from the zenith.
 */
final class Atmosphere {
    static final double GROUND_RADIUS = 6360;
    static final double TOP_HEIGHT = 100;
    static final Vector3dc GROUND_ALBEDO = new Vector3d(0.22, 0.2, 0.17);

    /** At the ground, for 630, 555 and 455 nm. It falls with the fourth power of the wavelength. */
    private static final Vector3dc RAYLEIGH_SCATTERING = new Vector3d(7.9e-3, 13.1e-3, 28.9e-3);

    private static final double RAYLEIGH_SCALE_HEIGHT = 8;

    /** Relative to 550 nm, for an Ångström exponent of 1. */
    private static final Vector3dc AEROSOL_SPECTRUM = new Vector3d(0.87, 0.99, 1.21);

    private static final double AEROSOL_SCALE_HEIGHT = 1.5;
    private static final double AEROSOL_ALBEDO = 0.94;
    private static final double AEROSOL_ASYMMETRY = 0.7;

    /** At the peak of the ozone layer. It is what keeps the zenith blue at sunset. */
    private static final Vector3dc OZONE_ABSORPTION = new Vector3d(2e-3, 1.7e-3, 0.2e-3);

    private static final double OZONE_HEIGHT = 25;
    private static final double OZONE_HALF_WIDTH = 15;
    private static final int TRANSMITTANCE_STEPS = 40;

    private final double groundAerosolExtinction;

    /** Takes the aerosols' vertical optical depth at 550 nm. */
    Atmosphere(double aerosolDepth) {
        groundAerosolExtinction = aerosolDepth / AEROSOL_SCALE_HEIGHT;
    }

    /** The coefficients of scattering and extinction at one height, per kilometre. */
    record Medium(Vector3dc rayleigh, Vector3dc mie, Vector3dc extinction) {}

    Medium at(double height) {
        Vector3d rayleigh = RAYLEIGH_SCATTERING.mul(StrictMath.exp(-height / RAYLEIGH_SCALE_HEIGHT), new Vector3d());
        Vector3d aerosol = AEROSOL_SPECTRUM.mul(
                groundAerosolExtinction * StrictMath.exp(-height / AEROSOL_SCALE_HEIGHT), new Vector3d());
        double ozone = Math.max(0, 1 - Math.abs(height - OZONE_HEIGHT) / OZONE_HALF_WIDTH);
        Vector3d extinction =
                OZONE_ABSORPTION.mul(ozone, new Vector3d()).add(rayleigh).add(aerosol);
        return new Medium(rayleigh, aerosol.mul(AEROSOL_ALBEDO), extinction);
    }

    /** The share of light from space that reaches a height from a direction; 0 if the ground is in the way. */
    Vector3d transmittance(double height, double cosine) {
        if (hitsGround(height, cosine)) {
            return new Vector3d();
        }
        double length = pathLength(height, cosine);
        Vector3d depth = new Vector3d();
        for (int step = 0; step < TRANSMITTANCE_STEPS; step++) {
            double from = length * stepStart(step, TRANSMITTANCE_STEPS);
            double to = length * stepStart(step + 1, TRANSMITTANCE_STEPS);
            Spectra.addScaled(
                    depth, at(heightAlong(height, cosine, (from + to) / 2)).extinction(), to - from);
        }
        return Spectra.transmittance(depth, 1);
    }

    /** Where a step starts, as a share of its path. Steps grow, since most paths start in the densest air. */
    static double stepStart(int step, int steps) {
        return (double) (step * step) / (steps * steps);
    }

    static boolean hitsGround(double height, double cosine) {
        return cosine < 0 && squaredHalfChord(height, cosine, 0) >= 0;
    }

    /** The distance to the ground, or else to the top of the atmosphere. */
    static double pathLength(double height, double cosine) {
        double toNearest = -(GROUND_RADIUS + height) * cosine;
        return Math.max(
                0,
                hitsGround(height, cosine)
                        ? toNearest - Math.sqrt(squaredHalfChord(height, cosine, 0))
                        : toNearest + Math.sqrt(squaredHalfChord(height, cosine, TOP_HEIGHT)));
    }

    static double heightAlong(double height, double cosine, double distance) {
        double radius = GROUND_RADIUS + height;
        return Math.max(0, Math.sqrt(radius * radius + distance * (distance + 2 * radius * cosine)) - GROUND_RADIUS);
    }

    /** Per solid angle, given the cosine of the angle by which light is turned. */
    static double rayleighPhase(double cosine) {
        return 3 / (16 * Math.PI) * (1 + cosine * cosine);
    }

    /** As {@link #rayleighPhase}, for aerosols: the Henyey-Greenstein function. */
    static double miePhase(double cosine) {
        double squared = AEROSOL_ASYMMETRY * AEROSOL_ASYMMETRY;
        double base = 1 + squared - 2 * AEROSOL_ASYMMETRY * cosine;
        return (1 - squared) / (4 * Math.PI * base * Math.sqrt(base));
    }

    /** Of a line through the sphere at {@code shellHeight}; negative if it misses. */
    private static double squaredHalfChord(double height, double cosine, double shellHeight) {
        double along = (GROUND_RADIUS + height) * cosine;
        return along * along + (shellHeight - height) * (2 * GROUND_RADIUS + shellHeight + height);
    }
}
