package org.niftrace.formats.internal.threemf;

import java.util.HashMap;
import java.util.Map;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.ScalarMap;

/** Blends the layers of a multi-property into one. */
final class LayerBlender {
    private final ZipPackage archive;
    private final Map<Bitmap, Boolean> opaque = new HashMap<>();

    LayerBlender(ZipPackage archive) {
        this.archive = archive;
    }

    /** A material has one texture, which colours can multiply but not show through. */
    CornerProperty blend(CornerProperty under, CornerProperty top, boolean multiplies) {
        Texture underTexture = under.material().baseColorTexture();
        Texture topTexture = top.material().baseColorTexture();
        if (topTexture != null) {
            if (multiplies ? underTexture != null : !isOpaque(topTexture.bitmap())) {
                archive.warnUnsupported("the layers under a texture");
            }
            return multiplies ? new CornerProperty(top.material(), under.albedo(), 1, top.u(), top.v()) : top;
        }
        if (underTexture == null) {
            Rgb color = multiplies
                    ? CornerProperty.product(under.albedo(), top.albedo())
                    : mix(under.albedo(), top.albedo(), top.coverage());
            return new CornerProperty(
                    under.material().toBuilder().baseColor(Rgb.WHITE).build(), color, 1, 0, 0);
        }
        if (!multiplies && top.coverage() > 0 && top.coverage() < 1) {
            archive.warnUnsupported("translucent colours over a texture");
        }
        return multiplies
                ? new CornerProperty(
                        under.material(), CornerProperty.product(under.color(), top.albedo()), 1, under.u(), under.v())
                : top.coverage() < 1 ? under : top;
    }

    private boolean isOpaque(Bitmap bitmap) {
        return opaque.computeIfAbsent(bitmap, added -> ScalarMap.texels(bitmap).allMatch(texel -> texel >> 24 == -1));
    }

    static Rgb mix(Rgb first, Rgb second, float share) {
        return new Rgb(
                first.red() * (1 - share) + second.red() * share,
                first.green() * (1 - share) + second.green() * share,
                first.blue() * (1 - share) + second.blue() * share);
    }
}
