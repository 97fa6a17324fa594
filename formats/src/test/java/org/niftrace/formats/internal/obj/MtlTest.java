package org.niftrace.formats.internal.obj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.geometry.UvBounds;

class MtlTest {
    private static final String BLENDER = "# Blender 3.4.1 MTL File: 'None'\n";
    private static final String TRIANGLES = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nusemtl Material #1\nf 1 2 3\n";

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Kd .3; Ks 0 0 0; illum 2; Ni 1               | .3 | 0 | .5 | 0  | 0 | 1.5
            Kd .3; Ks 1; illum 1                         | .3 | 0 | .5 | 0  | 0 | 1.5
            Kd 2 0 0; Ks .25; Ns 1248; Ni 1.3            | 1  | 0 | .2 | .5 | 0 | 1.3
            Kd .01; Ks .9; illum 5                       | .9 | 1 | 0  | 1  | 0 | 1.5
            Kd .7; Ks .5; illum 3                        | .7 | 0 | .5 | 1  | 0 | 1.5
            Kd .01; Tf .1 .2 .2; Ns 200; Ni 2.5; illum 7 | .5 | 0 | 0  | 1  | 1 | 2.5
            Kd .3; Tf 1 1 1; illum 4                     | .3 | 0 | .5 | 0  | 0 | 1.5
            Kd .3; d -halo .2; illum 4                   | 1  | 0 | 0  | 1  | 1 | 1.5
            Kd .3; Ks 0; Pr .1; Pm .8                    | .3 | .8 | .1 | 1 | 0 | 1.5
            """)
    void mapsToTheNearestMaterial(
            String statements,
            float red,
            float metallic,
            float roughness,
            float specular,
            float transmission,
            float ior)
            throws IOException {
        Material found = material(statements);
        assertThat(new float[] {
                    found.baseColor().red(),
                    found.metallic(),
                    found.roughness(),
                    found.specular(),
                    found.transmission(),
                    found.ior()
                })
                .containsExactly(new float[] {red, metallic, roughness, specular, transmission, ior}, within(1e-5f));
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void findsATextureAfterItsOptions() throws IOException {
        Image.of(2, 1, new float[6])
                .save(Files.createDirectory(folder.resolve("maps")).resolve("Oak 2.png"));
        Material material = material("Kd 0 0 0; Ke 17 12 4 # a lamp; map_Kd -s 1 1 -clamp on -bm 2 .\\Maps\\oak 2.PNG");
        assertThat(material.baseColorTexture().bitmap().width()).isEqualTo(2);
        assertThat(material.baseColorTexture().wrapU()).isEqualTo(Texture.Wrap.CLAMP);
        assertThat(material.baseColor()).isEqualTo(Rgb.WHITE);
        assertThat(material.emission()).isEqualTo(new Rgb(17, 12, 4));
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void namesWhatItLeavesOut() throws IOException {
        Material material = material("Pc .5; map_Ks n.png; map_Kd -t 2 2 gone.png; newmtl unused; disp d.png");
        assertThat(material.baseColorTexture()).isNull();
        assertThat(listener.warnings)
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("the texture \"gone.png\" is missing"),
                        warning -> assertThat(warning).endsWith(": clearcoat, specular maps, texture turbulence (-t)"));
    }

    @ParameterizedTest
    @CsvSource({"d .25,.25,BLEND", "Tr .25,.75,BLEND", "Tr 1; d 1,1,OPAQUE", "Tr 1,1,OPAQUE", "d .2; illum 7,1,OPAQUE"})
    void dissolves(String statements, float alpha, Material.AlphaMode mode) throws IOException {
        assertThat(material(statements))
                .extracting(Material::alpha, Material::alphaMode)
                .containsExactly(alpha, mode);
    }

    @Test
    void foldsAMaskIntoTheColours() throws IOException {
        Image.of(1, 1, new float[] {1, 0, 0}).save(folder.resolve("red.png"));
        Image.of(2, 1, new float[] {0, 0, 0, 1, 1, 1}).save(folder.resolve("mask.png"));

        Material material = material("map_Kd -s 2 3 -o .5 .25 red.png; map_d -s 2 3 -o .5 .25 mask.png");

        Texture texture = material.baseColorTexture();
        assertThat(material.alphaMode()).isEqualTo(Material.AlphaMode.MASK);
        assertThat(List.of(texture.bitmap().get(0, 0), texture.bitmap().get(1, 0)))
                .containsExactly(0xFF, 0xFF0000FF);
        // OBJ's v of 0 is the texture's 1, and must land a quarter above the bitmap's lower edge.
        assertThat(texture.transform()).isEqualTo(new Texture.Transform(2, 0, .5f, 0, 3, .75f - 3));
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Ns 640; Ka 1 1 1; illum 3           | 1  | .2 | 0  | 1
            Ns 90; Ka .4 .4 .4; d .5; illum 6   | .4 | .7 | 0  | .5
            Ns 250; Ka 1 1 1; d .6; illum 9     | 0  | .5 | 0  | .6
            Ns 1000; Ka 1 1 1; d 0; illum 9     | 0  | 0  | 0  | 0
            illum 2; Pr .1; Pm 0; Tf .7 .7 .7   | 0  | .1 | .7 | 1
            d .5; illum 6; Pr .3; Pm .8         | .8 | .3 | 0  | .5
            Ns 250; Ka 1 1 1; d 1; illum 7      | 0  | 0  | 1  | 1
            """)
    void takesBlendersStatementsAsBlenderMeansThem(
            String statements, float metallic, float roughness, float transmission, float alpha) throws IOException {
        Material found = material(BLENDER, "Kd .9 .6 .2; Ks .5 .5 .5; Ni 1.45;" + statements);

        assertThat(new float[] {found.metallic(), found.roughness(), found.transmission(), found.alpha()})
                .containsExactly(new float[] {metallic, roughness, transmission, alpha}, within(1e-5f));
        assertThat(found.baseColor()).isEqualTo(transmission == 1 ? Rgb.WHITE : new Rgb(.9f, .6f, .2f));
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void blendersMapsReplaceItsValues() throws IOException {
        Bitmap.of(1, 1, new int[] {0x80404040}).savePng(folder.resolve("a.png"));
        Bitmap.of(1, 1, new int[] {0xFFC0C0C0}).savePng(folder.resolve("b.png"));

        Material material = material(BLENDER, "Kd .8 .8 .8; Ns 250; map_Kd a.png; map_Ns a.png; refl b.png");

        assertThat(material.baseColor()).isEqualTo(Rgb.WHITE);
        assertThat(material.alphaMode()).isEqualTo(Material.AlphaMode.OPAQUE);
        assertThat(List.of(material.roughness(), material.metallic())).containsOnly(1f);
        assertThat(material.metallicRoughnessTexture().bitmap().get(0, 0)).isEqualTo(0xFFC040FF);
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "map_Kd leaf.png, MASK, 0, 255",
        "map_Kd leaf.png; d .5, BLEND, 0, 255",
        "map_Kd paint.png; map_d paint.png, OPAQUE, 255, 255",
        "map_Kd unused.png, OPAQUE, 0, 0",
        "map_d veil.png, BLEND, 64, 192",
        "map_Kd leaf.png; map_d veil.png, BLEND, 64, 192",
        "map_d -imfchan b paint.png, BLEND, 48, 0",
        "map_d leaf.png; illum 7, MASK, 0, 255"
    })
    void findsTheOpacityOfEachTexel(String statements, Material.AlphaMode mode, int left, int right)
            throws IOException {
        Bitmap.of(2, 1, new int[] {0x0000FF00, 0xFF00FF00}).savePng(folder.resolve("leaf.png"));
        Bitmap.of(2, 1, new int[] {0xFF302010, 0xFF0000FF}).savePng(folder.resolve("paint.png"));
        Bitmap.of(2, 1, new int[] {0x302010, 0xFF}).savePng(folder.resolve("unused.png"));
        Bitmap.of(2, 1, new int[] {0xFF404040, 0xFFC0C0C0}).savePng(folder.resolve("veil.png"));

        Material material = material(statements);

        Bitmap bitmap = material.baseColorTexture().bitmap();
        assertThat(material.alphaMode()).isEqualTo(mode);
        assertThat(List.of(bitmap.get(0, 0) >>> 24, bitmap.get(1, 0) >>> 24)).containsExactly(left, right);
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            newmtl None; Kd .1                | usemtl None                            | .1 | 0
            newmtl a; Kd .1                   | usemtl None                            |    | 0
            newmtl a; Kd .1                   | g a                                    | .1 | 0
            newmtl a; Kd .1; newmtl b         | g a                                    |    | 1
            newmtl a; Kd .1                   | usemtl a; f 1 3 4; o b                 | .1 | 0
            newmtl a; Kd .1                   | # Blender 3.4.1; usemtl a; f 1 3 4; o b |   | 0
            """)
    void choosesTheMaterialOfAFace(String library, String before, Float gray, int warnings) throws IOException {
        Files.writeString(folder.resolve("a.mtl"), library.replace(';', '\n'));

        SceneObject object =
                read("mtllib a.mtl\n" + TRIANGLES.replace("usemtl Material #1", before.replace(';', '\n')));

        assertThat(object.materials())
                .last()
                .extracting(Material::baseColor)
                .isEqualTo(gray == null ? Material.DEFAULT.baseColor() : Rgb.gray(gray));
        assertThat(listener.warnings).hasSize(warnings);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4 3 2 1", "1 4 3 2"})
    void keepsBothSidesOfAWall(String back) throws IOException {
        Files.writeString(folder.resolve("a.mtl"), "newmtl front\nnewmtl back\nnewmtl roof");

        SceneObject object = read("mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 1 1\n"
                + "usemtl front\nf 1 2 3 4\nusemtl roof\nf 3 4 5\nusemtl back\nf " + back + "\n");

        assertThat(object.mesh().triangleCount()).isEqualTo(5);
        assertThat(object.materials()).extracting(Material::doubleSided).containsExactly(false, true, false);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void tellsANormalMapFromAHeightMap() throws IOException {
        Image.of(1, 1, new float[] {.21f, .21f, 1}).save(folder.resolve("blue.png"));
        Image.of(1, 1, new float[] {.5f, .5f, .5f}).save(folder.resolve("gray.png"));

        Material normal = material("map_Bump -bm .5 blue.png; map_Ke gray.png");
        assertThat(normal.normalTexture()).isNotNull();
        assertThat(normal.normalScale()).isEqualTo(.5f);
        assertThat(normal.emissionTexture()).isNotNull();
        assertThat(normal.emission()).isEqualTo(Rgb.WHITE);
        assertThat(material("bump gray.png").normalTexture()).isNull();
        assertThat(listener.warnings).singleElement().asString().endsWith("height maps");
    }

    @Test
    void readsSeveralLibraries() throws IOException {
        Files.writeString(folder.resolve("first one.mtl"), "newmtl Material #1\nKd .1");
        Files.writeString(folder.resolve("second.mtl"), "newmtl b # blue\nKd .2");
        SceneObject object = read("mtllib First One.mtl second.mtl\n" + TRIANGLES + "usemtl b\nf 1 3 4\n");
        assertThat(object.materials()).extracting(Material::baseColor).containsExactly(Rgb.gray(.1f), Rgb.gray(.2f));
        assertThat(object.mesh().materialSlot(1)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"mtllib gone.mtl,library \"gone.mtl\" is missing", "g none,no library defines \"Material #1\""})
    void whatIsMissingIsAWarning(String firstLine, String warning) throws IOException {
        assertThat(read(firstLine + "\n" + TRIANGLES).materials()).containsExactly(Material.DEFAULT);
        assertThat(listener.warnings).singleElement().asString().contains(warning);
    }

    @Property(tries = 600, seed = "1")
    @Tag("slow")
    void survivesDamage(@ForAll long seed) throws IOException {
        String valid = (seed % 2 == 0 ? "# Blender\n" : "")
                + "newmtl a\nKd 1 .5 0\nKs .5\nKe 1 1 1\nNs 10\nNi 1.4\nd 1\nmap_Kd -o 0 0 a.png\nnewmtl b\nTf 1 1 .5\nPr .2\nillum 7\n";
        DamagedFiles.assertReadOrRefused(
                "a.mtl",
                valid.getBytes(StandardCharsets.US_ASCII),
                seed,
                file -> MtlReader.read(file)
                        .values()
                        .forEach(material -> new MtlTextures(new TextureFiles(listener), feature -> {})
                                .apply(material, () -> UvBounds.EMPTY)));
    }

    private Material material(String statements) throws IOException {
        return material("", statements);
    }

    private Material material(String header, String statements) throws IOException {
        Files.writeString(folder.resolve("a.mtl"), header + "newmtl Material #1\n" + statements.replace(';', '\n'));
        return read("mtllib a.mtl\n" + TRIANGLES).materials().get(0);
    }

    private SceneObject read(String text) throws IOException {
        return ObjReader.read(Files.writeString(folder.resolve("mesh.obj"), text), listener)
                .object();
    }
}
