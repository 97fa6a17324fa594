package org.niftrace.formats.internal.assimp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;

@Slow
class AssimpReaderTest {
    /** A triangle that stands 2 high in a Z-up world, placed twice, in units of half a metre. */
    private static final String COLLADA = """
            <?xml version="1.0" encoding="utf-16"?>
            <COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
            <asset><unit meter="0.5"/><up_axis>Z_UP</up_axis></asset>
            <library_cameras><camera id="lens"><optics><technique_common><perspective>
              <yfov>30</yfov></perspective></technique_common></optics></camera></library_cameras>
            <library_lights><light id="lamp"><technique_common><spot><color>3 2 1</color>
              <falloff_angle>60</falloff_angle></spot></technique_common></light></library_lights>
            <library_images><image id="picture"><init_from>oak%20wood.png</init_from></image></library_images>
            <library_effects><effect id="effect"><profile_COMMON><technique sid="common"><lambert>
              <diffuse><texture texture="picture" texcoord="uv"/></diffuse></lambert></technique></profile_COMMON></effect></library_effects>
            <library_materials><material id="wood"><instance_effect url="#effect"/></material></library_materials>
            <library_geometries><geometry id="shape"><mesh>
              <source id="points"><float_array id="numbers" count="9">0 0 0 1 0 0 0 0 2</float_array><technique_common>
                <accessor source="#numbers" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>
                <param name="Z" type="float"/></accessor></technique_common></source>
              <vertices id="corners"><input semantic="POSITION" source="#points"/></vertices>
              <triangles count="1" material="slot"><input semantic="VERTEX" source="#corners" offset="0"/><p>0 1 2</p></triangles>
            </mesh></geometry></library_geometries>
            <library_nodes><node id="part"><instance_geometry url="#shape"><bind_material><technique_common>
              <instance_material symbol="slot" target="#wood"/></technique_common></bind_material></instance_geometry></node></library_nodes>
            <library_visual_scenes><visual_scene id="world">
              <node id="left"><instance_node url="#part"/></node>
              <node id="right"><translate>5 0 0</translate><instance_node url="#part"/></node>
              <node id="above"><translate>0 0 8</translate><instance_camera url="#lens"/><instance_light url="#lamp"/></node>
            </visual_scene></library_visual_scenes>
            <scene><instance_visual_scene url="#world"/></scene></COLLADA>
            """;

    /** A triangle that stands 2 high in a Z-up world, in units of 50 cm, with an embedded texture. */
    private static final String FBX = """
            ; FBX 7.4.0 project file
            FBXHeaderExtension: {
              FBXVersion: 7400
            }
            GlobalSettings: {
              Properties70: {
                P: "UpAxis", "int", "Integer", "",2
                P: "UpAxisSign", "int", "Integer", "",1
                P: "FrontAxis", "int", "Integer", "",1
                P: "FrontAxisSign", "int", "Integer", "",-1
                P: "CoordAxis", "int", "Integer", "",0
                P: "CoordAxisSign", "int", "Integer", "",1
                P: "UnitScaleFactor", "double", "Number", "",50
              }
            }
            Objects: {
              Geometry: 1, "Geometry::", "Mesh" {
                Vertices: *9 {
                  a: 0,0,0,1,3,0,0,0,2
                }
                PolygonVertexIndex: *3 {
                  a: 0,1,-3
                }
                LayerElementUV: 0 {
                  MappingInformationType: "ByPolygonVertex"
                  ReferenceInformationType: "Direct"
                  UV: *6 {
                    a: 0,0.25,1,0,0,1
                  }
                }
                LayerElementMaterial: 0 {
                  MappingInformationType: "AllSame"
                  ReferenceInformationType: "IndexToDirect"
                  Materials: *1 {
                    a: 0
                  }
                }
                Layer: 0 {
                  LayerElement: {
                    Type: "LayerElementUV"
                    TypedIndex: 0
                  }
                  LayerElement: {
                    Type: "LayerElementMaterial"
                    TypedIndex: 0
                  }
                }
              }
              Model: 2, "Model::sail", "Mesh" {
                Version: 232
              }
              Material: 3, "Material::cloth", "" {
                ShadingModel: "phong"
              }
              Texture: 4, "Texture::weave", "" {
                RelativeFilename: "maps\\weave.png"
              }
              Video: 5, "Video::weave", "Clip" {
                RelativeFilename: "maps\\weave.png"
                Content: , "%"
              }
            }
            Connections: {
              C: "OO",2,0
              C: "OO",1,2
              C: "OO",3,2
              C: "OP",4,3, "DiffuseColor"
              C: "OO",5,4
            }
            """;

    private static final String FBX_Y_UP =
            FBX.replaceAll(".*P: \"\\w+Axis.*\n|.*C: \"OP\".*\n", "").replace("%", "AAAA");

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @Test
    void readsColladaWithItsInstancesCameraAndLight() throws IOException {
        Image.of(2, 1, new float[6]).save(folder.resolve("oak wood.png"));

        Scene scene = read("room.dae", COLLADA.getBytes(StandardCharsets.UTF_16));

        assertThat(scene.instances()).hasSize(2);
        assertThat(scene.objects())
                .singleElement()
                .extracting(object -> object.materials().get(0).baseColorTexture())
                .isNotNull();
        assertThat(List.of(scene.bounds().maxX(), scene.bounds().maxY())).containsExactly(3.0, 1.0);
        assertThat(scene.cameras().get(0).fov()).isCloseTo(30, within(1e-3));
        assertThat(scene.cameras().get(0).target().distance(0, 3, 0)).isLessThan(1e-6);
        Light.Spot spot = (Light.Spot) scene.lights().get(0);
        assertThat(spot.direction().distance(0, -1, 0)).isLessThan(1e-6);
        assertThat(spot.innerDegrees()).isCloseTo(30, within(1e-3));
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void readsFbxUprightInMetresWithItsEmbeddedTexture() throws IOException {
        Image.of(2, 1, new float[6]).save(folder.resolve("source.png"));
        String picture = Base64.getEncoder().encodeToString(Files.readAllBytes(folder.resolve("source.png")));

        Scene scene = read("boat.fbx", FBX.replace("%", picture).getBytes(StandardCharsets.UTF_8));

        SceneObject sail = scene.objects().get(0);
        assertThat(new double[] {
                    scene.bounds().maxX(), scene.bounds().maxY(), scene.bounds().minZ()
                })
                .containsExactly(new double[] {.5, 1, -1.5}, within(1e-6));
        assertThat(sail.name()).isEqualTo("sail");
        assertThat(sail.mesh().textureCoordinate(0, 0, 1)).isEqualTo(.75f);
        assertThat(sail.materials().get(0).baseColorTexture().bitmap().width()).isEqualTo(2);
    }

    @Test
    void embeddedTexturesOfOneNameStayApart() throws IOException {
        List<String> pictures = new ArrayList<>();
        for (int width : new int[] {2, 3}) {
            Image.of(width, 1, new float[3 * width]).save(folder.resolve("source.png"));
            pictures.add(Base64.getEncoder().encodeToString(Files.readAllBytes(folder.resolve("source.png"))));
        }
        String second = """
                Texture: 7, "Texture::glow", "" {
                RelativeFilename: "other\\weave.png"
                }
                Video: 8, "Video::glow", "Clip" {
                RelativeFilename: "other\\weave.png"
                Content: , "%"
                }
                """.replace("%", pictures.get(1));
        String text = FBX.replace("%", pictures.get(0))
                .replace("Material: 3", second + "Material: 3")
                .replace("C: \"OO\",5,4", "C: \"OO\",5,4\nC: \"OP\",7,3, \"EmissiveColor\"\nC: \"OO\",8,7");

        Material cloth = read("a.fbx", text).materials().get(0);

        assertThat(cloth.label()).isEqualTo("cloth");
        assertThat(cloth.baseColorTexture().bitmap().width()).isEqualTo(2);
        assertThat(cloth.emissionTexture().bitmap().width()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void survivesDamage(int seed) throws IOException {
        Consumer<Path> reader = file -> AssimpReader.read(file, ProgressListener.NONE);
        DamagedFiles.assertReadOrRefused("a.dae", COLLADA.getBytes(StandardCharsets.UTF_8), seed, reader);
        DamagedFiles.assertReadOrRefused("a.fbx", FBX_Y_UP.getBytes(StandardCharsets.UTF_8), seed, reader);
    }

    @Test
    void aGeometricTransformMovesOnlyItsOwnMesh() throws IOException {
        String text = FBX_Y_UP.replace(
                        "Version: 232",
                        "Version: 232\n"
                                + properties(
                                        "Lcl Translation=0,0,10",
                                        "GeometricTranslation=4,0,0",
                                        "GeometricRotation=0,0,90",
                                        "GeometricScaling=2,1,1"))
                .replace(
                        "Material: 3",
                        "Model: 6, \"Model::flag\", \"Mesh\" {\nVersion: 232\n" + properties("Lcl Translation=0,6,0")
                                + "}\nMaterial: 3")
                .replace("C: \"OO\",2,0", "C: \"OO\",2,0\nC: \"OO\",6,2\nC: \"OO\",1,6");

        List<Instance> instances = read("a.fbx", text).instances();

        // The corner (1, 3, 0), in half metres.
        assertThat(instances).hasSize(2);
        assertThat(instances
                        .get(0)
                        .transform()
                        .transformPosition(new Vector3d(1, 3, 0))
                        .distance(.5, 1, 5))
                .isLessThan(1e-5);
        assertThat(instances
                        .get(1)
                        .transform()
                        .transformPosition(new Vector3d(1, 3, 0))
                        .distance(.5, 4.5, 5))
                .isLessThan(1e-5);
    }

    @ParameterizedTest
    @CsvSource({"Blender (stable FBX IO), 1.5", "FBX SDK/FBX Plugins, 45"})
    void readsAnOrthographicFbxCameraThatAimsAtANode(String creator, double height) throws IOException {
        String text = FBX_Y_UP.replace("FBXVersion: 7400", "FBXVersion: 7400\nCreator: \"" + creator + "\"")
                .replace(
                        "Material: 3",
                        "NodeAttribute: 6, \"NodeAttribute::\", \"Camera\" {\n"
                                + properties(
                                        "CameraProjectionType=1", "OrthoZoom=6", "AspectWidth=200", "AspectHeight=100")
                                + "}\nModel: 7, \"Model::plan, top\", \"Camera\" {\nVersion: 232\n"
                                + properties("Lcl Translation=0,6,8") + "}\nMaterial: 3")
                .replace(
                        "C: \"OO\",2,0",
                        "C: \"OO\",2,0\nC: \"OO\",7,0\nC: \"OO\",6,7\nC: \"OP\",2,7, \"LookAtProperty\"");

        Camera camera = read("a.fbx", text).cameras().get(0);

        assertThat(camera.projection()).isEqualTo(Camera.Projection.ORTHOGRAPHIC);
        assertThat(camera.height()).isCloseTo(height, within(1e-5));
        assertThat(camera.target().distance(0, 3 - .6, 4 - .8)).isLessThan(1e-5);
    }

    @ParameterizedTest
    @CsvSource({"<ymag>2</ymag>", "<xmag sid='x'>3</xmag><aspect_ratio>1.5</aspect_ratio>"})
    void readsAnOrthographicColladaCamera(String size) throws IOException {
        Camera camera = read(
                        "a.dae", COLLADA.replace("perspective", "orthographic").replace("<yfov>30</yfov>", size))
                .cameras()
                .get(0);

        assertThat(camera.projection()).isEqualTo(Camera.Projection.ORTHOGRAPHIC);
        assertThat(camera.height()).isCloseTo(2, within(1e-6));
    }

    /** The cosine to the power of 2 is 0.9 at 18.43°. */
    @ParameterizedTest
    @CsvSource({"2, other, 18.43", ".2, blender, 24"})
    void aSpotEndsAtItsFalloffAngleWhereverItIsPlaced(String exponent, String profile, double inner)
            throws IOException {
        String text = COLLADA.replace(
                        "</spot></technique_common>",
                        "<falloff_exponent>" + exponent
                                + "</falloff_exponent></spot></technique_common><extra><technique profile=\"" + profile
                                + "\"/></extra>")
                .replace("<instance_light url=\"#lamp\"/>", "")
                .replace("<node id=\"part\">", "<node id=\"part\"><instance_light url=\"#lamp\"/>");

        List<Light.Spot> spots = read("a.dae", text).lights().stream()
                .map(Light.Spot.class::cast)
                .toList();

        assertThat(spots).extracting(spot -> spot.source().position().x()).containsExactly(0.0, 2.5);
        assertThat(spots.get(0).outerDegrees()).isCloseTo(30, within(.01));
        assertThat(spots.get(0).innerDegrees()).isCloseTo(inner, within(.01));
    }

    @Test
    void vertexColoursAloneColourAMeshWithoutAMaterial() throws IOException {
        String text = COLLADA.replaceAll("(?s)<bind_material>.*</bind_material>| material=\"slot\"", "")
                .replace("<vertices id", """
                        <source id="paint"><float_array id="levels" count="3">1 .5 0</float_array><technique_common>
                        <accessor source="#levels" count="1" stride="3"><param name="R" type="float"/><param name="G" type="float"/>
                        <param name="B" type="float"/></accessor></technique_common></source><vertices id""")
                .replace("<p>0 1 2", "<input semantic=\"COLOR\" source=\"#paint\" offset=\"1\"/><p>0 0 1 0 2 0");

        SceneObject object = read("a.dae", text).objects().get(0);

        assertThat(object.materials().get(0).baseColor()).isEqualTo(Rgb.WHITE);
        assertThat(object.materials().get(0).baseColorTexture()).isNull();
        assertThat(object.mesh().color(0, 1)).isCloseTo(.214f, within(1e-3f));
    }

    @ParameterizedTest
    @CsvSource({"A_ONE, 64", "RGB_ZERO, 191", ", 128"})
    void packsAnOpacityMapIntoTheColours(String mode, int alpha) throws IOException {
        Bitmap.of(1, 1, new int[] {0x800000FF}).savePng(folder.resolve("oak wood.png"));
        Bitmap.of(1, 1, new int[] {0xFF404040}).savePng(folder.resolve("veil.png"));
        String map = mode == null
                ? ""
                : "<transparent opaque=\"" + mode + "\"><texture texture=\"veil\" texcoord=\"uv\"/></transparent>";
        String text = COLLADA.replace(
                        "</library_images>",
                        "<image id=\"veil\"><init_from>veil.png</init_from></image></library_images>")
                .replace(
                        "</diffuse>",
                        "</diffuse><ambient><texture texture=\"picture\" texcoord=\"uv\"/></ambient>" + map);

        Material material = read("a.dae", text).objects().get(0).materials().get(0);

        assertThat(material.baseColorTexture().bitmap().get(0, 0)).isEqualTo(alpha << 24 | 0xFF);
        assertThat(material)
                .extracting(Material::alphaMode, Material::alpha, Material::specularTexture, Material::sheen)
                .containsExactly(Material.AlphaMode.BLEND, 1f, null, Sheen.NONE);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void warnsWhereFloatsLoseTheShape() throws IOException {
        read("a.fbx", FBX_Y_UP.replace("a: 0,0,0,1,3,0,0,0,2", "a: 4e6,0,0,4000001.1,3,0,4e6,0,2"));

        assertThat(listener.warnings).singleElement().asString().contains("far from the origin");
    }

    @Test
    void refusesFilesThatAreCutOff() {
        Map.of("c.dae", COLLADA.getBytes(StandardCharsets.UTF_8), "d.fbx", FBX.getBytes(StandardCharsets.UTF_8))
                .forEach((name, bytes) ->
                        assertRefused(() -> read(name, Arrays.copyOf(bytes, bytes.length - 14)), "cut off"));
    }

    @Test
    void outlivesACrashOfAssimp() {
        // Assimp follows a node that holds itself until its stack overflows.
        String endless = COLLADA.replace("<node id=\"part\">", "<node id=\"part\"><instance_node url=\"#part\"/>");

        assertRefused(() -> read("a.dae", endless.getBytes(StandardCharsets.UTF_8)), "corrupt");
    }

    /** FBX properties from "name=values". */
    private static String properties(String... assignments) {
        return Stream.of(assignments)
                .map(assignment -> assignment.split("=", 2))
                .map(sides -> "P: \"%s\", \"%s\", \"\", \"\", %s\n"
                        .formatted(sides[0], sides[1].contains(",") ? "Vector3D" : "double", sides[1]))
                .collect(Collectors.joining("", "Properties70: {\n", "}\n"));
    }

    private Scene read(String name, String text) throws IOException {
        return read(name, text.getBytes(StandardCharsets.UTF_8));
    }

    private Scene read(String name, byte[] bytes) throws IOException {
        return AssimpReader.read(Files.write(folder.resolve(name), bytes), listener);
    }
}
