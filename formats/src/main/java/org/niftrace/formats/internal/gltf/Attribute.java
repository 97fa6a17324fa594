package org.niftrace.formats.internal.gltf;

/** The vertex attributes that a mesh keeps, by their names in glTF. */
enum Attribute {
    POSITION(3, 3, 0),
    NORMAL(3, 3, 0),
    TANGENT(4, 4, 0),
    TEXCOORD_0(2, 2, 0),
    TEXCOORD_1(2, 2, 0),
    COLOR_0(4, 3, 1);

    /** The numbers that a mesh keeps for each vertex. */
    final int width;

    /** The numbers that a file must give. */
    final int leastWidth;

    /** Stands for a number that the file does not give. A zero normal means flat shading. */
    final float fallback;

    Attribute(int width, int leastWidth, float fallback) {
        this.width = width;
        this.leastWidth = leastWidth;
        this.fallback = fallback;
    }
}
