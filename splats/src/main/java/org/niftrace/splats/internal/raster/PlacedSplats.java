package org.niftrace.splats.internal.raster;

import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Matrix4f;
import org.joml.Vector2d;
import org.joml.Vector2f;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.joml.Vector4f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;

/** An instance of splats in one view. Immutable. */
final class PlacedSplats {
    /** The low-pass filter of Gaussian splatting: a screen-space variance in square pixels, added to each splat. */
    static final float DILATION = 0.3f;

    /** The Jacobian explodes off screen, so it is taken at most this fraction of the picture's size outside. */
    private static final float GUARD_BAND = 0.15f;

    /** The most pixels that the dilation or a mip filter adds to a side. */
    private static final int PADDING = 2;

    private static final double ORTHOGRAPHIC_RADII = 1000;
    private static final double NEAREST_RADII = 1e-4;

    final int id;
    final SplatAsset asset;
    final LocalView localView;

    /** From the Gaussians' space to (x w, y w, depth, w), where whole x and y are the centres of pixels. */
    final Matrix4f toScreen;

    /** The near plane's depth: Gaussians with nearer centres are culled. */
    final float near;

    final Region picture;
    final Vector2f guardStart;
    final Vector2f guardEnd;

    /** For each screen axis, a bound on the pixels that a unit of length spans, times w. */
    private final Vector2d stretch = new Vector2d();

    /** The screen bounds of some Gaussians, and a lower bound on the depths of their centres. */
    record Extent(Region pixels, float nearest) {}

    PlacedSplats(int id, SplatAsset asset, Matrix4dc toWorld, View view) {
        this.id = id;
        this.asset = asset;
        picture = view.picture();
        Matrix4d centered = toWorld.translate(asset.gaussians().bulk.center(), new Matrix4d());
        Matrix4d projection = view.projection(SamplePass.CENTERS).mul(centered);
        toScreen = new Matrix4f(projection);
        guardStart = new Vector2f(view.width(), view.height()).mul(-GUARD_BAND);
        guardEnd = new Vector2f(view.width(), view.height()).mul(1 + GUARD_BAND);
        Vector3d alongW = projection.getRow(3, new Vector3d());
        for (int axis = 0; axis < 2; axis++) {
            Vector3d row = projection.getRow(axis, new Vector3d());
            double atStart =
                    row.fma(-guardStart.get(axis), alongW, new Vector3d()).length();
            double atEnd = row.fma(-guardEnd.get(axis), alongW, new Vector3d()).length();
            stretch.setComponent(axis, Math.max(atStart, atEnd));
        }
        Vector3d forward = projection.getRow(2, new Vector3d());
        double radius = asset.gaussians().radius();
        near = (float) (NEAREST_RADII * radius * forward.length());
        localView = localViewOf(view, centered, forward.normalize(), radius);
    }

    /** Null if the Gaussians are outside the frustum. */
    @Nullable
    Extent extentOf(Gaussians.GroupBounds group) {
        Bounds box = group.centers();
        Vector2d min = new Vector2d(Double.POSITIVE_INFINITY);
        Vector2d max = new Vector2d(Double.NEGATIVE_INFINITY);
        float nearest = Float.POSITIVE_INFINITY;
        float farthest = Float.NEGATIVE_INFINITY;
        float largestTerm = Math.abs(toScreen.m32());
        Vector4f point = new Vector4f();
        for (int corner = 0; corner < 8 && !box.isEmpty(); corner++) {
            point.set(
                            (corner & 1) == 0 ? box.minX() : box.maxX(),
                            (corner & 2) == 0 ? box.minY() : box.maxY(),
                            (corner & 4) == 0 ? box.minZ() : box.maxZ(),
                            1)
                    .mul(toScreen);
            for (int axis = 0; axis < 2; axis++) {
                double reach = group.reach() * stretch.get(axis);
                min.setComponent(axis, Math.min(min.get(axis), (point.get(axis) - reach) / point.w));
                max.setComponent(axis, Math.max(max.get(axis), (point.get(axis) + reach) / point.w));
            }
            nearest = Math.min(nearest, point.z);
            farthest = Math.max(farthest, point.z);
            largestTerm = Math.max(largestTerm, Math.abs(point.z));
        }
        if (!(farthest > near)) {
            return null;
        }
        if (nearest <= near) {
            return new Extent(picture, 0);
        }
        int left = (int) Math.max(0, min.x - PADDING);
        int top = (int) Math.max(0, min.y - PADDING);
        int right = (int) Math.min(picture.width(), max.x + PADDING + 1);
        int bottom = (int) Math.min(picture.height(), max.y + PADDING + 1);
        return left < right && top < bottom
                ? new Extent(new Region(left, top, right - left, bottom - top), nearest - 8 * Math.ulp(largestTerm))
                : null;
    }

    /** An instance with non-uniform scale is taken at its largest scale, which culls the least. */
    private static LocalView localViewOf(View view, Matrix4dc toWorld, Vector3d forward, double radius) {
        Camera camera = view.camera();
        Vector3d scales = toWorld.getScale(new Vector3d());
        double maxScale = scales.get(scales.maxComponent());
        if (camera.projection() == Camera.Projection.ORTHOGRAPHIC) {
            Vector3d back = toWorld.invertAffine(new Matrix4d())
                    .transformDirection(camera.position().sub(camera.target(), new Vector3d()))
                    .normalize(ORTHOGRAPHIC_RADII * radius);
            double focalLength = view.height() / camera.height() * maxScale * back.length();
            return new LocalView(new Vector3f(back), new Vector3f(forward), (float) focalLength);
        }
        Vector3d eye = toWorld.invertAffine(new Matrix4d()).transformPosition(view.eye(), new Vector3d());
        double stretched =
                maxScale * eye.length() / toWorld.getTranslation(new Vector3d()).distance(view.eye());
        double focalLength = view.height() / (2 * StrictMath.tan(Math.toRadians(camera.fov()) / 2)) * stretched;
        return new LocalView(new Vector3f(eye), new Vector3f(forward), (float) focalLength);
    }
}
