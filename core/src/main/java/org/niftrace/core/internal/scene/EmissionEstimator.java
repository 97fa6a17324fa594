package org.niftrace.core.internal.scene;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;

/**
 * Estimates each triangle's emission. An emission texture is often black but for a few spots, and only the triangles
 * there have to stay exact and be sampled as lights. The estimate is 0 only where nothing is emitted.
 */
public final class EmissionEstimator {
    /** A texture is downsampled to at most this many blocks a side. */
    private static final int BLOCKS = 256;

    private final Map<Bitmap, float[]> blocksOfBitmap = new HashMap<>();
    private final Corners corners = new Corners();

    /** The sum of the three channels of a triangle's mean emission. */
    public float of(ShadedMesh shadedMesh, int triangle) {
        Material material = shadedMesh.materialOf(triangle);
        if (material.unlit()) {
            return 0;
        }
        float factor = material.emission().red()
                + material.emission().green()
                + material.emission().blue();
        Texture texture = material.emissionTexture();
        if (texture == null || factor == 0) {
            return factor;
        }
        corners.select(shadedMesh.mesh, triangle, 0, 0);
        Bitmap bitmap = texture.bitmap();
        BitSet columns = blocksUnder(
                corner -> corners.transformedU(shadedMesh.mesh, texture, corner), bitmap.width(), texture.wrapU());
        BitSet rows = blocksUnder(
                corner -> corners.transformedV(shadedMesh.mesh, texture, corner), bitmap.height(), texture.wrapV());
        float[] blocks = blocksOfBitmap.computeIfAbsent(bitmap, EmissionEstimator::downsample);
        double sum = 0;
        for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
            for (int column = columns.nextSetBit(0); column >= 0; column = columns.nextSetBit(column + 1)) {
                sum += blocks[row * BLOCKS + column];
            }
        }
        return (float) (factor * sum / rows.cardinality() / columns.cardinality());
    }

    /** Along one axis, the blocks of all texels that a look-up within the triangle may blend. */
    private static BitSet blocksUnder(IntToDoubleFunction ofCorner, int size, Texture.Wrap wrap) {
        double min =
                Math.min(ofCorner.applyAsDouble(0), Math.min(ofCorner.applyAsDouble(1), ofCorner.applyAsDouble(2)));
        double max =
                Math.max(ofCorner.applyAsDouble(0), Math.max(ofCorner.applyAsDouble(1), ofCorner.applyAsDouble(2)));
        BitSet blocks = new BitSet(BLOCKS);
        // Past two repeats, or very far out, every texel may be among them.
        boolean all = !(max - min < 2 && Math.abs(min) < 1e6);
        long first = all ? 0 : (long) Math.floor(min * size - 0.51);
        long last = all ? size - 1 : (long) Math.floor(max * size + 0.51);
        for (long texel = first; texel <= last; texel++) {
            blocks.set(blockOf(Textures.wrap(texel, size, wrap), size));
        }
        return blocks;
    }

    private static float[] downsample(Bitmap bitmap) {
        float[] means = new float[BLOCKS * BLOCKS];
        float weight = (float) Math.min(BLOCKS, bitmap.width())
                / bitmap.width()
                * Math.min(BLOCKS, bitmap.height())
                / bitmap.height()
                / 3;
        for (int y = 0; y < bitmap.height(); y++) {
            for (int x = 0; x < bitmap.width(); x++) {

                means[blockOf(y, bitmap.height()) * BLOCKS + blockOf(x, bitmap.width())] +=
                        weight * sumOfColors(bitmap, x, y);
            }
        }
        return means;
    }

    private static float sumOfColors(Bitmap bitmap, int x, int y) {
        if (bitmap.depth() != Bitmap.Depth.UINT8) {
            return DeepTexels.linear(bitmap, x, y, 0, true)
                    + DeepTexels.linear(bitmap, x, y, 1, true)
                    + DeepTexels.linear(bitmap, x, y, 2, true);
        }
        int texel = bitmap.get(x, y);
        return Srgb.decodeByte(texel) + Srgb.decodeByte(texel >>> 8) + Srgb.decodeByte(texel >>> 16);
    }

    private static int blockOf(int texel, int size) {
        return texel * Math.min(BLOCKS, size) / size;
    }
}
