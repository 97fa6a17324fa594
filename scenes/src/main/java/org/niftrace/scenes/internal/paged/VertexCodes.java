package org.niftrace.scenes.internal.paged;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.scene.PageTree;

/**
 * Turns a vertex into whole numbers, one for each channel, and back. The channels are the position's three, then those of the
 * normal, the texture coordinates and the colour that the mesh has, and last the material slot if it has several. Equal values
 * get equal codes everywhere, so that pages meet without cracks.
 *
 * @param step the spacing of the lattice of positions, a power of two
 */
public record VertexCodes(PageTree.Attributes attributes, float step) {
    /** An eighth of a texel of the largest texture. */
    private static final float COORDINATE_STEP = 0x1p-18f;

    /** From this many steps on, floats are no finer than the lattice, and are kept as they are. */
    private static final int LATTICE_END = 1 << 24;

    private static final int NORMAL_BITS = 11;

    /** The code of 0 on an axis of the octahedral map, and half that of 1. */
    private static final int NORMAL_ZERO = (1 << (NORMAL_BITS - 1)) - 1;

    /** On both axes, it stands for the face's normal. */
    private static final int NO_NORMAL = 2 * NORMAL_ZERO + 1;

    private static final int COLOR_CHANNELS = 4;
    private static final int MAX_LEVEL = 255;

    public int normalChannel() {
        return 3;
    }

    public int coordinateChannel() {
        return normalChannel() + (attributes.normals() ? 2 : 0);
    }

    public int colorChannel() {
        return coordinateChannel() + (attributes.coordinates() ? 2 : 0);
    }

    public int slotChannel() {
        return colorChannel() + (attributes.colors() ? COLOR_CHANNELS : 0);
    }

    public int channels() {
        return slotChannel() + (attributes.materials() > 1 ? 1 : 0);
    }

    /** The bits that any code of a channel fits in. */
    int bitsOf(int channel) {
        if (channel >= slotChannel()) {
            return Short.SIZE - 1;
        }
        if (channel >= colorChannel()) {
            return Byte.SIZE;
        }
        return channel >= normalChannel() && channel < coordinateChannel() ? NORMAL_BITS : Integer.SIZE;
    }

    public int ofPosition(float coordinate) {
        return onLattice(coordinate, step);
    }

    public float position(int code) {
        return offLattice(code, step);
    }

    /** By the octahedral map of Meyer et al. 2010, "On Floating-Point Normal Vectors". The length does not matter. */
    public void putNormal(float[] normal, int[] codes) {
        double length = Math.abs((double) normal[0]) + Math.abs(normal[1]) + Math.abs(normal[2]);
        for (int axis = 0; axis < 2; axis++) {
            double folded = normal[2] >= 0
                    ? normal[axis] / length
                    : Math.copySign(1 - Math.abs(normal[1 - axis]) / length, normal[axis]);
            codes[normalChannel() + axis] =
                    length > 0 ? NORMAL_ZERO + (int) Math.rint(folded * NORMAL_ZERO) : NO_NORMAL;
        }
    }

    static void normal(int first, int second, float[] normals, int start) {
        float x = first - NORMAL_ZERO;
        float y = second - NORMAL_ZERO;
        float z = NORMAL_ZERO - Math.abs(x) - Math.abs(y);
        float fold = Math.max(-z, 0);
        x -= Math.copySign(fold, x);
        y -= Math.copySign(fold, y);
        float scale = first >= NO_NORMAL ? 0 : 1 / Scalars.sqrt(x * x + y * y + z * z);
        normals[start] = scale * x;
        normals[start + 1] = scale * y;
        normals[start + 2] = scale * z;
    }

    public void putCoordinates(float[] coordinates, int[] codes) {
        for (int axis = 0; axis < 2; axis++) {
            codes[coordinateChannel() + axis] = onLattice(coordinates[axis], COORDINATE_STEP);
        }
    }

    static float coordinate(int code) {
        return offLattice(code, COORDINATE_STEP);
    }

    /** Takes linear values. Red, green and blue become sRGB levels, as scans have them. */
    public void putColor(float[] color, int[] codes) {
        for (int channel = 0; channel < COLOR_CHANNELS; channel++) {
            float linear = Scalars.clamp(color[channel], 0, 1);
            codes[colorChannel() + channel] = channel < 3 ? Srgb.encodeByte(linear) : Math.round(MAX_LEVEL * linear);
        }
    }

    static float color(int code, int channel) {
        return channel < 3 ? Srgb.decodeByte(code & MAX_LEVEL) : (code & MAX_LEVEL) / (float) MAX_LEVEL;
    }

    /** The codes grow with the values, and no float overflows them. */
    private static int onLattice(float value, float step) {
        float end = LATTICE_END * step;
        float size = Math.abs(value);
        int code = size < end
                ? (int) Math.rint(size / step)
                : LATTICE_END + Float.floatToRawIntBits(size) - Float.floatToRawIntBits(end);
        return value < 0 ? -code : code;
    }

    private static float offLattice(int code, float step) {
        int size = Math.abs(code);
        return size <= LATTICE_END
                ? code * step
                : Integer.signum(code)
                        * Float.intBitsToFloat(size - LATTICE_END + Float.floatToRawIntBits(LATTICE_END * step));
    }
}
