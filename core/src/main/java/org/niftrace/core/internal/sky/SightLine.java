package org.niftrace.core.internal.sky;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A straight path through the atmosphere, cut into steps. Paths from one height at one zenith angle are alike, wherever the sun stands. */
final class SightLine {
    /** The middle of a step, with the shares of the light there that air and aerosols scatter and that reach the path's start. */
    private record Step(double distance, double height, Vector3dc rayleigh, Vector3dc mie) {}

    private final double startRadius;
    private final double length;
    private final boolean endsOnGround;
    private final Step[] steps;
    private final Vector3d transmittance = new Vector3d(1);

    SightLine(Atmosphere atmosphere, double height, double cosine, int stepCount) {
        startRadius = Atmosphere.GROUND_RADIUS + height;
        length = Atmosphere.pathLength(height, cosine);
        endsOnGround = Atmosphere.hitsGround(height, cosine);
        steps = new Step[stepCount];
        for (int step = 0; step < stepCount; step++) {
            double from = length * Atmosphere.stepStart(step, stepCount);
            double to = length * Atmosphere.stepStart(step + 1, stepCount);
            double middleHeight = Atmosphere.heightAlong(height, cosine, (from + to) / 2);
            Atmosphere.Medium medium = atmosphere.at(middleHeight);
            Vector3d through = Spectra.transmittance(medium.extinction(), to - from);
            // The integral of the transmittance over the step, which stays right however thick the step is.
            Vector3d weight =
                    new Vector3d(1).sub(through).div(medium.extinction()).mul(transmittance);
            steps[step] = new Step(
                    (from + to) / 2,
                    middleHeight,
                    weight.mul(medium.rayleigh(), new Vector3d()),
                    weight.mul(medium.mie(), new Vector3d()));
            transmittance.mul(through);
        }
    }

    /** What the air and the aerosols along the path scatter towards its start, before their phase functions. */
    record Scattered(Vector3d rayleigh, Vector3d mie) {
        Vector3d sum() {
            return rayleigh.add(mie, new Vector3d());
        }
    }

    /**
     * Integrates a table's light along the path.
     *
     * @param sunCosine of the sun's zenith angle at the start
     * @param towardsSun the cosine of the angle between the path and the sun
     */
    Scattered scatter(SunTable light, double sunCosine, double towardsSun) {
        Scattered sums = new Scattered(new Vector3d(), new Vector3d());
        Vector3d arriving = new Vector3d();
        for (Step step : steps) {
            light.get(step.height(), sunCosineAt(step.distance(), step.height(), sunCosine, towardsSun), arriving);
            Spectra.addProduct(sums.rayleigh(), step.rayleigh(), arriving);
            Spectra.addProduct(sums.mie(), step.mie(), arriving);
        }
        return sums;
    }

    /** The radiance of the sunlit ground at the path's end, as it reaches the start; 0 for a path into space. */
    Vector3d groundRadiance(SunTable sunlight, double sunCosine, double towardsSun) {
        double cosine = endsOnGround ? Math.max(0, sunCosineAt(length, 0, sunCosine, towardsSun)) : 0;
        return sunlight.get(0, cosine, new Vector3d())
                .mul(Atmosphere.GROUND_ALBEDO)
                .mul(transmittance)
                .mul(cosine / Math.PI);
    }

    /** The radiance that reaches the start if air and ground are lit by a radiance of 1 from all sides. */
    Vector3d albedo() {
        Vector3d sum = endsOnGround ? transmittance.mul(Atmosphere.GROUND_ALBEDO, new Vector3d()) : new Vector3d();
        for (Step step : steps) {
            sum.add(step.rayleigh()).add(step.mie());
        }
        return sum;
    }

    private double sunCosineAt(double distance, double height, double sunCosine, double towardsSun) {
        return (startRadius * sunCosine + distance * towardsSun) / (Atmosphere.GROUND_RADIUS + height);
    }
}
