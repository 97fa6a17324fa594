package org.niftrace.core.scene;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.image.Rgb;

/** Linear interpolation between two keyframes. A value that is equal in both stays exactly as it is. */
final class Blends {
    private Blends() {}

    static double of(double from, double to, double fraction) {
        return from == to ? from : (1 - fraction) * from + fraction * to;
    }

    static Vector3d of(Vector3dc from, Vector3dc to, double fraction) {
        return new Vector3d(
                of(from.x(), to.x(), fraction), of(from.y(), to.y(), fraction), of(from.z(), to.z(), fraction));
    }

    static Pose of(Pose from, Pose to, double fraction) {
        return new Pose(
                of(from.scale(), to.scale(), fraction),
                of(from.degrees(), to.degrees(), fraction),
                of(from.translation(), to.translation(), fraction));
    }

    /** Both must be of one kind. */
    static Light of(Light from, Light to, double fraction) {
        if (from instanceof Light.Spot first && to instanceof Light.Spot second) {
            double outer = of(first.outerDegrees(), second.outerDegrees(), fraction);
            return new Light.Spot(
                    ofPoints(first.source(), second.source(), fraction),
                    of(first.direction(), second.direction(), fraction),
                    Math.min(of(first.innerDegrees(), second.innerDegrees(), fraction), outer),
                    outer);
        }
        if (from instanceof Light.Directional first && to instanceof Light.Directional second) {
            return new Light.Directional(
                    of(first.direction(), second.direction(), fraction),
                    of(first.irradiance(), second.irradiance(), fraction),
                    of(first.angle(), second.angle(), fraction));
        }
        return ofPoints((Light.Point) from, (Light.Point) to, fraction);
    }

    private static Light.Point ofPoints(Light.Point from, Light.Point to, double fraction) {
        return new Light.Point(
                of(from.position(), to.position(), fraction),
                of(from.intensity(), to.intensity(), fraction),
                Double.isFinite(from.range() + to.range())
                        ? of(from.range(), to.range(), fraction)
                        : 1 / of(1 / from.range(), 1 / to.range(), fraction),
                of(from.radius(), to.radius(), fraction));
    }

    private static Rgb of(Rgb from, Rgb to, double fraction) {
        return new Rgb(
                (float) of(from.red(), to.red(), fraction), (float) of(from.green(), to.green(), fraction), (float)
                        of(from.blue(), to.blue(), fraction));
    }
}
