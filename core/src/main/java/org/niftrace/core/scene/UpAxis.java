package org.niftrace.core.scene;

import java.util.Locale;
import java.util.stream.Stream;
import org.joml.Matrix3d;
import org.joml.Matrix4d;

/** The axis that is up in a file. In a scene, Y is. */
public enum UpAxis {
    X,
    Y,
    Z,
    NEGATIVE_X,
    NEGATIVE_Y,
    NEGATIVE_Z;

    /** Reads what {@link #label} gives, or throws an {@link IllegalArgumentException}. */
    public static UpAxis parse(String text) {
        return Stream.of(values())
                .filter(axis -> axis.label().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("the up axis is x, y, z, -x, -y or -z, not '" + text + "'"));
    }

    /** Such as {@code z} or {@code -y}. */
    public String label() {
        return name().replace("NEGATIVE_", "-").toLowerCase(Locale.ROOT);
    }

    /** The rotation that takes it to Y: about Z for the X axes, and about X for the others. */
    public Matrix4d toY() {
        return new Matrix4d(
                switch (this) {
                    case X -> new Matrix3d(0, 1, 0, -1, 0, 0, 0, 0, 1);
                    case Y -> new Matrix3d();
                    case Z -> new Matrix3d(1, 0, 0, 0, 0, -1, 0, 1, 0);
                    case NEGATIVE_X -> new Matrix3d(0, -1, 0, 1, 0, 0, 0, 0, 1);
                    case NEGATIVE_Y -> new Matrix3d().scaling(1, -1, -1);
                    case NEGATIVE_Z -> new Matrix3d(1, 0, 0, 0, 0, 1, 0, -1, 0);
                });
    }
}
