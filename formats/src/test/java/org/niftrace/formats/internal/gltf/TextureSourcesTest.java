package org.niftrace.formats.internal.gltf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Material;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.formats.internal.image.Ktx2File;

class TextureSourcesTest {
    private static final String COLOR = "'emissiveFactor': [1, 1, 1], 'emissiveTexture': {'index': 0}";

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @Test
    void webpComesBeforeItsFallback() throws IOException {
        byte[] webp =
                Files.readAllBytes(SharedData.projectRoot().resolve("formats/src/test/resources/webp/plain.webp"));

        assertThat(read(Extensions.WEBP, webp, COLOR).emissionTexture().bitmap().width())
                .isEqualTo(512);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void theFallbackReplacesAnUnreadableImage() throws IOException {
        assertThat(read(Extensions.BASIS, new byte[9], COLOR)
                        .emissionTexture()
                        .bitmap()
                        .width())
                .isEqualTo(1);
        assertThat(listener.warnings).singleElement().asString().endsWith("its fallback is used");
    }

    @Test
    void saysWhenAColourIsMarkedAsLinear() throws IOException {
        read(Extensions.BASIS, Ktx2File.of(4, 4, (x, y) -> -1).linear().encode(true), COLOR);

        assertThat(listener.warnings).singleElement().asString().contains("images[1] is marked as linear");
    }

    /** X and Y are in red and green, in gray and alpha, or already with their Z. */
    @ParameterizedTest
    @ValueSource(ints = {0xFF0080CC, 0x80CCCCCC, 0xFFE580CC})
    void aNormalMapGetsItsZ(int texel) throws IOException {
        byte[] ktx2 = Ktx2File.of(4, 4, (x, y) -> texel).linear().encode(true);

        Material material = read(Extensions.BASIS, ktx2, "'normalTexture': {'index': 0}");

        assertThat(material.normalTexture().bitmap().get(0, 0)).isEqualTo(0xFFE580CC);
        assertThat(listener.warnings).isEmpty();
    }

    private Material read(String extension, byte[] image, String material) throws IOException {
        Bitmap.of(1, 1, new int[] {-1}).savePng(folder.resolve("fallback.png"));
        Files.write(folder.resolve("image"), image);
        return new GltfFile()
                .primitive("'attributes': {'POSITION': 0}, 'material': 0")
                .with("extensionsUsed", "['" + extension + "']")
                .with("materials", "[{" + material + "}]")
                .with("textures", "[{'source': 0, 'extensions': {'" + extension + "': {'source': 1}}}]")
                .with("images", "[{'uri': 'fallback.png'}, {'uri': 'image'}]")
                .read(folder, listener)
                .materials()
                .get(0);
    }
}
