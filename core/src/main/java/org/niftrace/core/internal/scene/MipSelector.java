package org.niftrace.core.internal.scene;

import java.util.IdentityHashMap;
import java.util.List;
import org.joml.Vector3f;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/**
 * Chooses a texture's level by the footprint of a ray cone (Akenine-Möller et al. 2019). It goes by the footprint's narrow axis
 * and the texture's coarse one, so that neither a grazing view nor a stretched texture blurs. It is reused.
 */
final class MipSelector {
    /** A texel spans at most this share of the footprint, since a pixel's samples are averaged too. */
    private static final float MAX_TEXEL = 0.5f;

    /** A coarser level would mix the charts of an atlas, so only triangles that are larger than its texels get it. */
    private static final float MIN_ATLAS_SIDE = 64;

    private final IdentityHashMap<Bitmap, List<Bitmap>> colorMips = new IdentityHashMap<>(0);
    private final IdentityHashMap<Bitmap, List<Bitmap>> dataMips = new IdentityHashMap<>(0);
    private boolean filters;

    /** The dot products of the triangle's edges, in units of the largest texel. */
    private float firstSquared;

    private float product;
    private float secondSquared;

    /** Takes the triangle's edges from its first corner, and the cone's width there, which is 0 for the finest level. */
    void setFootprint(Vector3f firstEdge, Vector3f secondEdge, float width) {
        filters = width > 0;
        if (filters) {
            float scale = 1 / (MAX_TEXEL * width * MAX_TEXEL * width);
            firstSquared = firstEdge.lengthSquared() * scale;
            product = firstEdge.dot(secondEdge) * scale;
            secondSquared = secondEdge.lengthSquared() * scale;
        }
    }

    Bitmap select(Mesh mesh, Corners corners, Texture texture, boolean srgb) {
        Bitmap bitmap = texture.bitmap();
        int level = filters ? levelOf(mesh, corners, texture) : 0;
        if (level <= 0) {
            return bitmap;
        }
        IdentityHashMap<Bitmap, List<Bitmap>> known = srgb ? colorMips : dataMips;
        List<Bitmap> mips = known.get(bitmap);
        if (mips == null) {
            mips = Mips.of(bitmap, srgb);
            known.put(bitmap, mips);
        }
        return mips.isEmpty() ? bitmap : mips.get(Math.min(level, mips.size()) - 1);
    }

    private int levelOf(Mesh mesh, Corners corners, Texture texture) {
        Texture.Transform transform = texture.transform();
        int width = texture.bitmap().width();
        int height = texture.bitmap().height();
        float firstU = corners.coordinateAt(mesh, texture, 1, 0) - corners.coordinateAt(mesh, texture, 0, 0);
        float firstV = corners.coordinateAt(mesh, texture, 1, 1) - corners.coordinateAt(mesh, texture, 0, 1);
        float secondU = corners.coordinateAt(mesh, texture, 2, 0) - corners.coordinateAt(mesh, texture, 0, 0);
        float secondV = corners.coordinateAt(mesh, texture, 2, 1) - corners.coordinateAt(mesh, texture, 0, 1);
        float firstX = width * (transform.uFromU() * firstU + transform.uFromV() * firstV);
        float firstY = height * (transform.vFromU() * firstU + transform.vFromV() * firstV);
        float secondX = width * (transform.uFromU() * secondU + transform.uFromV() * secondV);
        float secondY = height * (transform.vFromU() * secondU + transform.vFromV() * secondV);
        float area = Math.abs(firstX * secondY - firstY * secondX);
        // The determinant of the map to texels over its Frobenius norm is near its smaller singular value.
        float norm = secondSquared * (firstX * firstX + firstY * firstY)
                - 2 * product * (firstX * secondX + firstY * secondY)
                + firstSquared * (secondX * secondX + secondY * secondY);
        float texelsSquared = 2 * area * (area / norm);
        float atlasTexel = Math.max(width, height) / MIN_ATLAS_SIDE;
        float limit = Math.max(atlasTexel * atlasTexel, area);
        return texelsSquared > 1 ? Math.getExponent(Math.min(texelsSquared, limit)) / 2 : 0;
    }
}
