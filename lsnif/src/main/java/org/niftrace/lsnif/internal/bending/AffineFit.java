package org.niftrace.lsnif.internal.bending;

import java.util.Arrays;
import java.util.Optional;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Matrix4f;
import org.joml.Matrix4x3f;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.scene.Mesh;

/** Finds the affine transform that takes some vertices of a pose nearest to their places at rest, by least squares. */
final class AffineFit {
    /** Flat vertices do not say what becomes of their normal. This much of a transform that keeps angles fills that in. */
    private static final double RIGIDITY = 1e-3;

    /** A limit on the product of the Frobenius norms of a transform and its inverse, which is 3 if it keeps angles. */
    private static final double MAX_DISTORTION = 12;

    private AffineFit() {}

    /** Empty if the vertices are mirrored, or squashed nearly flat. */
    static Optional<Matrix4x3f> of(Mesh posed, Mesh rest, int[] vertices) {
        Vector3d posedMean = meanOf(posed, vertices);
        Vector3d restMean = meanOf(rest, vertices);
        Matrix3d covariance = new Matrix3d().zero();
        Matrix3d crossCovariance = new Matrix3d().zero();
        Vector3f point = new Vector3f();
        Vector3d from = new Vector3d();
        Vector3d to = new Vector3d();
        for (int vertex : vertices) {
            from.set(posed.position(vertex, point)).sub(posedMean);
            to.set(rest.position(vertex, point)).sub(restMean);
            addOuterProduct(from, from, covariance);
            addOuterProduct(to, from, crossCovariance);
        }
        Matrix3d linear =
                regularized(crossCovariance).mul(regularized(covariance).invert());
        if (!(linear.determinant() > 0 && normOf(linear) * normOf(linear.invert(new Matrix3d())) < MAX_DISTORTION)) {
            return Optional.empty();
        }
        return Optional.of(new Matrix4x3f()
                .set(new Matrix4f(new Matrix4d(linear).setTranslation(restMean.sub(posedMean.mul(linear))))));
    }

    /** The cofactors of a flat set's covariance map its normal as the set's own rotation does. */
    private static Matrix3d regularized(Matrix3d covariance) {
        double scale = RIGIDITY / normOf(covariance);
        return covariance.cofactor(new Matrix3d()).scale(scale).add(covariance);
    }

    private static Vector3d meanOf(Mesh mesh, int[] vertices) {
        Vector3d sum = new Vector3d();
        Vector3f point = new Vector3f();
        for (int vertex : vertices) {
            sum.add(mesh.position(vertex, point));
        }
        return sum.div(vertices.length);
    }

    private static void addOuterProduct(Vector3d column, Vector3d row, Matrix3d sum) {
        sum.set(
                sum.m00 + column.x * row.x,
                sum.m01 + column.y * row.x,
                sum.m02 + column.z * row.x,
                sum.m10 + column.x * row.y,
                sum.m11 + column.y * row.y,
                sum.m12 + column.z * row.y,
                sum.m20 + column.x * row.z,
                sum.m21 + column.y * row.z,
                sum.m22 + column.z * row.z);
    }

    private static double normOf(Matrix3d matrix) {
        return Math.sqrt(Arrays.stream(matrix.get(new double[9]))
                .map(number -> number * number)
                .sum());
    }
}
