package org.niftrace.scenes.internal.demo;

import java.util.SplittableRandom;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Basis;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Mesh;

/** A tree in autumn leaf, standing on the origin, about 3 high. */
final class Maple {
    private static final int GENERATIONS = 7;
    private static final int LEAVES_PER_TWIG = 42;
    private static final float LEAF_LENGTH = 0.05f;
    private static final Vector3f BARK = new Vector3f(0.09f, 0.055f, 0.035f);
    private static final Vector3f CRIMSON = new Vector3f(0.62f, 0.025f, 0.015f);
    private static final Vector3f AMBER = new Vector3f(0.9f, 0.4f, 0.03f);

    private final PatchMesher mesher = new PatchMesher();
    private final SplittableRandom random = new SplittableRandom(11);

    private Maple() {}

    static Mesh build() {
        Maple tree = new Maple();
        tree.grow(new Vector3f(), new Vector3f(0.08f, 1, 0).normalize(), 0.85f, 0.1f, 0);
        return tree.mesher.build();
    }

    private void grow(Vector3f base, Vector3f heading, float length, float radius, int generation) {
        Basis basis = new Basis().around(heading);
        Vector3f bend = anyDirection().mul(0.22f * length);
        float tipRadius = 0.66f * radius;
        mesher.addTube(6, generation < 3 ? 16 : 5, (along, around, position, color) -> {
            Directions.ring(Scalars.lerp(radius, tipRadius, along), 1.03f * along * length, around, position);
            basis.toWorld(position, position).add(base).fma(along * along, bend);
            color.set(BARK);
        });
        Vector3f tip = new Vector3f(base).fma(length, heading).add(bend);
        if (generation == GENERATIONS) {
            addLeaves(tip);
            return;
        }
        int branches = generation < 5 ? 3 : 2;
        float turn = random.nextFloat();
        for (int branch = 0; branch < branches; branch++) {
            Vector3f next = Directions.ring(
                    0.55f + 0.45f * random.nextFloat(), 1, turn + (float) branch / branches, new Vector3f());
            basis.toWorld(next, next).add(0, 0.08f, 0).normalize();
            grow(tip, next, length * (0.6f + 0.2f * random.nextFloat()), tipRadius * 0.95f, generation + 1);
        }
    }

    private void addLeaves(Vector3f twig) {
        float ripeness = 0.5f + 0.3f * Scalars.sinTurns(0.45f * twig.x + 0.3f * twig.z) + 0.3f * (twig.y - 2.3f);
        for (int leaf = 0; leaf < LEAVES_PER_TWIG; leaf++) {
            Vector3f center = anyDirection()
                    .mul(0.19f * random.nextFloat())
                    .mul(1, 0.55f, 1)
                    .add(twig);
            Basis blade = new Basis().around(anyDirection().add(0, 1.1f, 0).normalize());
            float spin = random.nextFloat();
            Vector3f tint = CRIMSON.lerp(
                    AMBER, Scalars.clamp(ripeness + 0.5f * random.nextFloat() - 0.4f, 0, 1), new Vector3f());
            mesher.addSheet(3, 2, (along, across, position, color) -> {
                float halfWidth = (across - 0.5f) * (0.03f + 3 * along * (1 - along));
                position.set(along - 0.5f, halfWidth, 0.4f * Math.abs(halfWidth))
                        .mul(LEAF_LENGTH)
                        .rotateZ(2 * Scalars.PI * spin);
                blade.toWorld(position, position).add(center);
                color.set(tint);
            });
        }
    }

    private Vector3f anyDirection() {
        return Directions.uniformSphere(random.nextFloat(), random.nextFloat(), new Vector3f());
    }
}
