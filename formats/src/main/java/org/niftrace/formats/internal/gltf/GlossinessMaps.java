package org.niftrace.formats.internal.gltf;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;

/**
 * Translates a specularGlossinessTexture. The material becomes a dielectric whose F0 is the specular colour, which is that model's own formula, so
 * no texel has to be judged metal or not.
 */
final class GlossinessMaps {
    /** That of the default index of refraction. */
    private static final float DIELECTRIC_F0 = 0.04f;

    private static final int MAX_LEVEL = 255;
    private static final int OPAQUE_BLACK = 0xff000000;

    private record Source(Bitmap bitmap, float glossiness) {}

    private final Map<Source, Bitmap> roughnessMaps = new HashMap<>();

    /** Takes the extension's table, and the texture that it names. */
    void apply(Entry table, Texture texture, Material.Builder material) {
        Bitmap roughness = roughnessMaps.computeIfAbsent(
                new Source(texture.bitmap(), table.fraction("glossinessFactor", 1)), GlossinessMaps::roughness);
        material.specularColor(Materials.reflectance(table.color("specularFactor", Rgb.WHITE))
                        .times(1 / DIELECTRIC_F0))
                .specularColorTexture(texture)
                .roughness(1)
                .metallicRoughnessTexture(new Texture(
                        roughness,
                        texture.wrapU(),
                        texture.wrapV(),
                        texture.smooth(),
                        texture.coordinateSet(),
                        texture.transform()));
    }

    /** Turns the glossiness in alpha into a roughness in green. */
    private static Bitmap roughness(Source source) {
        Bitmap bitmap = source.bitmap();
        int[] texels = new int[bitmap.width() * bitmap.height()];
        Arrays.setAll(texels, index -> {
            int glossiness = bitmap.get(index % bitmap.width(), index / bitmap.width()) >>> (3 * Byte.SIZE);
            return OPAQUE_BLACK | ((MAX_LEVEL - Math.round(source.glossiness() * glossiness)) << Byte.SIZE);
        });
        return Bitmap.of(bitmap.width(), bitmap.height(), texels);
    }
}
