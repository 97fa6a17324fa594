package org.niftrace.formats.internal.gltf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.Meshes;
import org.niftrace.core.testing.RecordingListener;

class GltfReaderTest {
    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"5, 0 1 2 3", "6, 0 1 3 2", "4, 0 1 2 2 1 3"})
    void stripsAndFansFaceOneWay(int mode, String indices) throws IOException {
        double[] values = Stream.of(indices.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        Mesh mesh = mesh(new GltfFile()
                .view(ComponentType.UNSIGNED_BYTE, "", values)
                .accessor("'bufferView': 1, 'componentType': 5121, 'type': 'SCALAR', 'count': " + values.length)
                .primitive("'attributes': {'POSITION': 0}, 'indices': 1, 'mode': " + mode));

        assertThat(Meshes.areas(mesh)).containsExactly(.5, .5);
        assertThat(mesh.hasNormals()).isFalse();
    }

    @Test
    void readsInterleavedQuantizedAttributes() throws IOException {
        Mesh mesh = mesh(new GltfFile()
                .view(
                        ComponentType.SHORT,
                        ", 'byteStride': 12",
                        0,
                        0,
                        0,
                        0,
                        32767,
                        -32768,
                        7,
                        0,
                        0,
                        0,
                        0,
                        0,
                        0,
                        -3,
                        0,
                        0,
                        0,
                        0)
                .accessor("'bufferView': 1, 'componentType': 5122, 'type': 'VEC3', 'count': 3")
                .accessor(
                        "'bufferView': 1, 'byteOffset': 8, 'componentType': 5122, 'normalized': true, 'type': 'VEC2', 'count': 3")
                .primitive("'attributes': {'POSITION': 1, 'TEXCOORD_1': 2, 'COLOR_0': 0}"));

        assertThat(Meshes.cornerPositions(mesh)).containsExactly(0, 0, 0, 7, 0, 0, 0, -3, 0);
        assertThat(List.of(mesh.textureCoordinate(1, 0, 0), mesh.textureCoordinate(1, 0, 1)))
                .containsExactly(1f, -1f);
        assertThat(List.of(mesh.color(1, 0), mesh.color(1, 1), mesh.color(1, 3)))
                .containsExactly(1f, 0f, 1f);
    }

    @Test
    void appliesSparseMorphTargetsByTheNodesWeights() throws IOException {
        Scene scene = read(morphed().with("nodes", "[{'mesh': 0}, {'mesh': 0, 'weights': [1]}]"));

        assertThat(scene.objects())
                .extracting(object -> object.mesh().position(1, 2))
                .containsExactly(2f, 4f);
    }

    @Test
    void posesASkinAndIgnoresItsNodesTransform() throws IOException {
        Bounds bounds = read(skinned()).bounds();

        // The joint's move of 10 comes after the inverse bind matrix's doubling, and the other joint is at rest.
        assertThat(List.of(bounds.minX(), bounds.maxX(), bounds.maxY())).containsExactly(5.0, 6.5, 1.5);
    }

    @Test
    void composesTransformsOfTheDefaultSceneAndSkipsWhatIsScaledAway() throws IOException {
        Scene scene = read(new GltfFile()
                .with("scene", "1")
                .with("scenes", "[{'nodes': [3]}, {'nodes': [0]}]")
                .with("nodes", """
                        [{'matrix': [1,0,0,0, 0,1,0,0, 0,0,1,0, 5,0,0,1], 'children': [1, 2]},
                         {'mesh': 0, 'translation': [0, 0, 1], 'rotation': [0, 0, 1, 1], 'scale': [2, 1, 1]},
                         {'mesh': 0, 'scale': [0, 1, 1]}, {'mesh': 0}]"""));

        assertThat(scene.instances()).hasSize(1);
        assertThat(scene.instances()
                        .get(0)
                        .transform()
                        .transformPosition(new Vector3d(1, 0, 0))
                        .distance(5, 2, 1))
                .isLessThan(1e-9);
    }

    @Test
    void instancesBeforeTheNodesTransform() throws IOException {
        Scene scene = read(
                new GltfFile()
                        .with(
                                "nodes",
                                "[{'mesh': 0, 'scale': [3, 3, 3], 'extensions': {'EXT_mesh_gpu_instancing': {'attributes': {'TRANSLATION': 0}}}}]"));

        assertThat(scene.objects()).hasSize(1);
        assertThat(scene.instances())
                .extracting(instance -> instance.transform().m30())
                .containsExactly(0.0, 3.0, 0.0, 3.0);
    }

    @Test
    void sharesObjectsAndMeshes() throws IOException {
        String mesh =
                "{'primitives': [{'attributes': {'POSITION': 0}, 'material': 0}, {'attributes': {'POSITION': 1}, 'material': %}]}";
        Scene scene = read(new GltfFile()
                .floats("VEC3", 0, 0, 1, 1, 0, 1, 0, 1, 1)
                .with("materials", "[{}, {}, {}]")
                .with(
                        "meshes",
                        Stream.of("1", "1", "2")
                                .map(index -> mesh.replace("%", index))
                                .toList()
                                .toString())
                .with("nodes", "[{'mesh': 0, 'name': 'a'}, {'mesh': 1}, {'mesh': 2, 'name': 'a'}]"));

        assertThat(scene.objects()).extracting(SceneObject::name).containsExactly("a", "a #2");
        assertThat(scene.objects().get(1).mesh())
                .isSameAs(scene.objects().get(0).mesh());
        assertThat(scene.objects().get(0).mesh().materialSlot(1)).isEqualTo(1);
    }

    @Test
    void placesCamerasInTheOrderOfTheirListAndAimsLights() throws IOException {
        Scene scene = read(withCamerasAndLight());

        assertThat(scene.cameras()).extracting(Camera::name).containsExactly("wide", "plan");
        assertThat(scene.cameras().get(0).fov()).isCloseTo(Math.toDegrees(1), within(1e-9));
        assertThat(scene.cameras().get(1).height()).isEqualTo(6);
        assertThat(scene.cameras().get(1).target().distance(0, 4, 0)).isLessThan(1e-9);
        Light.Spot spot = (Light.Spot) scene.lights().get(0);
        assertThat(spot.source().intensity()).isEqualTo(new Rgb(8, 4, 0));
        assertThat(spot.direction().distance(0, -1, 0)).isLessThan(1e-9);
        assertThat(spot.outerDegrees()).isCloseTo(45, within(1e-4));
    }

    @Test
    void readsAMaterialAndDecodesOnlyTheImagesThatItUses() throws IOException {
        Image.of(2, 1, new float[6]).save(folder.resolve("a+b c.png"));
        String embedded = Base64.getEncoder().encodeToString(Files.readAllBytes(folder.resolve("a+b c.png")));
        Material material = material(textured()
                .with(
                        "images",
                        "[{'uri': 'a+b%20c.png'}, {'uri': 'data:image/png;base64," + embedded
                                + "'}, {'uri': 'unused.png'}]"));

        Texture texture = material.baseColorTexture();
        assertThat(texture)
                .isEqualTo(new Texture(
                        texture.bitmap(),
                        Texture.Wrap.CLAMP,
                        Texture.Wrap.MIRROR,
                        false,
                        1,
                        Texture.Transform.of(1, 2, 0, 3, 4)));
        assertThat(material.normalTexture().bitmap()).isSameAs(texture.bitmap());
        assertThat(material.emissionTexture().bitmap().width()).isEqualTo(2);
        assertThat(material.emission()).isEqualTo(new Rgb(5, 0, 0));
        assertThat(material)
                .extracting(
                        Material::alpha,
                        Material::alphaMode,
                        Material::transmission,
                        Material::thinWalled,
                        Material::ior,
                        Material::specular)
                .containsExactly(.5f, Material.AlphaMode.MASK, .75f, true, 1.25f, .5f);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void aMissingTextureAndAnUnsupportedExtensionAreWarnings() throws IOException {
        Material material = material(textured()
                .with("extensionsUsed", "['KHR_materials_diffuse_transmission', 'KHR_materials_ior']")
                .with("extensionsRequired", "['KHR_materials_diffuse_transmission']"));

        assertThat(material.baseColorTexture()).isNull();
        assertThat(material.isEmissive()).isFalse();
        assertThat(listener.warnings)
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("KHR_materials_diffuse_transmission"),
                        warning -> assertThat(warning).contains("\"gone.png\" is missing"),
                        warning -> assertThat(warning).contains("not a local file"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            'KHR_materials_unlit': {}                                                                           | 0 | 1  | 0
            'KHR_materials_pbrSpecularGlossiness': {'specularFactor': [0.04, 0.04, 0.04], 'glossinessFactor': 0.5} | 0 | .5 | 1
            'KHR_materials_pbrSpecularGlossiness': {'diffuseFactor': [0, 0, 0, 1]}                              | 1 | 0  | 1
            """)
    void approximatesOtherShadingModels(String extension, float metallic, float roughness, float specular)
            throws IOException {
        assertThat(material(new GltfFile()
                        .with("materials", "[{'extensions': {" + extension + "}}]")
                        .primitive("'attributes': {'POSITION': 0}, 'material': 0")))
                .extracting(Material::metallic, Material::roughness, Material::specular)
                .containsExactly(metallic, roughness, specular);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            nodes              | [{'children': [1]}, {'children': [0]}]                 | form a cycle
            nodes              | [{'children': [1, 1]}, {}]                             | node 1 has two parents
            nodes              | [{'mesh': 7}]                                          | nodes[0].mesh: uses meshes[7], but the file has 1
            nodes              | []                                                     | no usable triangle
            asset              | {'version': '1.0'}                                     | only version 2
            extensionsRequired | ['ACME_mesh_compression']                            | export the file without it
            buffers            | [{'byteLength': 48, 'uri': 'https://a.invalid/a.bin'}] | only local files
            buffers            | [{'byteLength': 48, 'uri': 'data:;base64,AAAA'}]       | it has 3 of 48 bytes
            meshes             | [{'primitives': [{'attributes': {'POSITION': 1}}]}]    | do not fit into its view
            meshes             | [{'primitives': [{'attributes': {'POSITION': 2}}]}]    | too short for 90000000 elements
            """)
    void refuses(String key, String json, String problem) {
        GltfFile file = new GltfFile()
                .accessor("'bufferView': 0, 'componentType': 5126, 'type': 'VEC3', 'count': 5")
                .accessor("'componentType': 5126, 'type': 'VEC3', 'count': 90000000")
                .with(key, json);

        assertRefused(() -> read(file), problem);
    }

    @Test
    void refusesAbsurdDepthAndTooManyInstances() {
        String chain = IntStream.rangeClosed(1, NodeTree.MAX_DEPTH)
                .mapToObj(child -> "{'children': [" + child + "]}")
                .collect(Collectors.joining(",", "[", ", {}]"));
        String crowd = "{'mesh': 0, 'extensions': {'EXT_mesh_gpu_instancing': {'attributes': {'SCALE': 1}}}}";
        GltfFile crowded = new GltfFile()
                .accessor("'componentType': 5126, 'type': 'VEC3', 'count': 20000")
                .with("nodes", Collections.nCopies(1000, crowd).toString());

        assertThatThrownBy(() -> read(new GltfFile().with("nodes", chain))).hasMessageContaining("more than 1000 deep");
        assertThatThrownBy(() -> read(crowded)).hasMessageContaining("limit of 10000000 instances");
    }

    @Test
    void refusesCorruptDraco() {
        GltfFile file = new GltfFile()
                .primitive(
                        "'attributes': {'POSITION': 0}, 'extensions': {'KHR_draco_mesh_compression': {'bufferView': 0, 'attributes': {'POSITION': 0}}}");

        assertThatThrownBy(() -> read(file)).hasMessageContaining("bufferViews[0]: the Draco data is corrupt");
    }

    @Property(tries = 3000, seed = "1")
    @Tag("slow")
    void survivesDamage(@ForAll long seed) throws IOException {
        GltfFile valid =
                List.of(morphed(), skinned(), withCamerasAndLight(), textured()).get(Math.floorMod(seed, 4));
        byte[] bytes = (seed & 4) == 0 ? valid.glb() : valid.text().getBytes(StandardCharsets.UTF_8);
        DamagedFiles.assertReadOrRefused("a.gltf", bytes, seed, file -> GltfReader.read(file, ProgressListener.NONE));
    }

    private static GltfFile morphed() {
        return new GltfFile()
                .view(ComponentType.UNSIGNED_INT, "", 1)
                .view(ComponentType.FLOAT, "", 0, 0, 4)
                .accessor("""
                        'componentType': 5126, 'type': 'VEC3', 'count': 4,
                        'sparse': {'count': 1, 'indices': {'bufferView': 1, 'componentType': 5125}, 'values': {'bufferView': 2}}""")
                .with(
                        "meshes",
                        "[{'weights': [0.5], 'primitives': [{'attributes': {'POSITION': 0}, 'targets': [{'POSITION': 1}]}]}]");
    }

    private static GltfFile skinned() {
        return new GltfFile()
                .floats(
                        "VEC4",
                        IntStream.range(0, 16).mapToDouble(index -> index % 2).toArray())
                .floats(
                        "VEC4",
                        IntStream.range(0, 16).mapToDouble(index -> 0.25).toArray())
                .floats(
                        "MAT4",
                        Stream.of(new Matrix4d().scale(2), new Matrix4d())
                                .flatMapToDouble(matrix -> Arrays.stream(matrix.get(new double[16])))
                                .toArray())
                .primitive("'attributes': {'POSITION': 0, 'JOINTS_0': 1, 'WEIGHTS_0': 2}")
                .with("skins", "[{'joints': [1, 2], 'inverseBindMatrices': 3}]")
                .with("nodes", "[{'mesh': 0, 'skin': 0, 'translation': [99, 0, 0]}, {'translation': [10, 0, 0]}, {}]");
    }

    private static GltfFile withCamerasAndLight() {
        return new GltfFile()
                .with(
                        "cameras",
                        "[{'name': 'wide', 'type': 'perspective', 'perspective': {'yfov': 1}}, {'type': 'orthographic', 'orthographic': {'ymag': 3}}]")
                .with(
                        "extensions",
                        "{'KHR_lights_punctual': {'lights': [{'type': 'spot', 'spot': {}, 'color': [1, 0.5, 0], 'intensity': 8}]}}")
                .with("nodes", """
                        [{'name': 'plan', 'camera': 1, 'translation': [0, 5, 0], 'rotation': [-1, 0, 0, 1],
                          'extensions': {'KHR_lights_punctual': {'light': 0}}}, {'camera': 0}, {'mesh': 0}]""");
    }

    private static GltfFile textured() {
        return new GltfFile()
                .primitive("'attributes': {'POSITION': 0}, 'material': 0")
                .with("images", "[{'uri': 'gone.png'}, {'uri': 'https://a.invalid/a.png'}, {'uri': 'unused.png'}]")
                .with("samplers", "[{'wrapS': 33071, 'wrapT': 33648, 'magFilter': 9728}]")
                .with("textures", "[{'source': 0, 'sampler': 0}, {'source': 1}, {'source': 2}]")
                .with("materials", """
                        [{'pbrMetallicRoughness': {'baseColorFactor': [1, 1, 1, 0.5], 'baseColorTexture': {'index': 0,
                            'extensions': {'KHR_texture_transform': {'offset': [1, 2], 'scale': [3, 4], 'texCoord': 1}}}},
                          'normalTexture': {'index': 0}, 'emissiveTexture': {'index': 1}, 'occlusionTexture': {'index': 2},
                          'emissiveFactor': [1, 0, 0], 'alphaMode': 'MASK',
                          'extensions': {'KHR_materials_emissive_strength': {'emissiveStrength': 5},
                            'KHR_materials_transmission': {'transmissionFactor': 0.75}, 'KHR_materials_ior': {'ior': 1.25},
                            'KHR_materials_specular': {'specularFactor': 0.5}}}]""");
    }

    private Material material(GltfFile file) throws IOException {
        return read(file).objects().get(0).materials().get(0);
    }

    private Mesh mesh(GltfFile file) throws IOException {
        return read(file).objects().get(0).mesh();
    }

    /** Reads the text form, and checks that the binary one agrees. */
    private Scene read(GltfFile file) throws IOException {
        Scene scene = GltfReader.read(Files.writeString(folder.resolve("a.gltf"), file.text()), listener);
        assertThat(GltfReader.read(Files.write(folder.resolve("a.glb"), file.glb()), ProgressListener.NONE)
                        .bounds())
                .isEqualTo(scene.bounds());
        return scene;
    }
}
