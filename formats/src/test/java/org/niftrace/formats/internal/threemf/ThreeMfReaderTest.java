package org.niftrace.formats.internal.threemf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;

class ThreeMfReaderTest {
    private static final String ROOT = "3D/3dmodel.model";
    private static final Rgb RED = new Rgb(1, 0, 0);
    private static final Rgb GREEN = new Rgb(0, 1, 0);
    private static final Rgb BLUE = new Rgb(0, 0, 1);
    private static final String ITEM = "<item objectid='1'/>";
    private static final String COLORS = """
            <m:pbmetallicdisplayproperties id='4'><m:pbmetallic metallicness='1' roughness='.25'/></m:pbmetallicdisplayproperties>
            <basematerials id='5' m:displaypropertiesid='4'><base displaycolor='#FF0000'/><base displaycolor='#0000ff80'/></basematerials>
            <m:colorgroup id='6'><m:color color='#00FF00'/><m:color color='#0000FF33'/></m:colorgroup>
            <m:compositematerials id='7' matid='5' matindices='0 1'><m:composite values='1 3'/></m:compositematerials>
            <m:multiproperties id='8' pids='5 6'><m:multi pindices='0 1'/></m:multiproperties>
            """;

    private final RecordingListener listener = new RecordingListener();
    private final Map<String, byte[]> parts = new LinkedHashMap<>();

    @TempDir
    Path folder;

    @Test
    void placesComponentsOfOtherPartsUprightInMetres() throws IOException {
        put(
                "_rels/.rels",
                "<Relationships><Relationship Type='http://a/3dmodel' Target='/3D/Main.model'/></Relationships>");
        put("3D/Objects/würfel 1.model", model("", object("", ""), ""));
        put(
                "3D/main.model",
                model(
                        "unit='inch'",
                        "<object id='1' name='sail'><components><component p:path='/3D/Objects/w%C3%BCrfel%201.model' objectid='1'"
                                + " transform='0 1 0 -1 0 0 0 0 1 10 0 0'/></components></object>",
                        "<item objectid='1' transform='2 0 0 0 2 0 0 0 2 0 0 100'/>" + ITEM));

        Scene scene = read();

        // The corner (1, 0, 0) turns to (10, 1, 0), goes to (20, 2, 100) and is stood up as (20, 100, -2).
        Instance first = scene.instances().get(0);
        assertThat(first.transform()
                        .transformPosition(new Vector3d(1, 0, 0))
                        .distance(new Vector3d(20, 100, -2).mul(.0254)))
                .isLessThan(1e-12);
        assertThat(scene.instances()).hasSize(2);
        assertThat(scene.objects()).extracting(SceneObject::name).containsExactly("sail");
        assertThat(first.object().mesh().hasNormals()).isFalse();
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void keepsThePrecisionOfSurveyCoordinates() throws IOException {
        put(
                ROOT,
                model(
                        "unit='meter'",
                        object("", "").replace("x='0'", "x='4000000.01'").replace("x='1'", "x='4000000.04'"),
                        ITEM));

        Bounds bounds = read().bounds();

        assertThat(bounds.minX()).isCloseTo(4000000.01, within(1e-6));
        assertThat(bounds.size(0)).isCloseTo(.03, within(1e-6));
    }

    @Test
    void coloursEachTriangleAndCorner() throws IOException {
        put(
                ROOT,
                model(
                        "",
                        COLORS
                                + object(
                                        "pid='5' pindex='0'",
                                        "",
                                        "p1='1'",
                                        "pid='6' p1='0' p2='1' p3='0'",
                                        "pid='7' p1='0'",
                                        "pid='8' p1='0'"),
                        ITEM));

        SceneObject object = read().objects().get(0);

        assertThat(albedos(object, 0)).containsExactly(RED, BLUE, GREEN, new Rgb(.25f, 0, .75f), new Rgb(.8f, 0, .2f));
        assertThat(albedos(object, 1).get(2)).isEqualTo(BLUE);
        assertThat(object.materials().get(0))
                .extracting(Material::metallic, Material::roughness)
                .containsExactly(1f, .25f);
        assertThat(object.materials().get(1).alpha()).isEqualTo(128 / 255f);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void mapsATextureWithVUpwards() throws IOException {
        Bitmap.of(2, 1, new int[] {-1, 0}).savePng(folder.resolve("a.png"));
        parts.put("3D/Textures/a.png", Files.readAllBytes(folder.resolve("a.png")));
        put(ROOT, model("", """
                <m:texture2d id='2' path='/3D/Textures/a.png' tilestyleu='mirror' filter='nearest'/>
                <m:texture2dgroup id='3' texid='2'><m:tex2coord u='0' v='0'/><m:tex2coord u='.5' v='.25'/></m:texture2dgroup>
                """ + object("", "pid='3' p1='0' p2='1' p3='0'", ""), ITEM));

        SceneObject object = read().objects().get(0);

        int vertex = object.mesh().vertex(0, 1);
        assertThat(List.of(
                        object.mesh().textureCoordinate(0, vertex, 0),
                        object.mesh().textureCoordinate(0, vertex, 1)))
                .containsExactly(.5f, .75f);
        assertThat(object.materials().get(0).baseColorTexture())
                .extracting(Texture::wrapU, Texture::wrapV, Texture::smooth)
                .containsExactly(Texture.Wrap.MIRROR, Texture.Wrap.REPEAT, false);
        assertThat(object.materials().get(1)).isEqualTo(Material.DEFAULT);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void showsABambuProjectInItsFilaments() throws IOException {
        put(
                ROOT,
                model(
                        "",
                        object("", "", "paint_color='0C'") + object("", "").replace("id='1'", "id='2'")
                                + "<object id='3'><components><component objectid='1'/><component objectid='2'/></components></object>",
                        "<item objectid='3'/>"));
        put("Metadata/project_settings.config", "{\"filament_colour\": [\"#FF0000\", \"#00FF00\", \"#0000FFFF\"]}");
        put("Metadata/model_settings.config", """
                <config><object id='3'><metadata key='name' value='vase'/><metadata key='extruder' value='2'/>
                <part id='1' subtype='normal_part'/><part id='2' subtype='modifier_part'/></object></config>""");

        Scene scene = read();

        assertThat(scene.objects()).extracting(SceneObject::name).containsExactly("vase");
        assertThat(albedos(scene.objects().get(0), 0)).containsExactly(GREEN, BLUE);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void partsThatShareAMeshKeepTheirOwnFilaments() throws IOException {
        put(
                ROOT,
                model(
                        "",
                        object("", "")
                                + "<object id='3'><components><component objectid='1'/><component objectid='1'/></components></object>",
                        "<item objectid='3'/>"));
        put("Metadata/project_settings.config", "{\"filament_colour\": [\"#FF0000\", \"#00FF00\"]}");
        put("Metadata/model_settings.config", """
                <config><object id='3'><part id='1' subtype='normal_part'><metadata key='extruder' value='1'/></part>
                <part id='1' subtype='normal_part'><metadata key='extruder' value='2'/></part></object></config>""");

        List<SceneObject> parts = read().objects();

        assertThat(albedos(parts.get(0), 0)).containsExactly(RED);
        assertThat(albedos(parts.get(1), 0)).containsExactly(GREEN);
    }

    @Test
    void showsAPrusaProjectInItsFilaments() throws IOException {
        put(
                ROOT,
                model(
                        "",
                        object("", "", "", "", "slic3rpe:mmu_segmentation='8'")
                                + "<object id='2'><components><component objectid='1'/></components></object>",
                        "<item objectid='2'/>" + ITEM));
        put("Metadata/Slic3r_PE.config", "; extruder_colour = \"\";#0000FF\n; filament_colour = #FF0000;#00FF00\n");
        put("Metadata/Slic3r_PE_model.config", """
                <config><object id='1'>
                <volume firstid='1' lastid='1'><metadata key='volume_type' value='NegativeVolume'/></volume>
                <volume firstid='2' lastid='2'><metadata key='volume_type' value='ModelPart'/><metadata key='extruder' value='2'/></volume>
                </object></config>""");

        assertThat(albedos(read().objects().get(0), 0)).containsExactly(RED, BLUE, BLUE);
        assertThat(listener.warnings).singleElement().asString().contains("negative volumes");
    }

    @Test
    void namesWhatItLeavesOut() throws IOException {
        put("Metadata/model_settings.config", "<config>&</config>");
        put(
                ROOT,
                model(
                        "xmlns:v='http://a/volumetric/1' xmlns:q='http://a/production/1' requiredextensions='q v'",
                        "<m:texture2d id='2' path='/gone.png'/>"
                                + object("", "paint_color='481'", "pid='9' p1='0'")
                                        .replace("</mesh>", "<b:beamlattice/></mesh>"),
                        ITEM));

        read();

        assertThat(String.join("\n", listener.warnings))
                .hasLineCount(6)
                .contains(
                        "volumetric",
                        "slicer's settings",
                        "gone.png",
                        "part of a triangle",
                        "missing or not supported",
                        "beam lattices");
    }

    @Test
    void refusesBrokenModels() {
        String doubling = IntStream.rangeClosed(2, 40)
                .mapToObj(id -> "<object id='" + id + "'><components>"
                        + ("<component objectid='" + (id - 1) + "'/>").repeat(2) + "</components></object>")
                .collect(Collectors.joining());
        String plain = model("", object("", ""), ITEM);
        Map.of(
                        model("", object("", "") + doubling, "<item objectid='40'/>"),
                        "limit of 1000000",
                        model("", "<object id='1'><components><component objectid='1'/></components></object>", ITEM),
                        "hold themselves",
                        "<!DOCTYPE model [<!ENTITY a 'b'>]>" + plain,
                        "no DTD",
                        plain.replace("v1='0'", "v1='9'"),
                        "uses vertex 9, but the mesh has 3",
                        plain.replace("objectid='1'", "objectid='1' transform='0 0 0 0 0 0 0 0 0 0 0 0'"),
                        "scale an axis to zero",
                        plain.substring(0, plain.length() - 5),
                        "cut off",
                        plain + " ".repeat(10 << 20),
                        "100 times its size",
                        "<!--" + " ".repeat(5 << 20) + "-->" + plain,
                        "limit of 4 MB")
                .forEach((model, problem) -> {
                    put(ROOT, model);
                    assertRefused(this::read, problem);
                });
    }

    @Test
    void refusesABrokenArchive() throws IOException {
        put(ROOT, model("", object("", ""), ITEM));
        byte[] bytes = zip();
        assertRefused(() -> read(Arrays.copyOf(bytes, bytes.length - 10)), "cut off");

        // The directory's only entry has its checksum at 16, and the size of its content at 24.
        int entry = new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
        for (int field : List.of(16, 24)) {
            byte[] changed = bytes.clone();
            ByteBuffer.wrap(changed).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + field, 7);
            assertRefused(() -> read(changed), "corrupt");
        }
    }

    /** The checksum catches most damage to the archive, so two times in three the model is damaged before it is packed. */
    @Property(tries = 200, seed = "1")
    void survivesDamage(@ForAll long seed) throws IOException {
        put(
                ROOT,
                model(
                        "unit='inch'",
                        COLORS + object("pid='5' pindex='0'", "pid='8' p1='0'", "pid='7' p1='0' paint_color='4'"),
                        "<item objectid='1' transform='1 0 0 0 1 0 0 0 1 0 0 0'/>"));
        put(
                "Metadata/model_settings.config",
                "<config><object id='1'><part id='1'><metadata key='extruder' value='2'/></part></object></config>");
        Consumer<Path> reader = file -> ThreeMfReader.read(file, ProgressListener.NONE);
        if (seed % 3 == 0) {
            DamagedFiles.assertReadOrRefused("a.3mf", zip(), seed, reader);
        } else {
            SplittableRandom random = new SplittableRandom(seed);
            parts.compute(
                    random.nextInt(5) > 0 ? ROOT : "Metadata/model_settings.config",
                    (name, valid) -> DamagedFiles.damage(valid, random));
            DamagedFiles.assertReadOrRefused("a.3mf", zip(), reader);
        }
    }

    /** The albedo at one corner of each triangle. */
    private static List<Rgb> albedos(SceneObject object, int corner) {
        Mesh mesh = object.mesh();
        return IntStream.range(0, mesh.triangleCount())
                .mapToObj(triangle -> {
                    int vertex = mesh.vertex(triangle, corner);
                    Rgb base =
                            object.materials().get(mesh.materialSlot(triangle)).baseColor();
                    return mesh.hasColors()
                            ? new Rgb(
                                    base.red() * mesh.color(vertex, 0),
                                    base.green() * mesh.color(vertex, 1),
                                    base.blue() * mesh.color(vertex, 2))
                            : base;
                })
                .toList();
    }

    /** Object 1, a fan with one triangle for each list of attributes. */
    private static String object(String attributes, String... triangles) {
        StringBuilder vertices = new StringBuilder("<vertex x='0' y='0' z='0'/><vertex x='1' y='0' z='0'/>");
        StringBuilder faces = new StringBuilder();
        for (int index = 0; index < triangles.length; index++) {
            vertices.append("<vertex x='1' y='0' z='" + (index + 1) + "'/>");
            faces.append(
                    "<triangle v1='0' v2='" + (index + 1) + "' v3='" + (index + 2) + "' " + triangles[index] + "/>");
        }
        return "<object id='1' " + attributes + "><mesh><vertices>" + vertices + "</vertices><triangles>" + faces
                + "</triangles></mesh></object>";
    }

    private static String model(String attributes, String resources, String items) {
        return "<model xmlns:m='m' xmlns:p='p' " + attributes + "><resources>" + resources + "</resources><build>"
                + items + "</build></model>";
    }

    private void put(String name, String text) {
        parts.put(name, text.getBytes(StandardCharsets.UTF_8));
    }

    private byte[] zip() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> part : parts.entrySet()) {
                ZipEntry entry = new ZipEntry(part.getKey());
                entry.setTime(0);
                zip.putNextEntry(entry);
                zip.write(part.getValue());
            }
        }
        return bytes.toByteArray();
    }

    private Scene read() throws IOException {
        return read(zip());
    }

    private Scene read(byte[] bytes) throws IOException {
        return ThreeMfReader.read(Files.write(folder.resolve("print.3mf"), bytes), listener);
    }
}
