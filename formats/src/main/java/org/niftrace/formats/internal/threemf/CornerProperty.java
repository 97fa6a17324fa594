package org.niftrace.formats.internal.threemf;

import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;

/**
 * What a 3MF file gives one corner of a triangle.
 *
 * @param material that of the whole triangle, if this is its first corner
 * @param color multiplies the material's, and is interpolated over the triangle
 * @param coverage how much of the layers under it the colour hides, from 0 to 1
 */
record CornerProperty(Material material, Rgb color, float coverage, float u, float v) {
    static CornerProperty of(Material material) {
        return new CornerProperty(material, Rgb.WHITE, 1, 0, 0);
    }

    /** The albedo, apart from any texture. */
    Rgb albedo() {
        return product(material.baseColor(), color);
    }

    static Rgb product(Rgb first, Rgb second) {
        return new Rgb(first.red() * second.red(), first.green() * second.green(), first.blue() * second.blue());
    }
}
