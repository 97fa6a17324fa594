package org.niftrace.core.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.joml.Vector4f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;

class DeepTexelsTest {
    private static final Bitmap BRIGHT_THEN_BLACK = Bitmap.ofFloats(2, 1, new float[] {8, 0.5f, 1e-6f, 1, 0, 0, 0, 0});

    @Test
    void floatsAreLinearAndOnlyEmissionPassesOne() {
        Texture texture = Texture.of(BRIGHT_THEN_BLACK);

        assertThat(Textures.emission(texture, 0.5, 0.5, new Vector4f())).isEqualTo(new Vector4f(4, 0.25f, 5e-7f, 0.5f));
        assertThat(Textures.lookUp(texture, texture.bitmap(), 0.5, 0.5, true, new Vector4f()))
                .isEqualTo(new Vector4f(0.5f, 0.25f, 5e-7f, 0.5f));
        assertThat(Mips.of(BRIGHT_THEN_BLACK, true).get(0).channel(0, 0, 0)).isEqualTo(0.5f);
    }

    @Test
    void sixteenBitsAreColourOrData() {
        Texture texture = Texture.of(Bitmap.ofShorts(1, 1, new short[] {20_001, 0, 0, 20_001}));
        float stored = 20_001 / 65_535f;

        assertThat(Textures.lookUp(texture, texture.bitmap(), 0.5, 0.5, false, new Vector4f()))
                .isEqualTo(new Vector4f(stored, 0, 0, stored));
        assertThat(Textures.lookUp(texture, texture.bitmap(), 0.5, 0.5, true, new Vector4f()))
                .isEqualTo(new Vector4f(Srgb.decode(stored), 0, 0, stored));
    }

    @ParameterizedTest
    @CsvSource({"32, 32, true", "45, 18, true", "1, 7, false"})
    void theLastMipIsTheMeanToSixteenBits(int width, int height, boolean srgb) {
        Random random = new Random(1);
        short[] levels = new short[Bitmap.CHANNELS * width * height];
        double sum = 0;
        for (int index = 0; index < levels.length; index += Bitmap.CHANNELS) {
            levels[index] = (short) random.nextInt();
            float stored = Short.toUnsignedInt(levels[index]) / 65_535f;
            sum += srgb ? Srgb.decode(stored) : stored;
        }

        List<Bitmap> mips = Mips.of(Bitmap.ofShorts(width, height, levels), srgb);

        assertThat((double) DeepTexels.linear(mips.get(mips.size() - 1), 0, 0, 0, srgb))
                .isCloseTo(sum / (width * height), within(5e-5));
    }

    @Test
    void lightsAreWeighedByTheirFullValue() {
        Mesh mesh = Mesh.builder(new float[] {0, 0, 0, 1, 0, 0, 0, 1, 0}, new int[] {0, 1, 2})
                .build();
        Material material = Material.builder()
                .emission(Rgb.WHITE)
                .emissionTexture(Texture.of(Bitmap.ofFloats(1, 1, new float[] {100, 20, 3, 1})))
                .build();

        assertThat(new EmissionEstimator().of(ShadedMesh.of(SceneObject.of("lamp", mesh, material)), 0))
                .isCloseTo(123, within(1e-3f));
    }
}
