package org.niftrace.wavefront.internal.material;

import java.io.Reader;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;

/** What {@link GgxAlbedo} gives, at one point and for anisotropic facets too. It is reused. */
final class MicrofacetAlbedo implements EnergyLoss {
    private static final int NODES = 9;

    /** From the X axis to the Y axis. Each has a curve for an F0 of 0, and one for 1. */
    private static final int AZIMUTHS = 7;

    /** By the roughness along X and along Y. */
    static final AlbedoTable ANISOTROPIC = new AlbedoTable(NODES, NODES, 2 * AZIMUTHS, MicrofacetAlbedo::integrate);

    private final AlbedoTable.Reader table = ANISOTROPIC.new Reader();
    private float roughness;
    private boolean anisotropic;

    void set(float roughnessX, float roughnessY) {
        roughness = roughnessY;
        anisotropic = roughnessX != roughnessY;
        if (anisotropic) {
            table.moveTo(roughnessX, roughnessY);
        }
    }

    /** For a direction on either side. */
    float at(Vector3f direction, float f0) {
        if (!anisotropic) {
            return GgxAlbedo.at(roughness, Math.abs(direction.z), f0);
        }
        float place =
                Scalars.atan2(Math.abs(direction.y), Math.abs(direction.x)) * (2 * Scalars.INVERSE_PI * (AZIMUTHS - 1));
        int azimuth = Math.min((int) place, AZIMUTHS - 2);
        return Scalars.lerp(
                atAzimuth(azimuth, direction.z, f0), atAzimuth(azimuth + 1, direction.z, f0), place - azimuth);
    }

    float mean(float f0) {
        if (!anisotropic) {
            return GgxAlbedo.mean(roughness, f0);
        }
        float sum = 0;
        for (int azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
            float weight = azimuth == 0 || azimuth == AZIMUTHS - 1 ? 0.5f : 1;
            sum += weight * Scalars.lerp(table.mean(2 * azimuth), table.mean(2 * azimuth + 1), f0);
        }
        return sum / (AZIMUTHS - 1);
    }

    @Override
    public float loss(Vector3f direction) {
        return Math.max(1 - at(direction, 1), 0);
    }

    @Override
    public float meanLoss(boolean viewersSide) {
        return Math.max(1 - mean(1), MIN_MEAN);
    }

    private float atAzimuth(int azimuth, float cosine, float f0) {
        return Scalars.lerp(table.at(2 * azimuth, cosine), table.at(2 * azimuth + 1, cosine), f0);
    }

    private static void integrate(float roughnessX, float roughnessY, float cosine, float[] values) {
        Ggx ggx = new Ggx().set(roughnessX, roughnessY);
        Vector3f outgoing = new Vector3f();
        for (int azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
            Directions.ring(Scalars.sqrt(1 - cosine * cosine), cosine, 0.25f * azimuth / (AZIMUTHS - 1), outgoing);
            GgxAlbedo.integrate(ggx, outgoing, values, 2 * azimuth);
        }
    }
}
