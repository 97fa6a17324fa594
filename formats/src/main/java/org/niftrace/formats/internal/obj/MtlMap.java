package org.niftrace.formats.internal.obj;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.ScalarMap;

/**
 * A texture statement of an MTL file.
 *
 * @param strength the option {@code -bm}, which scales a normal map's tilt
 * @param channel the option {@code -imfchan}, which tells where a map of one number has it
 */
record MtlMap(
        String name,
        Texture.Wrap wrap,
        Texture.Transform transform,
        float strength,
        ScalarMap.@Nullable Channel channel) {
    Texture over(Bitmap bitmap) {
        return Texture.of(bitmap).withWrap(wrap, wrap).withTransform(transform);
    }
}
