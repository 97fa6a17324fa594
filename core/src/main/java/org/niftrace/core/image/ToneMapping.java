package org.niftrace.core.image;

import org.joml.Vector3d;
import org.niftrace.core.internal.Checks;

/**
 * Turns radiance into what a display can show.
 *
 * @param exposure in stops: each doubles the light before the curve
 * @param automatic whether a rendering's automatic exposure is added when that is saved; {@link #apply} alone adds none
 */
public record ToneMapping(Curve curve, float exposure, boolean automatic) {
    /** Changes nothing. */
    public static final ToneMapping NONE = new ToneMapping(Curve.NONE, 0);

    private static final float MAX_STOPS = 64;

    /** A curve brings this many stops of too much light into range by itself. */
    private static final float CURVE_HEADROOM = 3;

    /** How light above white is brought into range. */
    public enum Curve {
        /** No curve: values above 1 are clipped when the picture is saved in an 8-bit format. */
        NONE,
        /** Each channel x becomes x / (1 + x). */
        REINHARD,
        /** Hill's fit of the ACES film look, with strong contrast. */
        ACES,
        /** Khronos PBR Neutral, which keeps hues, and colours up to 0.76. */
        NEUTRAL,
        /** Sobotka's AgX, in which bright colours fade to white without changing their hue. */
        AGX
    }

    public ToneMapping {
        Checks.inRange("the exposure", exposure, -MAX_STOPS, MAX_STOPS);
    }

    /** With a fixed exposure. */
    public ToneMapping(Curve curve, float exposure) {
        this(curve, exposure, false);
    }

    /** With the exposure that the rendering asks for, as on the command line without {@code --exposure}. */
    public static ToneMapping automatic(Curve curve) {
        return new ToneMapping(curve, 0, true);
    }

    /** The fixed tone mapping that this one is for a picture whose automatic exposure is {@code stops}. */
    public ToneMapping resolve(float stops) {
        boolean applies = automatic && (curve == Curve.NONE || Math.abs(stops) > CURVE_HEADROOM);
        return new ToneMapping(curve, applies ? Math.max(-MAX_STOPS, Math.min(MAX_STOPS, exposure + stops)) : exposure);
    }

    /** The result is still linear; saving it as PNG or JPEG encodes it as sRGB. */
    public Image apply(Image image) {
        if (curve == Curve.NONE && exposure == 0) {
            return image;
        }
        double factor = Math.pow(2, exposure);
        float[] pixels = image.toArray();
        Vector3d color = new Vector3d();
        for (int start = 0; start < pixels.length; start += Image.CHANNELS) {
            color.set(pixels[start], pixels[start + 1], pixels[start + 2]).mul(factor);
            ToneCurves.apply(curve, color.max(new Vector3d()));
            for (int channel = 0; channel < Image.CHANNELS; channel++) {
                pixels[start + channel] = (float) Math.min(color.get(channel), Float.MAX_VALUE);
            }
        }
        return Image.of(image.width(), image.height(), pixels);
    }
}
