package org.niftrace.core.scene;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.image.Rgb;

/** The values a share of the way between two keys. What is equal in both keys stays exactly as it is. */
final class Blends {
    private Blends() {}

    static double of(double from, double to, double share) {
        return from == to ? from : (1 - share) * from + share * to;
    }

    static Vector3d of(Vector3dc from, Vector3dc to, double share) {
        return new Vector3d(of(from.x(), to.x(), share), of(from.y(), to.y(), share), of(from.z(), to.z(), share));
    }

    static Pose of(Pose from, Pose to, double share) {
        return new Pose(
                of(from.scale(), to.scale(), share),
                of(from.degrees(), to.degrees(), share),
                of(from.translation(), to.translation(), share));
    }

    /** Both must be of one kind. */
    static Light of(Light from, Light to, double share) {
        if (from instanceof Light.Spot first && to instanceof Light.Spot second) {
            double outer = of(first.outerDegrees(), second.outerDegrees(), share);
            return new Light.Spot(
                    ofPoints(first.source(), second.source(), share),
                    of(first.direction(), second.direction(), share),
                    Math.min(of(first.innerDegrees(), second.innerDegrees(), share), outer),
                    outer);
        }
        if (from instanceof Light.Directional first && to instanceof Light.Directional second) {
            return new Light.Directional(
                    of(first.direction(), second.direction(), share),
                    of(first.irradiance(), second.irradiance(), share));
        }
        return ofPoints((Light.Point) from, (Light.Point) to, share);
    }

    private static Light.Point ofPoints(Light.Point from, Light.Point to, double share) {
        return new Light.Point(
                of(from.position(), to.position(), share),
                of(from.intensity(), to.intensity(), share),
                Double.isFinite(from.range() + to.range())
                        ? of(from.range(), to.range(), share)
                        : 1 / of(1 / from.range(), 1 / to.range(), share));
    }

    private static Rgb of(Rgb from, Rgb to, double share) {
        return new Rgb((float) of(from.red(), to.red(), share), (float) of(from.green(), to.green(), share), (float)
                of(from.blue(), to.blue(), share));
    }
}
