package org.niftrace.formats.internal.gltf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.image.TwoChannelNormals;

/** The textures of some materials, with their samplers and transforms. */
final class MaterialTextures {
    // OpenGL's codes.
    private static final int NEAREST = 9728;
    private static final int CLAMP_TO_EDGE = 33071;
    private static final int MIRRORED_REPEAT = 33648;

    private final Document document;
    private final Images images;
    private final Map<Bitmap, Bitmap> normalMaps = new HashMap<>();

    /** Decodes the images that the materials use, and no others. */
    MaterialTextures(Document document, Buffers buffers, List<Entry> materials) {
        this.document = document;
        images = new Images(document, buffers);
        decodeFirstUsable(materials.stream()
                .flatMap(material -> Stream.of(TextureRole.values()).flatMap(role -> role.in(material).stream()))
                .map(this::imagesOf)
                .toList());
    }

    @Nullable
    Texture get(Entry material, TextureRole role) {
        Entry reference = role.in(material).orElse(null);
        if (reference == null) {
            return null;
        }
        for (Entry image : imagesOf(reference)) {
            Bitmap bitmap = images.bitmap(image).orElse(null);
            if (bitmap != null) {
                if (role.isColor() && images.isMarkedLinear(image)) {
                    document.warn(images.nameOf(image)
                            + " is marked as linear, but was read as sRGB, which glTF asks of colours");
                }
                return texture(
                        reference,
                        role.isNormal() ? normalMaps.computeIfAbsent(bitmap, TwoChannelNormals::completed) : bitmap);
            }
        }
        return null;
    }

    /** Decodes the first image of each list, and the next wherever that fails. */
    private void decodeFirstUsable(List<List<Entry>> choices) {
        Set<Entry> replaceable = choices.stream()
                .filter(choice -> choice.size() > 1)
                .map(choice -> choice.get(0))
                .collect(Collectors.toSet());
        images.decode(
                choices.stream().flatMap(choice -> choice.stream().limit(1)).toList(), replaceable::contains);
        List<List<Entry>> fallbacks = choices.stream()
                .filter(choice ->
                        choice.size() > 1 && images.bitmap(choice.get(0)).isEmpty())
                .map(choice -> choice.subList(1, choice.size()))
                .toList();
        if (!fallbacks.isEmpty()) {
            decodeFirstUsable(fallbacks);
        }
    }

    /** The images that a texture offers, from the preferred one to its last fallback. */
    private List<Entry> imagesOf(Entry reference) {
        Entry texture = document.get("textures", reference.required("index"));
        return Stream.of(texture.extension(Extensions.WEBP), texture.extension(Extensions.BASIS), Optional.of(texture))
                .flatMap(owner -> owner.flatMap(found -> document.find("images", found, "source")).stream())
                .toList();
    }

    private Texture texture(Entry reference, Bitmap bitmap) {
        Optional<Entry> sampler =
                document.find("samplers", document.get("textures", reference.required("index")), "sampler");
        Optional<Entry> transform = reference.extension(Extensions.TEXTURE_TRANSFORM);
        int set = transform
                .filter(found -> found.has("texCoord"))
                .orElse(reference)
                .nonNegativeInt("texCoord", 0);
        if (set >= Mesh.COORDINATE_SETS) {
            document.warnUnsupported("more than two sets of texture coordinates");
        }
        return new Texture(
                bitmap,
                wrap(setting(sampler, "wrapS")),
                wrap(setting(sampler, "wrapT")),
                setting(sampler, "magFilter") != NEAREST,
                set < Mesh.COORDINATE_SETS ? set : 0,
                transform.map(MaterialTextures::transform).orElse(Texture.Transform.IDENTITY));
    }

    private static int setting(Optional<Entry> sampler, String key) {
        return sampler.map(found -> found.nonNegativeInt(key, 0)).orElse(0);
    }

    private static Texture.Wrap wrap(int code) {
        return switch (code) {
            case CLAMP_TO_EDGE -> Texture.Wrap.CLAMP;
            case MIRRORED_REPEAT -> Texture.Wrap.MIRROR;
            default -> Texture.Wrap.REPEAT;
        };
    }

    private static Texture.Transform transform(Entry entry) {
        double[] offset = entry.numbers("offset", 0, 0);
        double[] scale = entry.numbers("scale", 1, 1);
        return Texture.Transform.of(
                (float) offset[0], (float) offset[1], entry.number("rotation", 0), (float) scale[0], (float) scale[1]);
    }
}
