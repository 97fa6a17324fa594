package org.niftrace.splats.internal;

import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Splats;

/** Evaluates a splat's view-dependent colour from its spherical harmonics. One thread's scratch memory. */
public final class Harmonics {
    private final float[] basis = new float[SplatRecord.coefficientsOf(Splats.MAX_DEGREE)];

    /** In sRGB, and never negative. The unit direction points from the viewer to the splat, in object space. */
    public Vector3f colorOf(Splats splats, int splat, Vector3fc direction, Vector3f color) {
        evaluate(splats.degree(), direction.x(), direction.y(), direction.z());
        float red = 0.5f;
        float green = 0.5f;
        float blue = 0.5f;
        for (int coefficient = 0; coefficient < SplatRecord.coefficientsOf(splats.degree()); coefficient++) {
            red += basis[coefficient] * splats.harmonic(splat, coefficient, 0);
            green += basis[coefficient] * splats.harmonic(splat, coefficient, 1);
            blue += basis[coefficient] * splats.harmonic(splat, coefficient, 2);
        }
        return color.set(red > 0 ? red : 0, green > 0 ? green : 0, blue > 0 ? blue : 0);
    }

    /** The real spherical harmonics, with the Condon-Shortley phase. */
    private void evaluate(int degree, float x, float y, float z) {
        basis[0] = SplatRecord.SH_C0;
        basis[1] = -0.48860252f * y;
        basis[2] = 0.48860252f * z;
        basis[3] = -0.48860252f * x;
        float ring = x * x + y * y;
        float saddle = x * x - y * y;
        if (degree >= 2) {
            basis[4] = 1.0925485f * x * y;
            basis[5] = -1.0925485f * y * z;
            basis[6] = 0.31539157f * (2 * z * z - ring);
            basis[7] = -1.0925485f * x * z;
            basis[8] = 0.54627424f * saddle;
        }
        if (degree >= 3) {
            basis[9] = -0.5900436f * y * (3 * x * x - y * y);
            basis[10] = 2.8906114f * x * y * z;
            basis[11] = -0.4570458f * y * (4 * z * z - ring);
            basis[12] = 0.37317634f * z * (2 * z * z - 3 * ring);
            basis[13] = -0.4570458f * x * (4 * z * z - ring);
            basis[14] = 1.4453057f * z * saddle;
            basis[15] = -0.5900436f * x * (x * x - 3 * y * y);
        }
    }
}
