package org.niftrace.splats.internal.raster;

import java.util.HashMap;
import java.util.Map;
import org.joml.Matrix4f;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.splats.internal.Harmonics;

/** Projects the Gaussians that survive culling, by EWA splatting (Zwicker and others 2001). For one thread. */
final class Projector {
    private final Map<Gaussians, SplatAsset.Culler> cullers = new HashMap<>();
    private final int[] chosen = new int[Gaussians.CLUSTER];
    private final Harmonics harmonics = new Harmonics();
    private final Vector3f direction = new Vector3f();
    private final Vector3f color = new Vector3f();

    /** Returns how many sprites have their top left corner in the region, so that each counts in one region. */
    int project(PlacedSplats placed, int cluster, Region region, ProjectedSplats sprites) {
        Gaussians gaussians = placed.asset.gaussians();
        int count = cullers.computeIfAbsent(
                        gaussians, key -> placed.asset.cullers().get())
                .choose(placed.localView, cluster, chosen);
        sprites.id = placed.id;
        sprites.count = 0;
        sprites.farthest = 0;
        int starting = 0;
        for (int place = 0; place < count; place++) {
            starting += add(placed, gaussians, chosen[place], region, sprites);
        }
        return starting;
    }

    private int add(PlacedSplats placed, Gaussians gaussians, int gaussian, Region region, ProjectedSplats sprites) {
        float[] values = gaussians.values;
        int at = Gaussians.SIZE * gaussian;
        Matrix4f matrix = placed.toScreen;
        float atX = values[at];
        float atY = values[at + 1];
        float atZ = values[at + 2];
        float depth = matrix.m02() * atX + matrix.m12() * atY + matrix.m22() * atZ + matrix.m32();
        if (!(depth > placed.near)) {
            return 0;
        }
        float inverseW = 1 / (matrix.m03() * atX + matrix.m13() * atY + matrix.m23() * atZ + matrix.m33());
        float x = inverseW * (matrix.m00() * atX + matrix.m10() * atY + matrix.m20() * atZ + matrix.m30());
        float y = inverseW * (matrix.m01() * atX + matrix.m11() * atY + matrix.m21() * atZ + matrix.m31());

        // The rows of the projection's Jacobian.
        float guardedX = x < placed.guardStart.x ? placed.guardStart.x : x > placed.guardEnd.x ? placed.guardEnd.x : x;
        float guardedY = y < placed.guardStart.y ? placed.guardStart.y : y > placed.guardEnd.y ? placed.guardEnd.y : y;
        float across0 = inverseW * (matrix.m00() - guardedX * matrix.m03());
        float across1 = inverseW * (matrix.m10() - guardedX * matrix.m13());
        float across2 = inverseW * (matrix.m20() - guardedX * matrix.m23());
        float down0 = inverseW * (matrix.m01() - guardedY * matrix.m03());
        float down1 = inverseW * (matrix.m11() - guardedY * matrix.m13());
        float down2 = inverseW * (matrix.m21() - guardedY * matrix.m23());
        int covariance = at + Gaussians.COVARIANCE;
        float ownX = bilinearForm(values, covariance, across0, across1, across2, across0, across1, across2);
        float ownY = bilinearForm(values, covariance, down0, down1, down2, down0, down1, down2);
        float mipFilter = gaussians.splats.mipFilter();
        float dilation = mipFilter > 0 ? mipFilter : PlacedSplats.DILATION;
        float varianceX = dilation + ownX;
        float varianceY = dilation + ownY;
        float mixed = bilinearForm(values, covariance, across0, across1, across2, down0, down1, down2);
        float determinant = varianceX * varianceY - mixed * mixed;

        float reachSquared = values[at + Gaussians.REACH_SQUARED];
        if (mipFilter > 0) {
            // The opacity falls by the root of the determinants' ratio, and the reach is twice the opacity's logarithm.
            reachSquared += (float) StrictMath.log((ownX * ownY - mixed * mixed) / determinant);
            if (!(reachSquared > 0)) {
                return 0;
            }
        }
        float halfWidth = Scalars.sqrt(reachSquared * varianceX);
        float halfHeight = Scalars.sqrt(reachSquared * varianceY);
        int left = Math.max(0, (int) (x - halfWidth + 1));
        int top = Math.max(0, (int) (y - halfHeight + 1));
        int right = Math.min(region.right(), (int) (x + halfWidth + 1)) - 1;
        int bottom = Math.min(region.bottom(), (int) (y + halfHeight + 1)) - 1;
        if (!(determinant > 0) || right < Math.max(left, region.left()) || bottom < Math.max(top, region.top())) {
            return 0;
        }

        int sprite = sprites.count++;
        int first = ProjectedSplats.SIZE * sprite;
        float inverseDeterminant = 1 / determinant;
        sprites.values[first + ProjectedSplats.X] = x;
        sprites.values[first + ProjectedSplats.Y] = y;
        sprites.values[first + ProjectedSplats.CONIC] = varianceY * inverseDeterminant;
        sprites.values[first + ProjectedSplats.CONIC + 1] = -2 * mixed * inverseDeterminant;
        sprites.values[first + ProjectedSplats.CONIC + 2] = varianceX * inverseDeterminant;
        sprites.values[first + ProjectedSplats.REACH_SQUARED] = reachSquared;
        paint(placed, gaussians, gaussian, sprites.values, first + ProjectedSplats.COLOR);
        sprites.sides[ProjectedSplats.SIDES * sprite + ProjectedSplats.LEFT] = (char) Math.max(0, left - region.left());
        sprites.sides[ProjectedSplats.SIDES * sprite + ProjectedSplats.TOP] = (char) Math.max(0, top - region.top());
        sprites.sides[ProjectedSplats.SIDES * sprite + ProjectedSplats.RIGHT] = (char) (right - region.left());
        sprites.sides[ProjectedSplats.SIDES * sprite + ProjectedSplats.BOTTOM] = (char) (bottom - region.top());
        sprites.depths[sprite] = depth;
        sprites.gaussians[sprite] = gaussian;
        sprites.farthest = depth > sprites.farthest ? depth : sprites.farthest;
        return left >= region.left() && top >= region.top() ? 1 : 0;
    }

    private void paint(PlacedSplats placed, Gaussians gaussians, int gaussian, float[] target, int first) {
        float[] values = gaussians.values;
        int at = Gaussians.SIZE * gaussian;
        if (gaussians.splats.degree() == 0) {
            color.set(values[at + Gaussians.COLOR], values[at + Gaussians.COLOR + 1], values[at + Gaussians.COLOR + 2]);
        } else {
            Directions.normalize(
                    direction.set(values[at], values[at + 1], values[at + 2]).sub(placed.localView.eye()));
            harmonics.colorOf(gaussians.splats, gaussians.sources[gaussian], direction, color);
        }
        target[first] = color.x;
        target[first + 1] = color.y;
        target[first + 2] = color.z;
    }

    /** The bilinear form row × matrix × (x, y, z), for a symmetric matrix given as its upper triangle. */
    private static float bilinearForm(
            float[] half, int at, float row0, float row1, float row2, float x, float y, float z) {
        return row0 * (half[at] * x + half[at + 1] * y + half[at + 2] * z)
                + row1 * (half[at + 1] * x + half[at + 3] * y + half[at + 4] * z)
                + row2 * (half[at + 2] * x + half[at + 4] * y + half[at + 5] * z);
    }
}
