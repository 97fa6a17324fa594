package org.niftrace.visibility.internal.training;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/**
 * The synthetic scenes of NeuralPVS, in metres: random shapes on a floor, some stretched into walls, perhaps in a room.
 * Lattices and clouds of leaves are added, since the paper names fences and thin layers as its network's failures.
 */
final class RandomScene {
    static final double CELL_RADIUS = 0.3;

    private static final List<SceneObject> PLAIN =
            Solids.plain().stream().map(RandomScene::objectOf).toList();
    private static final SceneObject CUBE = objectOf(Solids.cube());
    private static final double EXTENT = 200;
    private static final double REACH = 38;

    private final SplittableRandom random;
    private final Vector3d eye;
    private final double heading;
    private final Scene.Builder scene = Scene.builder();

    private RandomScene(SplittableRandom random) {
        this.random = random;
        eye = new Vector3d(0, random.nextInt(3) == 0 ? logUniform(random, 0.6, 14) : random.nextDouble(1, 2.2), 0);
        heading = random.nextDouble(2 * Math.PI);
    }

    static Scene of(SplittableRandom random) {
        return new RandomScene(random).build();
    }

    static double logUniform(SplittableRandom random, double min, double max) {
        return min * StrictMath.pow(max / min, random.nextDouble());
    }

    private Scene build() {
        double pitch = random.nextDouble(-0.3, 0.3) - (eye.y > 3 ? random.nextDouble(0.7) : 0);
        scene.camera(Camera.perspective(
                eye, new Vector3d(0, 0, 1).rotateX(-pitch).rotateY(heading).add(eye), 60));
        double thickness = logUniform(random, 0.01, 1);
        addSlab(1, -thickness, thickness);
        if (random.nextInt(3) == 0) {
            addRoom();
        }
        // Each scene has its own mix, and often lacks a kind altogether.
        double clearing = logUniform(random, 1, 16);
        boolean upright = random.nextBoolean();
        double size = logUniform(random, 0.25, 2);
        Supplier<Vector3d> plainSizes = () -> stretched(size * logUniform(random, 0.3, 2), 1.8);
        scatter(countOf(0.9, 10, 400), clearing, () -> pick(PLAIN), plainSizes, upright);
        scatter(countOf(0.6, 2, 40), clearing, () -> random.nextBoolean() ? CUBE : pick(PLAIN), this::wall, true);
        scatter(countOf(0.25, 2, 14), 4 * clearing, () -> CUBE, () -> stretched(random.nextDouble(3, 9), 1.6), true);
        scatter(countOf(0.3, 5, 80), clearing, () -> pick(PLAIN), this::pole, upright);
        List<SceneObject> lattices =
                Stream.generate(() -> objectOf(Solids.lattice(random))).limit(3).toList();
        scatter(countOf(0.35, 2, 30), clearing, () -> pick(lattices), this::wall, upright);
        List<SceneObject> clouds =
                Stream.generate(() -> objectOf(Solids.cloud(random))).limit(2).toList();
        Supplier<Vector3d> cloudSizes = () -> stretched(logUniform(random, 0.8, 5), 1.8);
        scatter(countOf(0.5, 6, 120), clearing, () -> pick(clouds), cloudSizes, true);
        return scene.build();
    }

    private void addRoom() {
        addSlab(1, eye.y + logUniform(random, 0.8, 8), 0.1);
        for (int wall = 0; wall < 4; wall++) {
            addSlab(wall / 2 * 2, (wall % 2 == 0 ? 1 : -1) * logUniform(random, 2, 50), logUniform(random, 0.02, 0.3));
        }
    }

    private void addSlab(int axis, double middle, double halfThickness) {
        Vector3d center = new Vector3d().setComponent(axis, middle);
        Vector3d halfSize = new Vector3d(EXTENT).setComponent(axis, halfThickness);
        scene.add(Instance.of(CUBE, new Matrix4d().translate(center).scale(halfSize)));
    }

    /** Places objects ahead of the camera, but none in its cell. */
    private void scatter(
            int count, double clearing, Supplier<SceneObject> objects, Supplier<Vector3d> halfSizes, boolean upright) {
        for (int placed = 0; placed < count; placed++) {
            Vector3d halfSize = halfSizes.get();
            double distance = clearing + (REACH - Math.min(clearing, REACH)) * StrictMath.pow(random.nextDouble(), 1.3);
            Vector3d middle = new Vector3d(0, 0, distance).rotateY(heading + random.nextDouble(-1.3, 1.3));
            middle.y = random.nextInt(4) == 0 ? random.nextDouble(eye.y + 0.6 * distance) : halfSize.y;
            Matrix4d pose = new Matrix4d().translate(middle);
            if (upright) {
                pose.rotateY(random.nextBoolean() ? random.nextDouble(2 * Math.PI) : random.nextInt(4) * Math.PI / 2);
            } else {
                pose.rotateXYZ(random.nextDouble(7), random.nextDouble(7), random.nextDouble(7));
            }
            Vector3d outside = pose.invertAffine(new Matrix4d())
                    .transformPosition(eye, new Vector3d())
                    .absolute()
                    .sub(halfSize);
            if (outside.max(new Vector3d()).length() > 2 * CELL_RADIUS) {
                scene.add(Instance.of(objects.get(), pose.scale(halfSize)));
            }
        }
    }

    private Vector3d stretched(double halfSize, double max) {
        return new Vector3d(
                        logUniform(random, 1 / max, max),
                        logUniform(random, 1 / max, max),
                        logUniform(random, 1 / max, max))
                .mul(halfSize);
    }

    /** One in five lies flat, as a table or a roof. */
    private Vector3d wall() {
        Vector3d halfSize =
                new Vector3d(logUniform(random, 0.7, 7), logUniform(random, 0.5, 4), logUniform(random, 0.02, 0.4));
        return random.nextInt(5) == 0 ? halfSize.set(halfSize.x, halfSize.z, halfSize.y) : halfSize;
    }

    private Vector3d pole() {
        double radius = logUniform(random, 0.02, 0.5);
        return new Vector3d(radius, logUniform(random, 1, 8), radius);
    }

    private int countOf(double probability, int min, int max) {
        return random.nextDouble() < probability ? (int) logUniform(random, min, max) : 0;
    }

    private SceneObject pick(List<SceneObject> objects) {
        return objects.get(random.nextInt(objects.size()));
    }

    private static SceneObject objectOf(Mesh mesh) {
        return SceneObject.of("solid", mesh, Material.DEFAULT);
    }
}
