package org.niftrace.formats.internal.gltf;

/** The vertex attributes that a mesh keeps, by their names in glTF. */
enum Attribute {
    POSITION(3, 3, 0),
    NORMAL(3, 3, 0),
    TANGENT(4, 4, 0),
    TEXCOORD_0(2, 2, 0),
    TEXCOORD_1(2, 2, 0),
    COLOR_0(4, 3, 1);

    /** The components that a mesh stores for each vertex. */
    final int width;

    /** The components that a file must give. */
    final int minWidth;

    /** The value of a component that the file does not give. A zero normal means flat shading. */
    final float fallback;

    Attribute(int width, int minWidth, float fallback) {
        this.width = width;
        this.minWidth = minWidth;
        this.fallback = fallback;
    }
}
