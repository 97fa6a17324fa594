package org.niftrace.scenes.internal.staging;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.scenes.internal.mesh.MeshMerger;

class FramingTest {
    private static final Instance BALL = place(TestMeshes.sphere(12, 0).build(), new Matrix4d());

    private final RecordingListener listener = new RecordingListener();

    @ParameterizedTest
    @CsvSource({"200, 3, 50", "200, 1, 1e6", "5000, 150, 20"})
    void farSplatsAreLeftOutWithANote(int half, int floaters, double distance) {
        Splats ball = TestSplats.sphere(half);
        Splats.Builder capture = Splats.builder(0);
        for (int splat = 0; splat < ball.count(); splat++) {
            float[] values = new float[SplatRecord.sizeOf(0)];
            for (int at = 0; at < values.length; at++) {
                values[at] = SplatRecord.valueOf(ball, splat, at);
            }
            capture.add(values);
        }
        for (int floater = 0; floater < floaters; floater++) {
            Vector3d at =
                    new Vector3d(distance + floater, 0, 0).rotateY(floater).rotateX(floater);
            capture.add(TestSplats.ball(at.x, at.y, at.z, 2, 0.9, 1, 1, 1));
        }

        assertSameView(
                sceneOf(Instance.of(SceneObject.of("a", ball))),
                sceneOf(Instance.of(SceneObject.of("b", capture.build()))));
        assertThat(listener.notes).singleElement().asString().contains(floaters + " splat");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void farTrianglesAreLeftOutWhetherOrNotTheyAreOfTheSameMesh(boolean merged) {
        List<Instance> parts = List.of(BALL, speck(40, 0, 0), speck(-9, 700, 3));
        Scene scan = merged
                ? sceneOf(Instance.of(MeshMerger.merge("scan", parts)))
                : Scene.builder().instances(parts).build();

        assertSameView(sceneOf(BALL), scan);
        assertThat(listener.notes).singleElement().asString().contains("4 triangles");
        Camera behind = Turntable.of(scan, 4, 1, listener).at(2);
        assertThat(behind.position()
                        .distance(Turntable.of(sceneOf(BALL), 4, 1, listener)
                                .at(2)
                                .position()))
                .isLessThan(1e-6);
    }

    @Test
    void floorsMastsNeighboursAndOtherObjectsAreNoFloaters() {
        for (Instance other : List.of(
                place(TestMeshes.quad(), new Matrix4d().translate(0, -1, 0).scale(100)),
                place(TestMeshes.quad(), new Matrix4d().translate(90, 0, 0).scale(10)),
                place(TestMeshes.quad(), new Matrix4d().translate(20, 0, 0).scale(20, 1, 1e-3)),
                place(BALL.object().mesh(), new Matrix4d().translate(50, 0, 0).scale(0.1)),
                speck(3, 0, 0))) {
            Scene scene = sceneOf(BALL, other);
            Framing.of(scene, 1, listener);

            assertThat(new Subject(scene).bounds()).isEqualTo(scene.bounds());
        }
        assertThat(listener.notes).isEmpty();
    }

    private void assertSameView(Scene expected, Scene found) {
        assertThat(Framing.of(found, 1.5, listener)
                        .position()
                        .distance(Framing.of(expected, 1.5, listener).position()))
                .isLessThan(1e-6);
    }

    private static Instance speck(double x, double y, double z) {
        return place(TestMeshes.quad(), new Matrix4d().translate(x, y, z).scale(0.1));
    }

    private static Instance place(Mesh mesh, Matrix4d transform) {
        return Instance.of(SceneObject.of("part", mesh, Material.DEFAULT), transform);
    }

    private static Scene sceneOf(Instance... instances) {
        return Scene.builder().instances(List.of(instances)).build();
    }
}
