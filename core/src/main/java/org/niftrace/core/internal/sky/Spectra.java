package org.niftrace.core.internal.sky;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Arithmetic on red, green and blue that rounds alike on every machine, which JOML's fused operations need not. */
final class Spectra {
    private Spectra() {}

    static Vector3d addScaled(Vector3d sum, Vector3dc value, double factor) {
        return sum.add(value.x() * factor, value.y() * factor, value.z() * factor);
    }

    static Vector3d addProduct(Vector3d sum, Vector3dc first, Vector3dc second) {
        return sum.add(first.x() * second.x(), first.y() * second.y(), first.z() * second.z());
    }

    /** Beer's law. */
    static Vector3d transmittance(Vector3dc extinction, double distance) {
        return new Vector3d(
                StrictMath.exp(-extinction.x() * distance),
                StrictMath.exp(-extinction.y() * distance),
                StrictMath.exp(-extinction.z() * distance));
    }
}
