package org.niftrace.formats.internal.image.dwa;

import java.util.Arrays;

/** The part of the picture that one chunk fills. */
record Target(float[] pixels, int pictureWidth, int[] colorChannels, Area area) {
    boolean wants(int channel) {
        return Arrays.stream(colorChannels).anyMatch(wanted -> wanted == channel);
    }

    /** Sets each colour that this channel of the file supplies, at a place counted from the chunk's corner. */
    void set(int channel, int x, int y, float value) {
        int pixel = (area.top() + y) * pictureWidth + area.left() + x;
        for (int color = 0; color < colorChannels.length; color++) {
            if (colorChannels[color] == channel) {
                pixels[pixel * colorChannels.length + color] = value;
            }
        }
    }
}
