package org.niftrace.core.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;

class MipsTest {
    @ParameterizedTest
    @CsvSource({"64, 64, true", "64, 64, false", "45, 18, true", "1, 7, false"})
    void theLastLevelIsTheMeanInLinearLight(int width, int height, boolean srgb) {
        int[] texels = new Random(1).ints((long) width * height).toArray();
        Bitmap bitmap = Bitmap.of(width, height, texels);
        List<Bitmap> mips = Mips.of(bitmap, srgb);
        Bitmap last = mips.get(mips.size() - 1);

        assertThat(last.width() * last.height()).isEqualTo(1);
        assertThat(Mips.of(bitmap, srgb).get(0)).isSameAs(mips.get(0));
        for (int channel = 0; channel < 4; channel++) {
            float[] linear = Textures.levels(srgb && channel < 3);
            int shift = 8 * channel;
            double mean = IntStream.of(texels)
                    .mapToDouble(texel -> linear[(texel >>> shift) & 0xFF])
                    .average()
                    .orElseThrow();
            assertThat((double) linear[(last.get(0, 0) >>> shift) & 0xFF]).isCloseTo(mean, within(0.005));
        }
    }

    /** The squares of the checker are 4 texels wide, and a texel is 1/256 along X. */
    @ParameterizedTest(name = "{0} texels in the footprint, stretched {1} times")
    @CsvSource({"0, 1, 1", "3, 1, 1", "17, 1, 0.5", "4000, 1, 0.5", "17, 30, 1"})
    void aWideFootprintAveragesColourButNotAlphaOrEmission(float texels, float stretch, float expected) {
        int[] checker = IntStream.range(0, 256 * 256)
                .map(index -> (index / 4 + index / 1024) % 2 == 0 ? -1 : 0)
                .toArray();
        Texture texture = Texture.of(Bitmap.of(256, 256, checker));
        Material material = Material.builder()
                .baseColor(Rgb.WHITE)
                .baseColorTexture(texture)
                .emission(Rgb.WHITE)
                .emissionTexture(texture)
                .build();
        Mesh mesh = Mesh.builder(new float[] {0, 0, 0, 1, 0, 0, 0, stretch, 0}, new int[] {0, 1, 2})
                .textureCoordinates(0, new float[] {0, 0, 1, 0, 0, 1})
                .build();
        ShadedMesh shadedMesh = ShadedMesh.of(SceneObject.of("card", mesh, material));
        SurfacePoint point = new SurfacePoint().moveTo(mesh, 0, 2 / 256f, 2 / 256f);
        MaterialPoint values = new MaterialPoint(point);
        values.setFootprint(point.firstEdge, point.secondEdge, texels / 256);

        assertThat(values.baseColor(shadedMesh, material, new Vector3f()).x).isCloseTo(expected, within(0.005f));
        assertThat(values.emission(mesh, material, new Vector3f()).x).isEqualTo(1);
        assertThat(values.opacity(
                        shadedMesh,
                        material.toBuilder().alphaMode(Material.AlphaMode.BLEND).build()))
                .isEqualTo(1);
    }
}
