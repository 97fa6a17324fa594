package org.niftrace.formats.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;

class TexturePackerTest {
    private static final int SIDE = 64;

    private final List<String> unsupported = new ArrayList<>();
    private final TexturePacker packer = new TexturePacker(unsupported::add);

    /** Both maps are waves along u, so what the packed texture must hold at any u is known. */
    @ParameterizedTest
    @CsvSource({
        "1, 0, 2, 0, REPEAT",
        "2, .25, 3, .1, REPEAT",
        "1, 0, -1.37, .3, REPEAT",
        "3, 0, 1, 0, CLAMP",
        "1, 0, 1.5, 0, MIRROR"
    })
    void eachMapKeepsItsPlacement(float colorScale, float colorOffset, float scale, float offset, Texture.Wrap wrap) {
        Material colored = Material.builder()
                .baseColorTexture(wave(colorScale, colorOffset))
                .build();
        ScalarMap mask = ScalarMap.opacity(wave(scale, offset).withWrap(wrap, wrap), null);

        Material material = packer.withOpacity(colored, mask, () -> new UvBounds(-2, 0, 3, 1));

        Texture packed = material.baseColorTexture();
        for (double u = -2; u <= 3; u += .013) {
            int column = (int) Math.floor(
                    (packed.transform().uFromU() * u + packed.transform().uOffset())
                            * packed.bitmap().width());
            int texel = packed.bitmap()
                    .get(
                            packed.wrapU() == Texture.Wrap.REPEAT
                                    ? Math.floorMod(column, packed.bitmap().width())
                                    : column,
                            0);
            double inMask = scale * u + offset;
            assertThat(texel & 0xFF).isCloseTo(level(colorScale * u + colorOffset), within(8));
            assertThat(texel >>> 24)
                    .isCloseTo(
                            level(wrap == Texture.Wrap.CLAMP ? Math.max(0, Math.min(inMask, 1)) : inMask), within(8));
        }
        assertThat(material.alphaMode()).isEqualTo(Material.AlphaMode.BLEND);
        assertThat(unsupported).isEmpty();
    }

    @Test
    void saysWhenItLosesDetail() {
        Material colored = Material.builder().baseColorTexture(wave(1, 0)).build();

        packer.withOpacity(colored, ScalarMap.opacity(wave(1234.5f, 0), null), () -> new UvBounds(0, 0, 1, 1));

        assertThat(unsupported).singleElement().asString().contains("detail");
    }

    private static Texture wave(float scale, float offset) {
        int[] texels = new int[SIDE];
        Arrays.setAll(texels, texel -> 0xFF000000 | 0x010101 * level((texel + .5) / SIDE));
        return Texture.of(Bitmap.of(SIDE, 1, texels)).withTransform(new Texture.Transform(scale, 0, offset, 0, 1, 0));
    }

    private static int level(double position) {
        return (int) Math.round(127.5 + 127 * Math.cos(2 * Math.PI * position));
    }
}
