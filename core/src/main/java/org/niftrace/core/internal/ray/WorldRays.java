package org.niftrace.core.internal.ray;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Bounds;

/** Ray queries in world space, as rows of an origin, a direction and perhaps a greatest distance. */
public record WorldRays(double[] values, int columns) {
    public static final int UNLIMITED_COLUMNS = 6;
    public static final int LIMITED_COLUMNS = 7;

    /** Throws a {@link BadInputException} for a row that is no ray. */
    public WorldRays {
        Checks.require(
                (columns == UNLIMITED_COLUMNS || columns == LIMITED_COLUMNS) && values.length % columns == 0,
                "each ray needs 6 values, or each 7");
        for (int start = 0; start < values.length; start += columns) {
            double length = Vector3d.length(values[start + 3], values[start + 4], values[start + 5]);
            if (!Double.isFinite(values[start] + values[start + 1] + values[start + 2] + length) || length == 0) {
                throw new BadInputException(
                        "ray " + start / columns + ", counted from 0, has no direction or a value that is not finite");
            }
            if (columns == LIMITED_COLUMNS && !(values[start + 6] >= 0)) {
                throw new BadInputException(
                        "the greatest distance of ray " + start / columns + ", counted from 0, must be 0 or more");
            }
        }
    }

    public int count() {
        return values.length / columns;
    }

    /** The box around where they start. */
    public Bounds origins() {
        Bounds box = Bounds.EMPTY;
        for (int start = 0; start < values.length; start += columns) {
            box = box.union(Bounds.at(new Vector3d(values[start], values[start + 1], values[start + 2])));
        }
        return box;
    }

    /** One of them, with a unit direction, in a space that has its origin at the given world point. */
    public Ray get(int index, Vector3dc origin, Ray destination) {
        int start = index * columns;
        double length = Vector3d.length(values[start + 3], values[start + 4], values[start + 5]);
        destination.origin.set(
                values[start] - origin.x(), values[start + 1] - origin.y(), values[start + 2] - origin.z());
        destination.direction.set(values[start + 3] / length, values[start + 4] / length, values[start + 5] / length);
        destination.maxDistance = columns == LIMITED_COLUMNS ? (float) values[start + 6] : Float.POSITIVE_INFINITY;
        return destination;
    }
}
