package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Scenes;
import org.niftrace.api.Staging;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.UpAxis;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.formats.internal.json.JsonReader;
import org.niftrace.formats.internal.npy.Npy;

/** The options that stage a shot, and the commands {@code tonemap} and {@code trace SCENE}. */
class StagingCommandsTest {
    @TempDir
    Path folder;

    /** A box of 2 x 4 x 6 with its long side along Z, and a scene of it and a small ball. */
    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("box.mtl"), "newmtl p=é\nKd 0.8 0.1 0.1\n");
        Mesh box = Scenes.group("box", List.of(Pictures.cube(Interiors.CLAY, new Matrix4d().scale(1, 2, 3))))
                .mesh();
        Files.writeString(folder.resolve("box.obj"), "mtllib box.mtl\nusemtl p=é\n" + TestMeshes.toObj(box));
        Niftrace.writeObj(folder.resolve("ball.obj"), TestMeshes.sphere(8, 0).build());
        Files.writeString(folder.resolve("two.json"), """
                {"environment": {"color": 1}, "ground": "matte",
                 "assets": {"box": {"file": "box.obj", "up": "z"}, "ball": {"file": "ball.obj"}},
                 "instances": [{"asset": "box"}, {"asset": "ball", "translate": [40, 0, 0]}]}""");
    }

    @ParameterizedTest
    @CsvSource({"'0,0', 0, 0, 1", "'90,0', 1, 0, 0", "'-180,45', 0, 0.70711, -0.70711", "'0,90', 0, 1, 0"})
    void anOrbitLooksFromItsAngles(String orbit, double x, double y, double z) {
        render("@/box.obj --orbit " + orbit + " -o @/a.png --report @/report.json");

        Vector3d side = reported("position").sub(reported("target")).normalize();
        assertThat(side.distance(x, y, z)).isLessThan(1e-4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --orbit 200,15 --fov 50", " --orbit 0,90"})
    void thePrintedCameraGivesThePictureAgain(String options) {
        String printed = render("@/box.obj -o @/a.pfm" + options)
                .out()
                .lines()
                .findFirst()
                .orElseThrow();
        render("@/box.obj -o @/b.pfm " + printed.replace("Camera: ", ""));

        assertThat(Pictures.flip(load("a.pfm"), load("b.pfm"))).isLessThan(0.002);
    }

    @ParameterizedTest
    @ValueSource(strings = {" --save-scene @/saved.json", " --orbit 0,20"})
    void aTurntableKeepsALongSubjectInThePicture(String options) {
        render("@/box.obj --turntable 4 --background transparent -o @/turn#.exr" + options);

        for (int frame = 0; frame < 4; frame++) {
            Picture picture = picture("turn" + frame + ".exr");
            assertThat(IntStream.range(0, 24)
                            .mapToDouble(y -> picture.alpha(0, y) + picture.alpha(31, y))
                            .sum())
                    .isZero();
            assertThat(picture.alpha(16, 12)).isOne();
        }
    }

    @Test
    void aNewPositionAimsAnImportedCameraAtTheSubject() {
        Scene scene = Scene.builder()
                .add(Pictures.cube(Interiors.CLAY, new Matrix4d()))
                .camera(Camera.perspective(new Vector3d(0, 0, 20), new Vector3d(0, 0, 19), 30))
                .build();

        Scene staged =
                Staging.builder().cameraPosition(new Vector3d(9, 5, 0)).build().apply(scene, 1);

        assertThat(staged.camera().orElseThrow().target().length()).isZero();
    }

    @Test
    void theSubjectMayBeOneObject() {
        render("@/two.json --look-at ball --orbit 0,0 -o @/a.png --report @/report.json");

        assertThat(reported("target").distance(40, 0, 0)).isLessThan(0.01);
    }

    @Test
    void theUpAxisTurnsTheFileAndTheGroundLiesUnderIt() {
        for (UpAxis axis : UpAxis.values()) {
            Vector3d up = new Vector3d()
                    .setComponent(
                            "xyz".indexOf(axis.label().charAt(axis.label().length() - 1)),
                            axis.label().startsWith("-") ? -1 : 1);
            assertThat(axis.toY().transformDirection(up).distance(0, 1, 0)).isZero();
            assertThat(axis.toY().determinant()).isOne();
        }
        render("@/box.obj --up z --ground shadow -o @/a.png --save-scene @/saved.json");

        assertThat(Scenes.load(folder.resolve("saved.json")).ground().height()).isCloseTo(-3, within(0.01));
        assertThat(Scenes.load(folder.resolve("two.json")).ground().height()).isCloseTo(-3, within(0.01));
    }

    @Test
    void aMaterialKeepsTheKeysThatAreNotGiven() throws IOException {
        Files.writeString(folder.resolve("coat.json"), "{\"clearcoat\": 1, \"clearcoatRoughness\": 0.25}");
        render(
                "@/box.obj -o @/a.png --save-scene @/saved.json --material p=é=@/coat.json --material p=é={\"clearcoat\":0.5}");

        Material material =
                Scenes.load(folder.resolve("saved.json")).materials().get(0);
        assertThat(material.clearcoat().factor()).isEqualTo(0.5f);
        assertThat(material.clearcoat().roughness()).isEqualTo(0.25f);
        assertThat(material.baseColor()).isEqualTo(new Rgb(0.8f, 0.1f, 0.1f));
        assertThat(Niftrace.runIn(folder, "info @/saved.json").succeeded().out())
                .contains("Material   p=é");
    }

    @Test
    @Slow
    void aSavedSceneRendersTheSameWithoutTraining() throws IOException {
        Niftrace.writeObj(folder.resolve("figure.obj"), Interiors.FIGURE);
        render(
                "@/figure.obj --steps 50 --orbit 20,30 --environment sky --environment-rotation 40 --ground shadow --background transparent"
                        + " -o @/a.exr --save-scene @/saved.json");

        assertThat(render("@/saved.json -o @/b.exr").err()).doesNotContain("Training");
        assertThat(Pictures.flip(
                        picture("a.exr").over(Rgb.WHITE), picture("b.exr").over(Rgb.WHITE)))
                .isLessThan(0.003);
        Scene saved = Scenes.load(folder.resolve("saved.json"));
        assertThat(saved.withMaterials(
                                material -> material.toBuilder().roughness(0).build())
                        .objects()
                        .get(0)
                        .model())
                .isNotNull();
        assertThat(saved.withMaterials(
                                material -> material.toBuilder().transmission(1).build())
                        .objects()
                        .get(0)
                        .model())
                .isNull();
    }

    @Test
    void tonemapGradesAnExrAsRenderWould() throws IOException {
        String shot = "@/box.obj --environment 3,2,1 --background transparent --ground shadow";
        render(shot + " -o @/a.exr");
        render(shot + " -o @/direct.png --tonemap agx --exposure -1");
        Niftrace.runIn(folder, "tonemap @/a.exr -o @/graded.png --tonemap agx --exposure -1")
                .succeeded();

        assertThat(Files.mismatch(folder.resolve("direct.png"), folder.resolve("graded.png")))
                .isEqualTo(-1);
        assertThat(Niftrace.runIn(folder, "tonemap @/a.exr -o @/a.jpg")
                        .succeeded()
                        .err())
                .contains("its background is white");
    }

    @Test
    void agxPutsMiddleGrayNearHalfAndLetsBrightColoursFadeToWhite() {
        Image mapped = new ToneMapping(ToneMapping.Curve.AGX, 0)
                .apply(Image.of(3, 1, new float[] {0.18f, 0.18f, 0.18f, 500, 0, 0, 0, 0, 0}));

        assertThat(Math.pow(mapped.get(0, 0, 1), 1 / 2.2)).isCloseTo(0.5, within(0.01));
        assertThat(mapped.get(1, 0, 2)).isGreaterThan(0.9f);
        assertThat(mapped.get(2, 0, 0)).isZero();
    }

    @Test
    void traceAnswersForAWholeScene() throws IOException {
        Npy.write(folder.resolve("rays.npy"), new float[] {0.5f, 9, 0, 0, -2, 0, 99, 40, 0.1f, 9, 0, 0, -1, 3}, 7);

        Niftrace.runIn(folder, "trace @/two.json --rays @/rays.npy -o @/hits.npy --ids @/ids.npy")
                .succeeded();
        Niftrace.runIn(folder, "trace @/box.obj --rays @/rays.npy -o @/any.npy --any-hit")
                .succeeded();

        assertThat(Npy.read(folder.resolve("hits.npy"), 4))
                .containsExactly(new float[] {6, 0, 1, 0, Float.POSITIVE_INFINITY, 0, 0, 0}, within(1e-5f));
        assertThat(Npy.read(folder.resolve("any.npy"), 4)[0]).isFinite();
        byte[] ids = Files.readAllBytes(folder.resolve("ids.npy"));
        assertThat(new String(ids, StandardCharsets.ISO_8859_1)).contains("'<i4'", "(2, 2)");
        ByteBuffer values = ByteBuffer.wrap(ids).order(ByteOrder.LITTLE_ENDIAN).position(ids.length - 16);
        assertThat(List.of(values.getInt(), values.getInt() >= 0 ? 1 : 0, values.getInt(), values.getInt()))
                .containsExactly(0, 1, -1, -1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --orbit 10                              | --orbit must look like AZIMUTH,ELEVATION
            --orbit 0,91                            | from -90 to 90
            --orbit 0,0 --camera-position 1,2,3     | takes no position
            --camera-position 0,0,0 --camera-target 0,0,0 | must differ from its position
            --fov 200                               | between 0 and 180
            --up w                                  | x, y, z, -x, -y or -z
            --environment sunset                    | a file, studio, sky or R,G,B
            --environment @/absent.hdr              | no such file
            --background -1,0,0                     | transparent, environment or R,G,B
            --look-at bal                           | did you mean "ball"?
            --look-at staircase                     | the known ones are "box", "ball"
            --material wood={}                      | the known ones are "p=é", "default"
            --material default={"roughness":2}      | roughness must be
            --material default                      | NAME=FILE
            --save-scene @/two.json                 | already uses the file
            --save-scene @/saved.txt                | must end in .json
            --orbti 0,0                             | did you mean --orbit?
            --xylophone                             | '--xylophone'; see
            """)
    void badOptionsNameTheirCause(String options, String problem) {
        assertThat(Niftrace.runIn(folder, "render @/two.json -o @/a.png " + options)
                        .refusal())
                .contains(problem);
    }

    private Niftrace render(String arguments) {
        return Niftrace.runIn(folder, "render " + arguments + " --size 32x24 --spp 4")
                .succeeded();
    }

    private Vector3d reported(String key) {
        return JsonReader.read(folder.resolve("report.json"))
                .asObject()
                .required("camera")
                .asObject()
                .required(key)
                .asVector();
    }

    private Image load(String name) {
        return Image.load(folder.resolve(name));
    }

    private Picture picture(String name) {
        return Picture.load(folder.resolve(name), ProgressListener.NONE);
    }
}
