package org.niftrace.formats.internal.gltf;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/** The textures of some materials, with their samplers and transforms. */
final class MaterialTextures {
    // OpenGL's codes.
    private static final int NEAREST = 9728;
    private static final int CLAMP_TO_EDGE = 33071;
    private static final int MIRRORED_REPEAT = 33648;

    private final Document document;
    private final Map<Entry, Bitmap> bitmaps;

    /** Decodes the images that the materials use, and no others. */
    MaterialTextures(Document document, Buffers buffers, List<Entry> materials) {
        this.document = document;
        List<Entry> images = materials.stream()
                .flatMap(material -> Stream.of(TextureRole.values()).flatMap(role -> role.in(material).stream()))
                .flatMap(reference -> imageOf(reference).stream())
                .distinct()
                .toList();
        bitmaps = Images.decode(document, buffers, images);
    }

    @Nullable
    Texture get(Entry material, TextureRole role) {
        return role.in(material)
                .flatMap(reference -> imageOf(reference).map(bitmaps::get).map(bitmap -> texture(reference, bitmap)))
                .orElse(null);
    }

    private Optional<Entry> imageOf(Entry reference) {
        return document.find("images", document.get("textures", reference.required("index")), "source");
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
