package org.niftrace.formats.internal.gltf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Refusals;

class AnimationTest {
    private static final LoadOptions PLAYING =
            LoadOptions.DEFAULT.withFirstAnimation(true).withFps(4);
    private static final double ROOT_HALF = Math.sqrt(0.5);

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @Test
    void aChildFollowsItsParentsTurn() throws IOException {
        GltfFile file = animating(node(0, "rotation"), "LINEAR", "VEC4", 0, 0, 0, 1, 0, 0, 1, 0)
                .with(
                        "nodes",
                        "[{'children': [1], 'translation': [1e7, 0, 0.25]}, {'mesh': 0, 'translation': [2, 0, 0]}]");

        Scene scene = read(file, PLAYING);

        assertThat(scene.keyFrames()).containsExactly(0, 4);
        assertAt(vertexOf(scene.at(1), 1), 1e7 + 3 * ROOT_HALF, 3 * ROOT_HALF, 0.25);
        assertThat(read(file, LoadOptions.DEFAULT).keyFrames()).isEmpty();
    }

    @Test
    void anAnimationIsChosenByNameBeforeIndex() throws IOException {
        GltfFile file = animating(node(0, "translation"), "STEP", "VEC3", 5, 0, 0, 5, 0, 0)
                .with("animations", """
                [{'name': '1', 'samplers': [{'input': 1, 'output': 2}], 'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'translation'}}]},
                 {'name': 'idle', 'samplers': [], 'channels': []}]""");

        assertAt(vertexOf(read(file, PLAYING.withAnimation("1")).at(0), 0), 5, 0, 0);
        assertAt(vertexOf(read(file, PLAYING.withAnimation("idle")).at(0), 0), 0, 0, 0);
        assertAt(vertexOf(read(file, PLAYING.withAnimation("none")).at(0), 0), 0, 0, 0);
        Refusals.assertRefused(
                () -> read(file, PLAYING.withAnimation("run")),
                "no animation \"run\"; the file has 0 (\"1\"), 1 (\"idle\")");
    }

    @Test
    void morphTargetsApplyBeforeTheSkinAndAsInTheStoredPose() throws IOException {
        Scene playing = read(skinned(), PLAYING).at(4);
        Scene stored = read(skinned().with("nodes", """
                [{'mesh': 0, 'skin': 0, 'weights': [1], 'translation': [9, 9, 9]}, {}, {'rotation': [0, 0, 1, 1]}]"""), LoadOptions.DEFAULT);

        // Vertex 1 is displaced to (3, 0, 0), and is half on the joint that has turned by 90 degrees.
        assertAt(vertexOf(playing, 1), 1.5, 1.5, 0);
        for (int vertex = 0; vertex < 3; vertex++) {
            Vector3d expected = vertexOf(stored, vertex);
            assertAt(vertexOf(playing, vertex), expected.x, expected.y, expected.z);
            for (int axis = 0; axis < 3; axis++) {
                assertThat(playing.objects().get(0).mesh().normal(vertex, axis))
                        .isCloseTo(stored.objects().get(0).mesh().normal(vertex, axis), within(1e-6f));
            }
        }
    }

    @Test
    void aTriangleWithNoAreaAtRestOpensUp() throws IOException {
        GltfFile file = animating(node(0, "weights"), "LINEAR", "SCALAR", 0, 1)
                .floats("VEC3", 0, 0, 0, 0, 0, 0, 0, 0, 0)
                .primitive("'attributes': {'POSITION': 3}, 'targets': [{'POSITION': 0}]");

        assertAt(vertexOf(read(file, PLAYING).at(2), 2), 0, 0.5, 0);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void aHiddenNodeHidesMeshesAndLightsBelowItButNoCamera() throws IOException {
        Scene scene = read(staged(new GltfFile(), "false"), LoadOptions.DEFAULT);

        assertThat(scene.instances()).hasSize(1);
        assertThat(scene.lights()).isEmpty();
        assertThat(scene.cameras()).hasSize(1);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void aPointerShowsAHiddenNode() throws IOException {
        Scene scene = read(
                staged(
                        animating(pointer("/nodes/0/extensions/KHR_node_visibility/visible"), "STEP", "SCALAR", 0, 1),
                        "false"),
                PLAYING);

        assertThat(scene.at(3).instances().get(0).bounds().diagonal()).isZero();
        assertThat(((Light.Point) scene.at(3).lights().get(0)).intensity()).isEqualTo(Rgb.BLACK);
        assertThat(scene.at(4).instances().get(0).bounds().diagonal()).isPositive();
        assertThat(((Light.Point) scene.at(4).lights().get(0)).intensity()).isEqualTo(Rgb.WHITE);
    }

    @Test
    void pointersChangeLightsCamerasAndMaterials() throws IOException {
        Function<String, GltfFile> rising =
                path -> staged(animating(pointer(path), "LINEAR", "SCALAR", 0.25, 0.75), "true");

        Light light = read(rising.apply("/extensions/KHR_lights_punctual/lights/0/intensity"), PLAYING)
                .at(2)
                .lights()
                .get(0);
        Camera camera = read(rising.apply("/cameras/0/perspective/yfov"), PLAYING)
                .at(2)
                .camera()
                .orElseThrow();
        Scene material = read(rising.apply("/materials/0/pbrMetallicRoughness/roughnessFactor"), PLAYING)
                .at(2);

        assertThat(((Light.Point) light).intensity().red()).isEqualTo(0.5f);
        assertThat(camera.fov()).isCloseTo(Math.toDegrees(0.5), within(1e-6));
        assertThat(material.objects().get(0).materials().get(0).roughness()).isEqualTo(0.5f);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void aLightThatIsScaledToZeroKeepsItsPlace() throws IOException {
        GltfFile file = staged(animating(node(0, "scale"), "LINEAR", "VEC3", 0, 0, 0, 1, 1, 1), "true")
                .with(
                        "nodes",
                        "[{'mesh': 0, 'translation': [7, 0, 0], 'extensions': {'KHR_lights_punctual': {'light': 0}}}]");

        assertThat(((Light.Point) read(file, PLAYING).lights().get(0).at(0.5))
                        .position()
                        .x())
                .isEqualTo(7);
    }

    @Test
    void noTangentsOfTheRestPoseOutlastAMorph() throws IOException {
        GltfFile file = animating(node(0, "weights"), "LINEAR", "SCALAR", 0, 1)
                .floats("VEC2", 0, 0, 1, 0, 0, 1, 1, 1)
                .primitive(
                        "'attributes': {'POSITION': 0, 'TEXCOORD_0': 3}, 'material': 0, 'targets': [{'POSITION': 0}]")
                .with("materials", "[{'extensions': {'KHR_materials_anisotropy': {'anisotropyStrength': 1}}}]");

        assertThat(read(file, LoadOptions.DEFAULT).objects().get(0).mesh().hasTangents())
                .isTrue();
        assertThat(read(file, PLAYING).at(2).objects().get(0).mesh().hasTangents())
                .isFalse();
    }

    @Test
    void aCameraCutStaysACutBetweenFrames() throws IOException {
        Camera camera = read(
                        staged(animating(node(0, "translation"), "STEP", "VEC3", 0, 0, 0, 8, 0, 0), "true"), PLAYING)
                .camera()
                .orElseThrow();

        assertThat(camera.at(3.9).position().x()).isZero();
        assertThat(camera.at(4).position().x()).isEqualTo(8);
    }

    @Test
    void aPointerToWhatIsNotReadIsAWarning() throws IOException {
        read(
                animating(pointer("/extensions/EXT_lights_image_based/lights/0/intensity"), "LINEAR", "SCALAR", 0, 1),
                PLAYING);

        assertThat(listener.warnings).singleElement().asString().contains("EXT_lights_image_based");
    }

    @Test
    void brokenSamplersAreRefused() {
        Refusals.assertRefused(
                () -> read(animating(node(0, "scale"), "CUBICSPLINE", "VEC3", 1, 1, 1, 2, 2, 2), PLAYING),
                "6 are needed");
        Refusals.assertRefused(
                () -> read(animating(node(0, "rotation"), "LINEAR", "VEC3", 1, 1, 1, 2, 2, 2), PLAYING),
                "3, 4 and 3 numbers");
        Refusals.assertRefused(
                () -> read(animating(node(0, "scale"), "LINEAR", "VEC3", 1, 1, 1, Double.NaN, 2, 2), PLAYING),
                "finite");
    }

    @Test
    void damagedAnimationsAreReadOrRefused() throws IOException {
        List<GltfFile> files = List.of(
                skinned(),
                staged(animating(pointer("/materials/0/emissiveFactor"), "LINEAR", "VEC3", 0, 0, 0, 1, 1, 1), "true"));
        for (int seed = 0; seed < 600; seed++) {
            DamagedFiles.assertReadOrRefused(
                    "a.glb",
                    files.get(seed % 2).glb(),
                    seed,
                    file -> GltfReader.read(file, PLAYING, ProgressListener.NONE));
        }
    }

    /** Accessor 1 has keys at 0 and 1 seconds, and accessor 2 their values. */
    private static GltfFile animating(String target, String interpolation, String type, double... values) {
        return new GltfFile()
                .floats("SCALAR", 0, 1)
                .floats(type, values)
                .with(
                        "animations",
                        "[{'samplers': [{'input': 1, 'output': 2, 'interpolation': '" + interpolation
                                + "'}], 'channels': [{'sampler': 0, 'target': " + target + "}]}]");
    }

    private static String node(int index, String path) {
        return "{'node': " + index + ", 'path': '" + path + "'}";
    }

    private static String pointer(String path) {
        return "{'path': 'pointer', 'extensions': {'KHR_animation_pointer': {'pointer': '" + path + "'}}}";
    }

    /** Node 0 holds a mesh, a light and a camera, and another mesh stands beside it. */
    private static GltfFile staged(GltfFile file, String visible) {
        return file.primitive("'attributes': {'POSITION': 0}, 'material': 0")
                .with("extensionsUsed", "['KHR_node_visibility', 'KHR_animation_pointer', 'KHR_lights_punctual']")
                .with("materials", "[{'pbrMetallicRoughness': {}}]")
                .with("cameras", "[{'type': 'perspective', 'perspective': {'yfov': 1}}]")
                .with("extensions", "{'KHR_lights_punctual': {'lights': [{'type': 'point'}]}}")
                .with(
                        "nodes",
                        "[{'children': [1], 'extensions': {'KHR_node_visibility': {'visible': " + visible + "}}},"
                                + "{'mesh': 0, 'camera': 0, 'extensions': {'KHR_lights_punctual': {'light': 0}}}, {'mesh': 0}]");
    }

    /** A joint turns by 90 degrees while a morph target's weight rises to 1. */
    private static GltfFile skinned() {
        return animating(node(2, "rotation"), "LINEAR", "VEC4", 0, 0, 0, 1, 0, 0, ROOT_HALF, ROOT_HALF)
                .floats("VEC4", 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0)
                .floats("VEC4", 1, 0, 0, 0, 2, 2, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0)
                .floats("VEC3", 0, 0, 0, 2, 0, 0, 0, 0, 1, 0, 0, 0)
                .floats("SCALAR", 0, 1)
                .floats("VEC3", 0.6, 0, 0.8, 0.6, 0, 0.8, 0.6, 0, 0.8, 0.6, 0, 0.8)
                .primitive(
                        "'attributes': {'POSITION': 0, 'NORMAL': 7, 'JOINTS_0': 3, 'WEIGHTS_0': 4}, 'targets': [{'POSITION': 5, 'NORMAL': 5}]")
                .with("skins", "[{'joints': [1, 2]}]")
                .with("nodes", "[{'mesh': 0, 'skin': 0, 'translation': [9, 9, 9]}, {}, {}]")
                .with(
                        "animations",
                        "[{'samplers': [{'input': 1, 'output': 2}, {'input': 1, 'output': 6}], 'channels': [{'sampler': 0, 'target': "
                                + node(2, "rotation") + "}, {'sampler': 1, 'target': " + node(0, "weights") + "}]}]");
    }

    private static Vector3d vertexOf(Scene still, int vertex) {
        Instance instance = still.instances().get(0);
        return instance.transform()
                .transformPosition(new Vector3d(instance.object().mesh().position(vertex, new Vector3f())));
    }

    private static void assertAt(Vector3d point, double... expected) {
        assertThat(new double[] {point.x, point.y, point.z}).containsExactly(expected, within(1e-5));
    }

    private Scene read(GltfFile file, LoadOptions options) throws IOException {
        return GltfReader.read(Files.writeString(folder.resolve("a.gltf"), file.text()), options, listener);
    }
}
