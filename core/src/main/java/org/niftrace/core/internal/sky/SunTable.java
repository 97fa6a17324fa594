package org.niftrace.core.internal.sky;

import java.util.function.DoubleFunction;
import org.joml.Vector3d;

/** A colour that depends on the height and on the cosine of the sun's zenith angle. Its entries are densest at the ground and at the horizon. */
final class SunTable {
    /** Gives all of one height's entries, so that they can share work. */
    @FunctionalInterface
    interface Rows {
        DoubleFunction<Vector3d> at(double height);
    }

    private final Vector3d[][] entries;

    SunTable(int heights, int cosines, Rows rows) {
        entries = new Vector3d[heights][cosines];
        for (int row = 0; row < heights; row++) {
            DoubleFunction<Vector3d> ofCosine = rows.at(Atmosphere.TOP_HEIGHT * Atmosphere.stepStart(row, heights - 1));
            for (int column = 0; column < cosines; column++) {
                double root = 2.0 * column / (cosines - 1) - 1;
                entries[row][column] = ofCosine.apply(root * Math.abs(root));
            }
        }
    }

    /** Interpolates bilinearly. */
    Vector3d get(double height, double sunCosine, Vector3d destination) {
        int lastRow = entries.length - 1;
        int lastColumn = entries[0].length - 1;
        double y = lastRow * Math.sqrt(Math.min(1, height / Atmosphere.TOP_HEIGHT));
        double x = lastColumn * (1 + Math.copySign(Math.sqrt(Math.min(1, Math.abs(sunCosine))), sunCosine)) / 2;
        int row = Math.min((int) y, lastRow - 1);
        int column = Math.min((int) x, lastColumn - 1);
        double up = y - row;
        double right = x - column;
        Spectra.addScaled(destination.zero(), entries[row][column], (1 - up) * (1 - right));
        Spectra.addScaled(destination, entries[row][column + 1], (1 - up) * right);
        Spectra.addScaled(destination, entries[row + 1][column], up * (1 - right));
        return Spectra.addScaled(destination, entries[row + 1][column + 1], up * right);
    }
}
