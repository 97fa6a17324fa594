package org.niftrace.formats.internal.assimp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.Meshes;
import org.niftrace.core.testing.RecordingListener;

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
    void refusesFilesThatAreCutOff() {
        Map.of(
                        
                        "c.dae",
                        COLLADA.getBytes(StandardCharsets.UTF_8),
                        "d.fbx",
                        FBX.getBytes(StandardCharsets.UTF_8))
                .forEach((name, bytes) ->
                        assertRefused(() -> read(name, Arrays.copyOf(bytes, bytes.length - 14)), "cut off"));
    }

    @Test
    void outlivesACrashOfAssimp() {
        // Assimp follows a node that holds itself until its stack overflows.
        String endless = COLLADA.replace("<node id=\"part\">", "<node id=\"part\"><instance_node url=\"#part\"/>");

        assertRefused(() -> read("a.dae", endless.getBytes(StandardCharsets.UTF_8)), "corrupt");
    }

    private Scene read(String name, byte[] bytes) throws IOException {
        return AssimpReader.read(Files.write(folder.resolve(name), bytes), listener);
    }
}
