package org.niftrace.engine.internal.grouping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.scenes.internal.mesh.MeshMerger;

class AssembliesTest {
    private static final Material WOOD = Material.matte(new Rgb(0.4f, 0.2f, 0.1f));
    private static final SceneObject SEAT =
            SceneObject.of("seat", TestMeshes.sphere(8, 0.2f).smoothNormals().build(), WOOD);
    private static final SceneObject LEG = SceneObject.of("leg", TestMeshes.cube(), WOOD);

    private final List<Instance> contents = new ArrayList<>();

    @ParameterizedTest(name = "at a scale of {0}")
    @ValueSource(doubles = {1e-4, 1, 3e5})
    void aChairIsOneCopyHoweverItIsTurnedAndScaled(double scale) {
        for (int chair = 0; chair < 6; chair++) {
            addChair(
                    new Matrix4d()
                            .scale(scale)
                            .translate(9 * chair, 0, 3)
                            .rotateXYZ(chair, 2, 0)
                            .scale(1 + chair / 5.0),
                    0);
        }
        assertThat(repeats()).containsExactly("6 x 272");
    }

    @Test
    void aPieceThatLiesElsewhereInOneCopyIsLeftOutOfAll() {
        addFiveChairs(0.05);
        assertThat(repeats()).containsExactly("5 x 260");
    }

    @Test
    void aSlightlyMisplacedPieceLeavesTheLargestPieceToRepeatAlone() {
        addFiveChairs(0.001);
        assertThat(repeats()).containsExactly("5 x 224");
    }

    @Test
    void anotherShapeMaterialOrColourIsNoCopy() {
        Mesh ball = TestMeshes.sphere(8, 0.2f).build();
        float[] red = new float[4 * ball.vertexCount()];
        Arrays.fill(red, 1);
        IntStream.range(0, ball.vertexCount()).forEach(vertex -> red[4 * vertex + 1] = 0);
        List<SceneObject> others = List.of(
                SEAT,
                SceneObject.of(
                        "bumpier", TestMeshes.sphere(8, 0.201f).smoothNormals().build(), WOOD),
                SceneObject.of("painted", SEAT.mesh(), Material.matte(Rgb.WHITE)),
                SceneObject.of(
                        "red",
                        TestMeshes.sphere(8, 0.2f).smoothNormals().colors(red).build(),
                        WOOD));
        others.forEach(object ->
                contents.add(Instance.of(object, new Matrix4d().translate(5 * contents.size(), 0, 0))));
        contents.add(Instance.of(SEAT, new Matrix4d().translate(0, 5, 0).scale(1, 1.01, 1)));
        assertThat(repeats()).isEmpty();
    }

    @Test
    void piecesThatAreTooSmallAreNotShared() {
        IntStream.range(0, 100).forEach(leg -> contents.add(Instance.of(LEG, new Matrix4d().translate(5 * leg, 0, 0))));
        assertThat(repeats()).isEmpty();
    }

    @Test
    void piecesWhoseBoxesOverlapMuchAreNotShared() {
        IntStream.range(0, 30)
                .forEach(turn -> contents.add(Instance.of(SEAT, new Matrix4d().rotateXYZ(turn, 1, 2 * turn))));
        assertThat(repeats()).isEmpty();
    }

    private void addFiveChairs(double shiftOfOneLeg) {
        for (int chair = 0; chair < 5; chair++) {
            addChair(new Matrix4d().translate(9 * chair, 0, 0), chair == 3 ? shiftOfOneLeg : 0);
        }
    }

    private void addChair(Matrix4d place, double shiftOfOneLeg) {
        contents.add(Instance.of(SEAT, place));
        for (int leg = 0; leg < 4; leg++) {
            contents.add(Instance.of(
                    LEG,
                    new Matrix4d(place)
                            .translate(leg % 2 - 0.5 + (leg == 0 ? shiftOfOneLeg : 0), -1.4, (leg >> 1) - 0.5)
                            .scale(0.1, 0.7, 0.1)));
        }
    }

    private List<String> repeats() {
        SceneObject whole = MeshMerger.merge("room", contents);
        List<List<Copy>> repeats = RepeatedGroups.among(ShadedMesh.of(whole), new ConnectedPieces(whole.mesh()).all());
        assertThat(repeats.stream().flatMap(List::stream).flatMapToInt(copy -> Arrays.stream(copy.triangles())))
                .doesNotHaveDuplicates();
        return repeats.stream()
                .map(copies -> copies.size() + " x " + copies.get(0).triangles().length)
                .toList();
    }
}
