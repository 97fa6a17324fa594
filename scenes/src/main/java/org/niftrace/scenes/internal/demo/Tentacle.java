package org.niftrace.scenes.internal.demo;

import java.util.Collections;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.VertexLists;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** A tentacle with ridges and two rows of suckers, whose upper part swings about one joint. */
public final class Tentacle {
    private static final int RINGS = 1400;
    private static final int AROUND = 360;
    private static final float LENGTH = 3;
    private static final int SUCKERS = 22;
    private static final int RIDGES = 90;

    /** The skin passes from the lower joint to the upper one over this height, around the joint's. */
    private static final float JOINT_HEIGHT = 1.3f;

    private static final float BLEND_HEIGHT = 0.5f;

    private static final double DEGREES = 40;
    private static final int FPS = 24;
    private static final int SECONDS = 2;
    private static final Vector3f BACK = new Vector3f(0.55f, 0.1f, 0.06f);
    private static final Vector3f BELLY = new Vector3f(0.85f, 0.66f, 0.55f);

    private Tentacle() {}

    public static Scene build() {
        Mesh mesh = skinned(surface());
        SceneObject tentacle = SceneObject.of(
                "tentacle",
                mesh,
                Material.builder().baseColor(Rgb.WHITE).roughness(0.35f).build());
        PatchMesher floor = new PatchMesher();
        floor.addSheet(
                1,
                1,
                (u, v, position, color) -> position.set(u - 0.5f, 0, v - 0.5f).mul(600));
        return Scene.builder()
                .camera(Camera.perspective(new Vector3d(0, 2.6, 5.6), new Vector3d(0, 1.35, 0), 31))
                .environment(DemoScene.evening())
                .add(Instance.of(SceneObject.of("floor", floor.build(), Material.matte(new Rgb(0.42f, 0.4f, 0.37f)))))
                .add(Instance.of(tentacle).withRig(swing()))
                .build();
    }

    private static Mesh surface() {
        PatchMesher mesher = new PatchMesher();
        mesher.addTube(RINGS, AROUND, (along, around, position, color) -> {
            // Both ends are rounded off, the lower one beneath the floor.
            float ends = Scalars.sqrt(Math.min(1, 40 * along)) * Scalars.sqrt(Math.min(1, 30 * (1 - along)));
            float fromBelly = Math.abs(around - 0.5f);
            float row = SUCKERS * along * (1 + 0.6f * along) + (around < 0.5f ? 0.5f : 0);
            float fromSucker = (float) Math.hypot((row - Math.round(row)) / 0.42f, (fromBelly - 0.05f) / 0.04f);
            float sucker = 0.16f * Scalars.sigmoid(9 * (0.85f - fromSucker))
                    - 0.12f * Scalars.sigmoid(9 * (0.45f - fromSucker));
            float back = Scalars.sigmoid(60 * (fromBelly - 0.13f));
            float ridge = 0.018f * back * Scalars.cosTurns(RIDGES * along + 0.4f * Scalars.sinTurns(5 * around));
            float radius = Math.max(ends, 1e-4f) * (0.42f - 0.32f * along) * (1 + sucker + ridge);
            position.set(radius * Scalars.sinTurns(around), LENGTH * along - 0.1f, radius * Scalars.cosTurns(around))
                    .rotateY((float) Math.PI);
            BELLY.lerp(BACK, back, color);
        });
        return mesher.build();
    }

    private static Mesh skinned(Mesh mesh) {
        VertexLists.Builder skin = new VertexLists.Builder(1);
        VertexLists.Builder morphs = new VertexLists.Builder(3);
        for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
            float across = Scalars.clamp((mesh.position(vertex, 1) - JOINT_HEIGHT) / BLEND_HEIGHT + 0.5f, 0, 1);
            float upper = across * across * (3 - 2 * across);
            skin.add(0, 1 - upper);
            skin.add(1, upper);
            skin.endVertex();
            morphs.endVertex();
        }
        return MeshInternals.get().withDeformation(mesh, new Deformation(skin.build(), morphs.build()));
    }

    /** It starts bent, and follows a cosine. */
    private static InstanceRig swing() {
        int lastFrame = SECONDS * FPS;
        float[] times = new float[lastFrame + 1];
        float[] rotations = new float[4 * times.length];
        for (int frame = 0; frame <= lastFrame; frame++) {
            double halfAngle = Math.toRadians(DEGREES) * Scalars.cosTurns((float) frame / lastFrame) / 2;
            times[frame] = (float) frame / FPS;
            rotations[4 * frame + 2] = (float) StrictMath.sin(halfAngle);
            rotations[4 * frame + 3] = (float) StrictMath.cos(halfAngle);
        }
        Node root = new Node(null, new Matrix4d());
        Node.Motion turn = new Node.Motion(
                Curve.constant(0, 0, 0),
                new Curve(times, rotations, 4, Curve.Interpolation.LINEAR),
                Curve.constant(1, 1, 1));
        List<InstanceRig.Joint> joints = List.of(
                new InstanceRig.Joint(root, new Matrix4d()),
                new InstanceRig.Joint(
                        new Node(root, new Matrix4d().translation(0, JOINT_HEIGHT, 0), turn, null),
                        new Matrix4d().translation(0, -JOINT_HEIGHT, 0)));
        return new InstanceRig(root, joints, List.of(), Collections.emptyNavigableMap(), FPS, lastFrame);
    }
}
