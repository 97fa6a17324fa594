package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;

/** The back ends share their random numbers, so each lobe, with its textures, must agree path by path. */
@OnGpu
@Slow
class CudaMaterialsTest {
    @TempDir
    static Path cache;

    private static final Texture NOISE = MaterialScenes.noise(300, 0x40404040, 2);
    private static final Texture NORMALS = MaterialScenes.steepNormals();
    private static final Clearcoat COAT = new Clearcoat(1, 0.4f, NOISE, NOISE, NORMALS, 0.3f);
    private static final Sheen SHEEN = new Sheen(new Rgb(1, 0.5f, 0.2f), 0.6f, NOISE, NOISE);
    private static final Iridescence FILM = new Iridescence(1, 1.6f, 200, 600, NOISE, NOISE);
    private static final Anisotropy BRUSHED = new Anisotropy(0.9f, 0.5f, NOISE);

    static Stream<Material> materials() {
        return Stream.of(
                        named("rough metal").metallic(1).roughness(0.8f).normalTexture(NORMALS),
                        named("rough glass").transmission(1).roughness(0.6f),
                        named("matched glass").transmission(1).ior(1),
                        named("frosted pane").transmission(1).thinWalled(true),
                        named("clear pane")
                                .transmission(1)
                                .thinWalled(true)
                                .roughness(0.05f)
                                .sheen(SHEEN),
                        named("clearcoat")
                                .clearcoat(COAT)
                                .normalTexture(NORMALS)
                                .normalScale(-0.5f)
                                .emission(Rgb.gray(0.2f)),
                        named("sheen").sheen(SHEEN).baseColorTexture(NOISE),
                        named("iridescence").iridescence(FILM).metallic(0.3f).transmission(0.4f),
                        named("anisotropy").anisotropy(BRUSHED).metallic(0.7f).roughness(0.3f),
                        named("specular")
                                .specularColor(new Rgb(8, 2, 0))
                                .specularColorTexture(NOISE)
                                .specularTexture(NOISE),
                        named("floats")
                                .baseColorTexture(MaterialScenes.floatNoise(300, 2))
                                .emission(Rgb.gray(0.1f))
                                .emissionTexture(MaterialScenes.floatNoise(5, 9)),
                        named("16 bits")
                                .baseColorTexture(MaterialScenes.shortNoise(300))
                                .specularTexture(MaterialScenes.shortNoise(7))
                                .metallicRoughnessTexture(MaterialScenes.shortNoise(7)),
                        named("unlit").unlit(true).baseColorTexture(NOISE))
                .map(Material.Builder::build);
    }

    @ParameterizedTest
    @MethodSource("materials")
    void onACoarseMesh(Material material) {
        assertAlike(SceneObject.of("ball", MaterialScenes.ball(5), material), Geometry.EXACT, 0.004);
    }

    @Test
    void onAModel() {
        Texture coarse = MaterialScenes.noise(4, 0x80808080, 3);
        Material material = named("all")
                .metallic(1)
                .metallicRoughnessTexture(coarse)
                .clearcoat(new Clearcoat(1, 0.6f, coarse, coarse, NORMALS, 0.2f))
                .anisotropy(new Anisotropy(0.5f, 1, null))
                .build();

        // Half precision moves the hits a little, and flips some close decisions.
        assertAlike(
                SceneObject.of("ball", MaterialScenes.ball(30), material).withRepresentation(Representation.NEURAL),
                Geometry.NEURAL,
                0.03);
    }

    private static void assertAlike(SceneObject ball, Geometry geometry, double maxDifferentFraction) {
        Scene scene = Pictures.underSky(Rgb.gray(0.3f), Pictures.camera(0, 1, 5, 26))
                .add(new Light.Directional(new Vector3d(-1, -0.6, -0.2), Rgb.gray(2)))
                .add(Instance.of(ball))
                .add(Pictures.quad(
                        Material.matte(Rgb.gray(0.5f)),
                        new Matrix4d().translate(0, -1.1, 0).scale(4)))
                .build();
        RendererOptions.Builder options =
                Pictures.options(geometry).cache(cache).primary(Primary.TRACED);
        float[] onCpu = Pictures.pixels(
                scene, options.backend(Backend.CPU), Pictures.small(1).size(48, 48));
        float[] onGpu = Pictures.pixels(
                scene, options.backend(Backend.CUDA), Pictures.small(1).size(48, 48));
        long different = IntStream.range(0, onCpu.length)
                .filter(place -> !(Math.abs(onGpu[place] - onCpu[place]) <= 0.02 * onCpu[place] + 1e-4))
                .count();

        assertThat((double) different / onCpu.length)
                .as(ball.materials().get(0).name())
                .isLessThan(maxDifferentFraction);
    }

    private static Material.Builder named(String name) {
        return Material.builder().name(name).baseColor(new Rgb(0.9f, 0.6f, 0.4f));
    }
}
