package org.niftrace.formats.internal.assimp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AITexture;
import org.lwjgl.assimp.Assimp;

/** Writes glTF textures. An embedded image is copied still encoded, and an external one is only named. */
final class TextureTranslator {
    /** OpenGL's codes for Assimp's modes: repeat, clamp, mirror and decal. */
    private static final List<Integer> WRAP_CODES = List.of(10497, 33071, 33648, 33071);

    /** Offset in u and v, scale in u and v, and rotation. */
    private static final List<Float> NO_TRANSFORM = List.of(0f, 0f, 1f, 1f, 0f);

    private final List<AITexture> embedded;
    private final GlbBuilder result;
    private final Map<String, Integer> images = new HashMap<>();

    TextureTranslator(AIScene scene, GlbBuilder result) {
        embedded = Natives.list(scene.mTextures(), AITexture::create);
        this.result = result;
    }

    /** What a glTF material holds for a texture that the source has. */
    Map<String, Object> reference(MaterialProperties source, int type) {
        int image =
                images.computeIfAbsent(source.texture(type).orElseThrow(), name -> result.add("images", image(name)));
        int sampler = result.add(
                "samplers",
                Map.of(
                        "wrapS",
                        wrapCode(source, Assimp._AI_MATKEY_MAPPINGMODE_U_BASE, type),
                        "wrapT",
                        wrapCode(source, Assimp._AI_MATKEY_MAPPINGMODE_V_BASE, type)));
        List<Float> transform = source.numbers(Assimp._AI_MATKEY_UVTRANSFORM_BASE, type, NO_TRANSFORM.size())
                .orElse(NO_TRANSFORM);
        if (transform.get(4) != 0) {
            result.addUnsupported("rotated textures");
        }
        // The offset in v is measured from the other edge once v runs downwards.
        List<Float> offset = List.of(transform.get(0), 1 - transform.get(3) - transform.get(1));
        return Map.of(
                "index", result.add("textures", Map.of("source", image, "sampler", sampler)),
                "texCoord", setting(source, Assimp._AI_MATKEY_UVWSRC_BASE, type),
                "extensions",
                        Map.of("KHR_texture_transform", Map.of("offset", offset, "scale", transform.subList(2, 4))));
    }

    /** A material names an embedded image by a star and its index, or by the name of the file that it came from. */
    private Map<String, Object> image(String name) {
        List<IntPredicate> matches = List.of(
                index -> name.equals("*" + index)
                        || name.equals(Natives.text(embedded.get(index).mFilename())),
                index -> lastPart(name)
                        .equals(lastPart(Natives.text(embedded.get(index).mFilename()))));
        return matches.stream()
                .flatMap(match ->
                        IntStream.range(0, embedded.size()).filter(match).mapToObj(embedded::get))
                .filter(texture -> texture.mHeight() == 0)
                .findFirst()
                .<Map<String, Object>>map(
                        texture -> Map.of("bufferView", result.addView(Natives.bytes(texture.pcDataCompressed()), 0)))
                .orElse(Map.of("uri", name));
    }

    private static int wrapCode(MaterialProperties source, String key, int type) {
        return WRAP_CODES.get(setting(source, key, type) % WRAP_CODES.size());
    }

    private static String lastPart(String path) {
        return path.replaceFirst(".*[/\\\\]", "");
    }

    private static int setting(MaterialProperties source, String key, int type) {
        return source.numbers(key, type, 1)
                .map(numbers -> Math.max(0, numbers.get(0).intValue()))
                .orElse(0);
    }
}
