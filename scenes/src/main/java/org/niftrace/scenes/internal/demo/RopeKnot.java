package org.niftrace.scenes.internal.demo;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/** A trefoil knot of twisted rope, standing in the XY plane, about 2 across. */
final class RopeKnot {
    private static final int STRANDS = 5;
    private static final int TWISTS = 12;
    private static final int FIBRES = 9;
    private static final int FIBRE_TWISTS = 54;
    private static final float ROPE_RADIUS = 0.092f;
    private static final float STRAND_RADIUS = 0.06f;

    private RopeKnot() {}

    static Mesh build() {
        PatchMesher mesher = new PatchMesher();
        for (int strand = 0; strand < STRANDS; strand++) {
            float phase = (float) strand / STRANDS;
            mesher.addTube(2400, 54, (along, around, position, color) -> {
                Vector3f axis = strandAt(along, phase);
                Vector3f tangent = strandAt(along + 1e-3f, phase)
                        .sub(strandAt(along - 1e-3f, phase))
                        .normalize();
                Vector3f outward = orthonormalize(tangent, axis.sub(centerAt(along), new Vector3f()));
                float radius = STRAND_RADIUS * (1 + 0.05f * Scalars.cosTurns(FIBRES * around + FIBRE_TWISTS * along));
                position.set(axis).add(circle(tangent, outward, around).mul(radius));
            });
        }
        return mesher.build();
    }

    private static Vector3f strandAt(float along, float phase) {
        Vector3f tangent = centerAt(along + 1e-3f).sub(centerAt(along - 1e-3f)).normalize();
        Vector3f outward = orthonormalize(tangent, new Vector3f(0, 0, 1));
        return centerAt(along)
                .add(circle(tangent, outward, TWISTS * along + phase).mul(ROPE_RADIUS));
    }

    private static Vector3f centerAt(float along) {
        float radius = 0.62f + 0.3f * Scalars.cosTurns(3 * along);
        return new Vector3f(
                radius * Scalars.sinTurns(2 * along),
                radius * Scalars.cosTurns(2 * along),
                0.27f * Scalars.sinTurns(3 * along));
    }

    private static Vector3f circle(Vector3f axis, Vector3f start, float turns) {
        return axis.cross(start, new Vector3f()).mul(Scalars.sinTurns(turns)).fma(Scalars.cosTurns(turns), start);
    }

    private static Vector3f orthonormalize(Vector3f axis, Vector3f direction) {
        return direction.fma(-direction.dot(axis), axis).normalize();
    }
}
