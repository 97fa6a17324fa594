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
    /** As in all viewers, this variance is added on the screen, in square pixels, so that no splat falls between them. */
    static final float DILATION = 0.3f;

    /** The projection's slope is taken no further outside the picture than this share of it, where it would explode. */
    private static final float GUARD_BAND = 0.15f;

    /** The most pixels that the dilation adds to a side. */
    private static final int PADDING = 2;

    private static final double ORTHOGRAPHIC_RADII = 1000;
    private static final double NEAREST_RADII = 1e-4;

    final int id;
    final SplatAsset asset;
    final LocalView localView;

    /** To (x w, y w, depth, w), where whole x and y are the centres of pixels. */
    final Matrix4f toScreen;

    /** Nearer centres are left out. */
    final float near;

    final Region picture;
    final Vector2f guardStart;
    final Vector2f guardEnd;

    /** The most that a unit of length can span along each axis of the screen, times w. */
    private final Vector2d stretch = new Vector2d();

    /** The pixels that some Gaussians may cover, and a depth that none of their centres is nearer than. */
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
            stretch.setComponent(
                    axis,
                    Math.max(
                            row.fma(-guardStart.get(axis), alongW, new Vector3d())
                                    .length(),
                            row.fma(-guardEnd.get(axis), alongW, new Vector3d()).length()));
        }
        Vector3d forward = projection.getRow(2, new Vector3d());
        double radius = asset.gaussians().radius();
        near = (float) (NEAREST_RADII * radius * forward.length());
        localView = sightOf(view, centered, forward.normalize(), radius);
    }

    /** Null if they cannot show. */
    @Nullable
    Extent extentOf(Gaussians.Clump clump) {
        Bounds box = clump.centers();
        Vector2d least = new Vector2d(Double.POSITIVE_INFINITY);
        Vector2d most = new Vector2d(Double.NEGATIVE_INFINITY);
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
                double reach = clump.reach() * stretch.get(axis);
                least.setComponent(axis, Math.min(least.get(axis), (point.get(axis) - reach) / point.w));
                most.setComponent(axis, Math.max(most.get(axis), (point.get(axis) + reach) / point.w));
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
        int left = (int) Math.max(0, least.x - PADDING);
        int top = (int) Math.max(0, least.y - PADDING);
        int right = (int) Math.min(picture.width(), most.x + PADDING + 1);
        int bottom = (int) Math.min(picture.height(), most.y + PADDING + 1);
        return left < right && top < bottom
                ? new Extent(new Region(left, top, right - left, bottom - top), nearest - 8 * Math.ulp(largestTerm))
                : null;
    }

    /** A stretched instance counts as if all of it were as large as along its longest axis, which culls the least. */
    private static LocalView sightOf(View view, Matrix4dc toWorld, Vector3d forward, double radius) {
        Camera camera = view.camera();
        if (camera.projection() == Camera.Projection.ORTHOGRAPHIC) {
            Vector3d scales = toWorld.getScale(new Vector3d());
            Vector3d back = toWorld.invertAffine(new Matrix4d())
                    .transformDirection(camera.position().sub(camera.target(), new Vector3d()))
                    .normalize(ORTHOGRAPHIC_RADII * radius);
            double focalLength = view.height() / camera.height() * scales.get(scales.maxComponent()) * back.length();
            return new LocalView(new Vector3f(back), new Vector3f(forward), (float) focalLength);
        }
        Vector3d eye = toWorld.invertAffine(new Matrix4d()).transformPosition(view.eye(), new Vector3d());
        Vector3d scales = toWorld.getScale(new Vector3d());
        double stretched = scales.get(scales.maxComponent())
                * eye.length()
                / toWorld.getTranslation(new Vector3d()).distance(view.eye());
        double focalLength = view.height() / (2 * StrictMath.tan(Math.toRadians(camera.fov()) / 2)) * stretched;
        return new LocalView(new Vector3f(eye), new Vector3f(forward), (float) focalLength);
    }
}
