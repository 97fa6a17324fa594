package org.niftrace.core.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.joml.Vector4f;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Texture;

class TexturesTest {
    private static final Bitmap BLACK_THEN_WHITE = Bitmap.of(2, 1, new int[] {0xFF000000, 0xFFFFFFFF});

    @ParameterizedTest
    @CsvSource({
        "REPEAT, 0.25, 0",
        "REPEAT, 0.5, 0.5",
        "REPEAT, 1, 0.5",
        "REPEAT, -0.25, 1",
        "CLAMP, -3, 0",
        "CLAMP, 1, 1",
        "MIRROR, 1.25, 1",
        "MIRROR, -0.25, 0",
        "MIRROR, 1.75, 0"
    })
    void blendsInLinearLightAndWraps(Texture.Wrap wrap, float u, float expected) {
        Texture texture = Texture.of(BLACK_THEN_WHITE).withWrap(wrap, wrap);
        Vector4f color = Textures.lookUp(texture, BLACK_THEN_WHITE, u, 0.5f, true, new Vector4f());
        assertThat(color.x).isCloseTo(expected, within(1e-6f));
        assertThat(color.w).isCloseTo(1, within(1e-6f));
    }
}
