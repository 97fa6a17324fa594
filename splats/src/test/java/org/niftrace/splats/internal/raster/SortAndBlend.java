package org.niftrace.splats.internal.raster;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix2d;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Quaterniond;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.joml.Vector4d;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Splats;
import org.niftrace.splats.internal.Harmonics;

/** The reference: projects all splats by finite differences, sorts them, and blends each at every pixel. */
final class SortAndBlend {
    private record Drawn(Vector2d center, Matrix2d inverse, double depth, double opacity, Vector3f color) {}

    private final List<Drawn> drawn = new ArrayList<>();

    SortAndBlend(List<Instance> instances, View view) {
        for (Instance instance : instances) {
            Splats splats = instance.object().splats();
            IntStream.range(0, splats.count()).forEach(splat -> add(splats, splat, instance.transform(), view));
        }
        drawn.sort(Comparator.comparingDouble(Drawn::depth));
    }

    /** The premultiplied sRGB colour of the splats that are nearer than a depth, and their transmittance in w. */
    Vector4d at(int x, int y, double depth) {
        Vector4d blend = new Vector4d(0, 0, 0, 1);
        for (Drawn splat : drawn) {
            Vector2d offset = new Vector2d(x, y).sub(splat.center);
            double alpha = Math.min(
                    0.99, splat.opacity * Math.exp(-0.5 * offset.dot(offset.mul(splat.inverse, new Vector2d()))));
            if (alpha >= 1 / 255.0 && splat.depth < depth) {
                blend.fma(alpha * blend.w, new Vector4d(splat.color.x, splat.color.y, splat.color.z, -1));
            }
        }
        return blend;
    }

    private void add(Splats splats, int splat, Matrix4dc transform, View view) {
        Matrix4d toScreen = view.projection(SamplePass.CENTERS).mul(transform);
        Vector3d center = new Vector3d(splats.position(splat, 0), splats.position(splat, 1), splats.position(splat, 2));
        Quaterniond turn = new Quaterniond(
                        splats.rotation(splat, 1),
                        splats.rotation(splat, 2),
                        splats.rotation(splat, 3),
                        splats.rotation(splat, 0))
                .normalize();
        Vector3d middle = toScreen.transformProject(center, new Vector3d());
        Matrix2d covariance = new Matrix2d().zero();
        for (int axis = 0; axis < 3; axis++) {
            Vector3d step = new Vector3d()
                    .setComponent(axis, 1e-4 * Math.exp(splats.logScale(splat, axis)))
                    .rotate(turn);
            Vector3d moved =
                    toScreen.transformProject(step.add(center)).sub(middle).mul(1e4);
            covariance.add(new Matrix2d(moved.x * moved.x, moved.x * moved.y, moved.x * moved.y, moved.y * moved.y));
        }
        double ownDeterminant = covariance.determinant();
        covariance.add(new Matrix2d().scaling(splats.mipFilter() > 0 ? splats.mipFilter() : 0.3));
        double compensation = splats.mipFilter() > 0 ? Math.sqrt(ownDeterminant / covariance.determinant()) : 1;
        Matrix4d toObject = transform.invert(new Matrix4d());
        Vector3d looking = view.camera().projection() == Camera.Projection.ORTHOGRAPHIC
                ? toObject.transformDirection(view.camera().target().sub(view.eye(), new Vector3d()))
                : center.sub(toObject.transformPosition(view.eye(), new Vector3d()), new Vector3d());
        drawn.add(new Drawn(
                new Vector2d(middle.x, middle.y),
                covariance.invert(),
                toScreen.transform(new Vector4d(center, 1)).z,
                compensation / (1 + Math.exp(-splats.opacityLogit(splat))),
                new Harmonics().colorOf(splats, splat, new Vector3f(looking.normalize()), new Vector3f())));
    }
}
