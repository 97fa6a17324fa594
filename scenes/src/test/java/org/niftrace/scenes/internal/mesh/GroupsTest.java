package org.niftrace.scenes.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;

class GroupsTest {
    private static final Material RED = Material.matte(new Rgb(1, 0, 0));

    /** Faces +Z, with u along X and the bitmap's top along Y. */
    private static final SceneObject TILE = SceneObject.of(
            "tile",
            Mesh.builder(new float[] {0, 0, 0, 1, 0, 0, 0, 1, 0}, new int[] {0, 1, 2})
                    .normals(new float[] {0, 0, 1, 0, 0, 1, 0, 0, 1})
                    .tangents(new float[] {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1})
                    .textureCoordinates(1, new float[] {0, 1, 1, 1, 0, 0.25f})
                    .colors(new float[] {0.5f, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1})
                    .build(),
            Material.DEFAULT);

    @ParameterizedTest
    @ValueSource(doubles = {2, -2})
    void framesAndWindingsFollowAShearOrAMirror(double stretch) {
        Matrix4d transform =
                new Matrix4d().translate(1, 2, 3).scale(stretch, 1, 3).rotateXYZ(0.3, 0.7, 0.2);
        Mesh mesh =
                MeshMerger.merge("group", List.of(Instance.of(TILE, transform))).mesh();
        Vector3f origin = mesh.position(0, new Vector3f());
        Vector3f front = mesh.position(mesh.vertex(0, 1), new Vector3f())
                .sub(origin)
                .cross(mesh.position(mesh.vertex(0, 2), new Vector3f()).sub(origin))
                .normalize();
        Vector3f normal = new Vector3f(mesh.normal(0, 0), mesh.normal(0, 1), mesh.normal(0, 2));
        Vector3f tangent = new Vector3f(mesh.tangent(0, 0), mesh.tangent(0, 1), mesh.tangent(0, 2));

        assertThat(origin).isEqualTo(new Vector3f(1, 2, 3));
        assertThat(normal.distance(front)).isLessThan(1e-5f);
        assertThat(normal.dot(transform.transformDirection(new Vector3f(0, 0, 1))))
                .isPositive();
        assertThat(tangent.distance(mesh.position(1, new Vector3f()).sub(origin).normalize()))
                .isLessThan(1e-5f);
        assertThat(normal.cross(tangent)
                        .mul(mesh.tangent(0, 3))
                        .dot(mesh.position(2, new Vector3f()).sub(origin)))
                .isPositive();
    }

    @Test
    void keepsMaterialsAndFillsInWhatAMemberLacks() {
        SceneObject quad = SceneObject.of("quad", TestMeshes.quad(), RED);
        SceneObject group = MeshMerger.merge(
                "group", List.of(Instance.of(TILE), Instance.of(TILE).withMaterial(RED), Instance.of(quad)));
        Mesh mesh = group.mesh();
        assertThat(group.materials()).containsExactly(Material.DEFAULT, RED);
        assertThat(IntStream.range(0, 4).map(mesh::materialSlot)).containsExactly(0, 1, 1, 1);
        assertThat(Stream.of(0, 3, 6).map(vertex -> mesh.color(vertex, 0))).containsExactly(0.5f, 1f, 1f);
        assertThat(mesh.textureCoordinate(1, 5, 1)).isEqualTo(0.25f);
    }

    @Test
    void aGroupFarFromTheOriginKeepsItsDetail() {
        Instance placed =
                MeshMerger.mergeAndPlace("group", List.of(Instance.of(TILE, new Matrix4d().translate(1e9, 0, 0))));
        assertThat(placed.bounds()).isEqualTo(new Bounds(1e9, 0, 0, 1e9 + 1, 1, 0));
    }
}
