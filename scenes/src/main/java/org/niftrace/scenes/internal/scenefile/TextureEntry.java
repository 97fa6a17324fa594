package org.niftrace.scenes.internal.scenefile;

import java.nio.file.Path;
import java.util.function.Function;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** One of a material's textures, before its image is looked for. */
record TextureEntry(JsonValue file, Function<Bitmap, Texture> withBitmap) {
    static TextureEntry read(JsonValue value) {
        if (!value.isObject()) {
            return new TextureEntry(value.requireString(), Texture::of);
        }
        JsonObject keys = SceneKeys.TEXTURE.of(value);
        Texture.Wrap both = wrap(keys, "wrap", Texture.Wrap.REPEAT);
        JsonValue file = keys.required("file").requireString();
        Texture.Wrap wrapU = wrap(keys, "wrapU", both);
        Texture.Wrap wrapV = wrap(keys, "wrapV", both);
        boolean smooth = keys.optional("smooth").map(JsonValue::asBoolean).orElse(true);
        int set =
                keys.optional("coordinateSet").map(TextureEntry::coordinateSet).orElse(0);
        Texture.Transform transform = keys.optional("transform")
                .map(given -> given.checked(() -> transform(given)))
                .orElse(Texture.Transform.IDENTITY);
        return new TextureEntry(file, bitmap -> new Texture(bitmap, wrapU, wrapV, smooth, set, transform));
    }

    Texture load(Function<Path, Bitmap> bitmaps) {
        return withBitmap.apply(bitmaps.apply(file.asFile()));
    }

    private static Texture.Wrap wrap(JsonObject keys, String key, Texture.Wrap otherwise) {
        return keys.optional(key)
                .map(value -> value.asConstant(Texture.Wrap.class, "wrap"))
                .orElse(otherwise);
    }

    private static int coordinateSet(JsonValue value) {
        double set = value.asDouble();
        if (set != 0 && set != 1) {
            throw value.error("the coordinate set must be 0 or 1");
        }
        return (int) set;
    }

    private static Texture.Transform transform(JsonValue value) {
        if (!value.isObject()) {
            double[] rows = value.asNumbers(6);
            return new Texture.Transform(
                    (float) rows[0], (float) rows[1], (float) rows[2], (float) rows[3], (float) rows[4], (float)
                            rows[5]);
        }
        JsonObject keys = SceneKeys.TEXTURE_TRANSFORM.of(value);
        double[] offset = keys.optional("offset").map(pair -> pair.asNumbers(2)).orElse(new double[] {0, 0});
        double[] scale = keys.optional("scale").map(pair -> pair.asNumbers(2)).orElse(new double[] {1, 1});
        double radians =
                Math.toRadians(keys.optional("rotate").map(JsonValue::asDouble).orElse(0.0));
        return Texture.Transform.of(
                (float) offset[0], (float) offset[1], (float) radians, (float) scale[0], (float) scale[1]);
    }
}
