package org.niftrace.formats.internal.obj;

import java.util.Arrays;
import org.niftrace.formats.internal.geometry.VertexColors;

/** Takes the geometry of an OBJ file as it is read. Indices count from 0, or are {@link ObjList#NONE}. */
interface ObjSink {
    /** The smoothing group of faces that are shaded flat. */
    int FLAT = 0;

    void addPosition(double x, double y, double z);

    /** Colours the last position, with the file's own numbers. */
    void setColor(double red, double green, double blue);

    /** Here v runs downwards. */
    void addCoordinates(double u, double v);

    void addNormal(double x, double y, double z);

    void addCorner(int position, int coordinate, int normal);

    void endFace(int materialSlot, int smoothingGroup);

    /** Makes a file's colours linear, in place. One with an alpha of 0 belongs to a vertex without any, and becomes white. */
    static void decodeColors(float[] colors, boolean areByteLevels) {
        VertexColors.decodeSrgb(colors, areByteLevels ? VertexColors.BYTE_SCALE : 1);
        for (int start = 0; start < colors.length; start += VertexColors.CHANNELS) {
            if (colors[start + VertexColors.ALPHA] == 0) {
                Arrays.fill(colors, start, start + VertexColors.CHANNELS, 1);
            }
        }
    }
}
