package org.niftrace.wavefront.internal;

/** Compares two pictures that were made with the same random numbers. */
public final class PictureError {
    private PictureError() {}

    /** The mean absolute difference, relative to the expected brightness. */
    public static double relative(float[] expected, float[] found) {
        double difference = 0;
        double brightness = 0;
        for (int index = 0; index < expected.length; index++) {
            difference += Math.abs(found[index] - expected[index]);
            brightness += expected[index];
        }
        return difference / brightness;
    }
}
