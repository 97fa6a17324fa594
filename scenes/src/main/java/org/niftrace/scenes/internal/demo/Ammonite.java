package org.niftrace.scenes.internal.demo;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/** A ribbed and striped shell, a logarithmic spiral standing in the XY plane, about 2 across. */
final class Ammonite {
    private static final float WHORLS = 4.25f;
    private static final float GROWTH_PER_WHORL = 0.82f;
    private static final int RIBS_PER_WHORL = 38;
    private static final Vector3f IVORY = new Vector3f(0.86f, 0.8f, 0.68f);
    private static final Vector3f TEAL = new Vector3f(0.02f, 0.25f, 0.3f);

    private Ammonite() {}

    static Mesh build() {
        PatchMesher mesher = new PatchMesher();
        mesher.addTube(2600, 150, (along, around, position, color) -> {
            float whorl = WHORLS * (along - 1);
            float size = Scalars.exp(GROWTH_PER_WHORL * whorl);
            float outwards = Scalars.cosTurns(around);
            float rib = Scalars.cosTurns(RIBS_PER_WHORL * whorl + 0.9f * outwards * outwards * outwards);
            float thickness = size * (0.345f + 0.014f * rib);
            float radius = 0.82f * size + thickness * outwards;
            float heading = whorl - 0.2f;
            position.set(
                    radius * Scalars.cosTurns(heading),
                    radius * Scalars.sinTurns(heading),
                    0.85f * thickness * Scalars.sinTurns(around));
            IVORY.lerp(TEAL, Scalars.sigmoid(7 * (0.8f * outwards - rib - 0.1f)), color);
        });
        return mesher.build();
    }
}
