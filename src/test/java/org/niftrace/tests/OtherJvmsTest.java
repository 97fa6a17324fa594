package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;

/** The same work in JVMs that have narrower vectors, none, or too little memory. */
@Slow
class OtherJvmsTest {
    @TempDir
    static Path folder;

    private static Path mesh;
    private static Image reference;

    @BeforeAll
    static void trainAndRenderWithFullVectors() throws IOException, InterruptedException {
        mesh = Niftrace.writeObj(
                folder.resolve("ball.obj"), TestMeshes.sphere(20, 0.3f).build());
        render(folder, List.of(Niftrace.VECTORS));
        reference = Image.load(folder.resolve("out.pfm"));
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 32})
    void narrowerVectorsGiveTheSamePicture(int bytes) throws IOException, InterruptedException {
        assertThat(render(folder, List.of(Niftrace.VECTORS, "-XX:MaxVectorSize=" + bytes))
                        .err())
                .doesNotContain("niftrace: warning");
        assertThat(flipOfOutputIn(folder)).isLessThan(1e-3);
    }

    @Test
    void withoutTheVectorModuleThePictureIsTheSameAndThereIsOneWarning() throws IOException, InterruptedException {
        assertThat(render(folder, List.of()).err())
                .containsOnlyOnce("warning")
                .contains("--add-modules jdk.incubator.vector")
                .doesNotContain("Training");
        assertThat(flipOfOutputIn(folder)).isLessThan(1e-3);
    }

    @Test
    void scalarTrainingLearnsTheSameShape(@TempDir Path fresh) throws IOException, InterruptedException {
        assertThat(render(fresh, List.of()).err()).containsOnlyOnce("warning").contains("Training");
        assertThat(flipOfOutputIn(fresh)).isLessThan(0.015);
    }

    @Test
    void runningOutOfMemoryNamesTheSetting() throws IOException, InterruptedException {
        Niftrace run = Niftrace.fork(
                folder, List.of("-Xmx48m"), "render", mesh, "-o", folder.resolve("huge.pfm"), "--size", "8000x8000");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("JAVA_OPTS=-Xmx").doesNotContain("\tat ");
    }

    @Test
    void aConvertedMeshThatIsLargerThanTheHeapRenders(@TempDir Path home) throws IOException, InterruptedException {
        SceneObject ball = SceneObject.of(
                "ball", TestMeshes.sphere(750, 0.1f).smoothNormals().build(), Material.DEFAULT);
        Scene scene = Scene.builder()
                .add(Instance.of(ball))
                .environment(Environment.uniform(Rgb.WHITE))
                .build();
        Path file = Pictures.convert(scene, home.resolve("ball"), ConvertTest.options())
                .sceneFile();
        assertThat(home.resolve("ball/meshes").toFile().listFiles()[0].length()).isGreaterThan(40L << 20);
        renderFile(home, List.of(Niftrace.VECTORS, "-Xmx32m"), file, "-o @/out.pfm --size 32x32 --spp 4 --threads 2")
                .succeeded();
        assertThat(Pictures.mean(Image.load(home.resolve("out.pfm")))).isBetween(0.1, 0.99);
    }

    private static Niftrace render(Path home, List<String> flags) throws IOException, InterruptedException {
        String options =
                "-o @/out.pfm --size 48x48 --spp 16 --neural-threshold 0 --voxels 8 --hash-bits 12 --steps 200 --batch 1024";
        return renderFile(home, flags, mesh, options).succeeded();
    }

    private static Niftrace renderFile(Path home, List<String> flags, Path input, String options)
            throws IOException, InterruptedException {
        return Niftrace.fork(
                home,
                flags,
                Stream.concat(Stream.of("render", input), Stream.of(Niftrace.split(home, options)))
                        .toArray());
    }

    private static double flipOfOutputIn(Path home) {
        return Pictures.flip(reference, Image.load(home.resolve("out.pfm")));
    }
}
