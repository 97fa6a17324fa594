package org.niftrace.formats.internal.obj;

import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Texture;

/**
 * A texture statement of an MTL file.
 *
 * @param strength the option {@code -bm}, which scales a normal map's tilt
 */
record MtlMap(String name, Texture.Wrap wrap, Texture.Transform transform, float strength) {
    Texture over(Bitmap bitmap) {
        return Texture.of(bitmap).withWrap(wrap, wrap).withTransform(transform);
    }
}
