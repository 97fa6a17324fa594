package org.niftrace.scenes.internal.scenefile;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.scene.Pose;

/** Decomposes a matrix into the scale, Euler angles and translation that a scene file would give. */
final class PoseDecomposition {
    /** A few units in a double's last place, and so a millionth of the rounding of the floats that rays are made of. */
    private static final double TOLERANCE = 1e-14;

    /** More digits than people type, and fewer than rounding errors reach. */
    private static final MathContext SCALE_DIGITS = new MathContext(12);

    private static final double STEPS_OF_A_DEGREE = 1e9;

    private PoseDecomposition() {}

    /** The pose that reproduces a transform; empty if there is none, as for a shear. */
    static Optional<Pose> of(Matrix4dc transform) {
        Vector3d lengths = transform.getScale(new Vector3d());
        if (!lengths.isFinite()) {
            return Optional.empty();
        }
        List<Vector3d> signs = transform.determinant3x3() > 0
                ? List.of(new Vector3d(1))
                : List.of(new Vector3d(-1), new Vector3d(-1, 1, 1), new Vector3d(1, -1, 1), new Vector3d(1, 1, -1));
        return signs.stream()
                .flatMap(sign -> candidates(transform, sign.mul(lengths)))
                .filter(pose -> reproduces(pose, transform, TOLERANCE))
                .min(Comparator.comparing((Pose pose) -> !reproduces(pose, transform, 0))
                        .thenComparingDouble(pose -> pose.degrees().length()));
    }

    /** Both solutions for the Euler angles, each rounded and at full precision. */
    private static Stream<Pose> candidates(Matrix4dc transform, Vector3d scale) {
        Matrix3d rotation = new Matrix3d(transform).scale(1 / scale.x, 1 / scale.y, 1 / scale.z);
        double cosineY = Math.hypot(rotation.m00, rotation.m01);
        Vector3d translation = transform.getTranslation(new Vector3d());
        return Stream.of(1, -1).flatMap(side -> {
            // Gimbal lock: at 90 degrees about Y the other two axes coincide, so X takes their whole rotation.
            boolean locked = cosineY < TOLERANCE;
            Vector3d radians = new Vector3d(
                    locked
                            ? Math.atan2(-rotation.m21, rotation.m11)
                            : Math.atan2(side * rotation.m12, side * rotation.m22),
                    Math.atan2(-rotation.m02, side * cosineY),
                    locked ? 0 : Math.atan2(side * rotation.m01, side * rotation.m00));
            Vector3d degrees = each(radians, Math::toDegrees);
            return Stream.of(
                    new Pose(
                            each(scale, factor -> new BigDecimal(factor, SCALE_DIGITS).doubleValue()),
                            each(degrees, angle -> Math.round(angle * STEPS_OF_A_DEGREE) / STEPS_OF_A_DEGREE),
                            translation),
                    new Pose(scale, degrees, translation));
        });
    }

    private static boolean reproduces(Pose pose, Matrix4dc transform, double tolerance) {
        Matrix4d matrix = pose.matrix();
        return IntStream.range(0, 3).allMatch(axis -> {
            Vector3d column = transform.getColumn(axis, new Vector3d());
            return matrix.getColumn(axis, new Vector3d()).distance(column) <= tolerance * column.length();
        });
    }

    private static Vector3d each(Vector3dc vector, DoubleUnaryOperator function) {
        return new Vector3d(
                function.applyAsDouble(vector.x()),
                function.applyAsDouble(vector.y()),
                function.applyAsDouble(vector.z()));
    }
}
