package org.niftrace.formats.internal.gltf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.SharedData;
import org.niftrace.formats.internal.geometry.TangentFrame;
import org.niftrace.formats.internal.geometry.TangentGenerator;

/** The square's two triangles meet at vertices 1 and 2. Accessors 1 and 2 are its coordinates, and 3 and 4 the triangles. */
class TangentsTest {
    private static final String NORMAL_MAP = "'normalTexture': {'index': 0}";
    private static final String ATTRIBUTES =
            "'material': 0, 'attributes': {'POSITION': 0, 'TEXCOORD_0': 1, 'TEXCOORD_1': 2";
    private static final String WHOLE = "{'mode': 5, " + ATTRIBUTES + "}}";

    /** The second triangle is the mirror image of the first. */
    private static final double[] MIRRORED = {0, 1, 1, 1, 0, 0, 0, 1};

    @TempDir
    Path folder;

    @Test
    void areAveragedWithinAPrimitiveButNotBetweenTwo() throws IOException {
        double[] sheared = {0, 1, 1, 1, 0, 0, 1, -1};
        String halves = "{'indices': 3, " + ATTRIBUTES + "}}, {'indices': 4, " + ATTRIBUTES + "}}";

        // The second triangle's own tangent is 26.57 degrees below +X, and both have the same angle at the vertex.
        double half = Math.atan(0.5) / 2;
        assertTangent(read(sheared, NORMAL_MAP, WHOLE), 0, 1, Math.cos(half), -Math.sin(half), 1);
        assertTangent(read(sheared, NORMAL_MAP, halves), 0, 1, 1, 0, 1);
    }

    @Test
    void aMirroredTextureSplitsTheVerticesOfItsSeam() throws IOException {
        Mesh plain = read(MIRRORED, "", WHOLE);

        TangentGenerator.Result result = TangentGenerator.addMissing(
                plain, List.of(Optional.of(new TangentFrame(0, Texture.Transform.IDENTITY))));

        assertThat(plain.hasTangents()).isFalse();
        assertThat(IntStream.range(0, result.mesh().vertexCount()).map(result::source))
                .containsExactly(0, 1, 2, 3, 1, 2);
        assertTangent(result.mesh(), 0, 1, 1, 0, 1);
        assertTangent(result.mesh(), 1, 0, 0, -1, -1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'normalTexture': {'index': 0, 'texCoord': 1}",
                "'extensions': {'KHR_materials_clearcoat': {'clearcoatFactor': 1, 'clearcoatNormalTexture': {'index': 0, 'texCoord': 1}}}",
                "'extensions': {'KHR_materials_anisotropy': {'anisotropyStrength': 1, 'anisotropyTexture': {'index': 0, 'texCoord': 1}}}",
                "'normalTexture': {'index': 0, 'extensions': {'KHR_texture_transform': {'rotation': -1.5707963}}}"
            })
    void followTheTextureThatNeedsThem(String material) throws IOException {
        assertTangent(read(MIRRORED, material, WHOLE), 0, 0, 0, 1, 1);
    }

    @Test
    void storedOnesStayBesideGeneratedOnes() throws IOException {
        Mesh mesh = read(
                MIRRORED,
                NORMAL_MAP,
                "{'indices': 3, " + ATTRIBUTES + "}}, {'indices': 4, " + ATTRIBUTES + ", 'TANGENT': 5}}");

        assertTangent(mesh, 0, 0, 1, 0, 1);
        assertTangent(mesh, 1, 0, 0.6, 0.8, -1);
    }

    @Test
    void agreeWithThoseThatBlenderStored() {
        Mesh stored = GltfReader.read(
                        SharedData.require("data/gltf/NormalTangentMirrorTest/NormalTangentMirrorTest.glb"),
                        ProgressListener.NONE)
                .objects()
                .get(0)
                .mesh();
        Mesh bare = Mesh.builder(
                        values(stored, 3, stored::position),
                        IntStream.range(0, 3 * stored.triangleCount())
                                .map(corner -> stored.vertex(corner / 3, corner % 3))
                                .toArray())
                .normals(values(stored, 3, stored::normal))
                .textureCoordinates(0, values(stored, 2, (vertex, axis) -> stored.textureCoordinate(0, vertex, axis)))
                .build();

        Mesh generated = TangentGenerator.addMissing(
                        bare, List.of(Optional.of(new TangentFrame(0, Texture.Transform.IDENTITY))))
                .mesh();

        double worst = IntStream.range(0, 12 * stored.triangleCount())
                .mapToDouble(index -> Math.abs(generated.tangent(generated.vertex(index / 12, index / 4 % 3), index % 4)
                        - stored.tangent(stored.vertex(index / 12, index / 4 % 3), index % 4)))
                .max()
                .orElseThrow();
        assertThat(worst).isLessThan(0.001);
    }

    private static float[] values(Mesh mesh, int width, BiFunction<Integer, Integer, Float> attribute) {
        float[] values = new float[width * mesh.vertexCount()];
        for (int index = 0; index < values.length; index++) {
            values[index] = attribute.apply(index / width, index % width);
        }
        return values;
    }

    private static void assertTangent(Mesh mesh, int triangle, int corner, double x, double y, double sign) {
        int vertex = mesh.vertex(triangle, corner);
        assertThat(IntStream.range(0, 4)
                        .mapToDouble(component -> mesh.tangent(vertex, component))
                        .toArray())
                .containsExactly(new double[] {x, y, 0, sign}, within(1e-3));
    }

    /** In the second set of coordinates, u grows along +Y and v along +X. */
    private Mesh read(double[] coordinates, String material, String primitives) throws IOException {
        Bitmap.of(1, 1, new int[] {0xFFFF8080}).savePng(folder.resolve("a.png"));
        return new GltfFile()
                .floats("VEC2", coordinates)
                .floats("VEC2", 0, 0, 0, 1, 1, 0, 1, 1)
                .view(ComponentType.UNSIGNED_INT, "", 0, 1, 2, 1, 3, 2)
                .accessor("'bufferView': 3, 'type': 'SCALAR', 'componentType': 5125, 'count': 3")
                .accessor("'bufferView': 3, 'type': 'SCALAR', 'componentType': 5125, 'count': 3, 'byteOffset': 12")
                .floats("VEC4", 0.6, 0.8, 0, -1, 0.6, 0.8, 0, -1, 0.6, 0.8, 0, -1, 0.6, 0.8, 0, -1)
                .with("meshes", "[{'primitives': [" + primitives + "]}]")
                .with("materials", "[{" + material + "}]")
                .with("textures", "[{'source': 0}]")
                .with("images", "[{'uri': 'a.png'}]")
                .read(folder, ProgressListener.NONE)
                .mesh();
    }
}
