package org.niftrace.formats.internal.ply;

import org.niftrace.formats.internal.geometry.VertexColors;

/**
 * The colour properties of vertices or of faces, as indices into their element's properties. One that is absent is -1.
 */
record PlyColors(PlyElement element, int red, int green, int blue, int alpha) {
    private static final float SHORT_SCALE = 0xFFFF;

    static PlyColors of(PlyElement element) {
        return new PlyColors(
                element,
                element.indexOf(false, "red", "r", "diffuse_red"),
                element.indexOf(false, "green", "g", "diffuse_green"),
                element.indexOf(false, "blue", "b", "diffuse_blue"),
                element.indexOf(false, "alpha", "a", "diffuse_alpha"));
    }

    boolean exist() {
        return red >= 0 && green >= 0 && blue >= 0;
    }

    /** Makes the file's values linear, in place. Integers are sRGB levels, and decimals from 0 to 1 are linear. */
    void decode(float[] colors) {
        decode(colors, !typeOf(red).isInteger() && VertexColors.areByteLevels(colors));
    }

    /** For some of the file's values, given whether any of all shows that decimals run to 255. */
    void decode(float[] colors, boolean areByteLevels) {
        PlyType type = typeOf(red);
        float scale = !type.isInteger() && areByteLevels ? VertexColors.BYTE_SCALE : scaleOf(type);
        if (scale > 1) {
            VertexColors.decodeSrgb(colors, scale);
        }
        for (int index = VertexColors.ALPHA; index < colors.length; index += VertexColors.CHANNELS) {
            colors[index] = alpha < 0 ? 1 : colors[index] / scaleOf(typeOf(alpha));
        }
    }

    private PlyType typeOf(int property) {
        return element.properties().get(property).type();
    }

    private static float scaleOf(PlyType type) {
        return type == PlyType.UINT16 ? SHORT_SCALE : type.isInteger() ? VertexColors.BYTE_SCALE : 1;
    }
}
