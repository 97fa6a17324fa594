package org.niftrace.scenes.internal.demo;

import java.util.SplittableRandom;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/** A conifer of 25,000 triangles, standing on the origin, 11 high. */
final class Spruce {
    private static final float HEIGHT = 11;
    private static final int BRANCHES = 240;
    private static final int SPRAYS = 25;
    private static final float GOLDEN_TURN = 0.381966f;
    private static final Vector3f BARK = new Vector3f(0.12f, 0.075f, 0.05f);
    private static final Vector3f OLD_NEEDLES = new Vector3f(0.03f, 0.1f, 0.04f);

    private final PatchMesher mesher = new PatchMesher();
    private final SplittableRandom random;
    private final Vector3f youngNeedles;

    private Spruce(long seed, Vector3f youngNeedles) {
        random = new SplittableRandom(seed);
        this.youngNeedles = youngNeedles;
    }

    static Mesh build(long seed, Vector3f youngNeedles) {
        Spruce tree = new Spruce(seed, youngNeedles);
        tree.mesher.addTube(25, 20, (along, around, position, color) -> {
            float radius = 0.005f + 0.2f * (1 - along) + 0.12f * (float) Math.pow(1 - along, 20);
            position.set(radius * Scalars.cosTurns(around), HEIGHT * along, radius * Scalars.sinTurns(around));
            color.set(BARK);
        });
        for (int branch = 0; branch < BRANCHES; branch++) {
            tree.addBranch(1 - Scalars.sqrt(1 - (branch + 0.5f) / BRANCHES), branch * GOLDEN_TURN);
        }
        return tree.mesher.build();
    }

    private void addBranch(float height, float turn) {
        float length = (0.15f + 2.1f * (1 - height)) * random.nextFloat(0.8f, 1.15f);
        for (int spray = 0; spray < SPRAYS; spray++) {
            float out = (spray + random.nextFloat()) / SPRAYS;
            float aside = (spray % 2 == 0 ? 1 : -1) * random.nextFloat(0.3f, 1) * (1.15f - out);
            float size = (0.25f + 0.2f * length) * random.nextFloat(0.7f, 1.2f);
            float droop = random.nextFloat(0.15f, 0.9f);
            float roll = random.nextFloat(-1, 1);
            Vector3f tint = OLD_NEEDLES.lerp(youngNeedles, out * random.nextFloat(0.4f, 1), new Vector3f());
            mesher.addSheet(2, 1, (along, across, position, color) -> {
                float halfWidth = (across - 0.5f) * (0.02f + 0.8f * along * (1 - along));
                position.set(along, -0.15f * along * along, halfWidth)
                        .mul(size)
                        .rotateX(roll)
                        .rotateZ(-droop)
                        .rotateY(aside);
                position.add(out * length, 1 + (HEIGHT - 1) * height + length * out * (0.2f * out - 0.45f), 0)
                        .rotateY(2 * Scalars.PI * turn);
                color.set(tint);
            });
        }
    }
}
