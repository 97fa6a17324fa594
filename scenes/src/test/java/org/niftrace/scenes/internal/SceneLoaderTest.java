package org.niftrace.scenes.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.TestMeshes;

class SceneLoaderTest {
    private static final String SCENE = """
            {
              "assets": {"café": {"file": "a b.OBJ"}, "b": {"file": "b.ply"}},
              "instances": [{"asset": "café"}, {"asset": "b"}]
            }
            """;
    private static final String PLY = """
            ply
            format ascii 1.0
            comment ©
            element vertex 3
            property float x
            property float y
            property float z
            element face 1
            property list uchar int vertex_indices
            end_header
            0 0 0
            1 0 0
            0 2.5 0
            3 0 1 2
            """;
    private static final String OBJ = "mtllib a.mtl\nv 0 0 0\nv\t1.5 0 0\nv 0 1 0\nusemtl crème\nf 1 2 3\n";
    private static final Map<String, String> FILES =
            Map.of("scene.json", SCENE, "a b.OBJ", OBJ, "a.mtl", "newmtl crème\nKd 0.25\n", "b.ply", PLY);

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false,CR",
        "UTF-8,true,CRLF",
        "UTF-16LE,true,CRLF",
        "UTF-16BE,true,LF",
        "UTF-16LE,false,LF",
        "UTF-16BE,false,CR",
        "windows-1252,false,CRLF"
    })
    void everyFormatTakesEveryEncoding(String charset, boolean mark, String ending) throws IOException {
        writeFiles(
                Charset.forName(charset),
                mark ? "\ufeff" : "",
                ending.replace("CR", "\r").replace("LF", "\n"));
        Scene scene = SceneLoader.load(folder.resolve("scene.json"), listener);
        assertThat(scene.bounds()).isEqualTo(new Bounds(0, 0, 0, 1.5, 2.5, 0));
        assertThat(scene.objects().get(0).name()).isEqualTo("café");
        assertThat(scene.objects().get(0).materials().get(0).baseColor()).isEqualTo(Rgb.gray(0.25f));
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void aMeshFileGetsNoCameraAndNoLight() throws IOException {
        writeFiles(StandardCharsets.UTF_8, "", "\n");
        Scene scene = SceneLoader.load(folder.resolve("a b.OBJ"), listener);
        assertThat(scene.camera()).isEmpty();
        assertThat(scene.environment()).isEqualTo(Environment.BLACK);
        assertThat(listener.tasks).isEmpty();
    }

    @Test
    void aLargeFileReportsItsProgress() throws IOException {
        Path file = Files.writeString(folder.resolve("large.obj"), TestMeshes.toObj(TestMeshes.soup(40_000, 0.1f, 1)));
        SceneLoader.load(file, listener);
        assertThat(listener.tasks).containsExactly("Reading large.obj");
    }

    @Test
    void canBeCancelled() throws IOException {
        writeFiles(StandardCharsets.UTF_8, "", "\n");
        ProgressListener cancelling = new ProgressListener() {
            @Override
            public boolean isCancelled() {
                return true;
            }
        };
        assertThatThrownBy(() -> SceneLoader.loadObject(folder.resolve("b.ply"), cancelling))
                .isInstanceOf(CancellationException.class);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "absent.obj | no such file",
                "empty.ply | the file is empty",
                "mesh.xyz | not a known scene or mesh format; the known ones are .json, .nif, .nifmesh, .obj, .ply, .gltf, .glb, .stl, .fbx, .dae, .3mf, .splat, .spz, .sog"
            })
    void refusesWhatItCannotOpen(String name, String problem) throws IOException {
        Files.createFile(folder.resolve("empty.ply"));
        Files.writeString(folder.resolve("mesh.xyz"), "0 0 0");
        assertThatThrownBy(() -> SceneLoader.load(folder.resolve(name), listener))
                .hasMessage(folder.resolve(name) + ": " + problem);
    }

    @ParameterizedTest
    @CsvSource({
        "meshes/bunny.ply,69451,0",
        "obj/cornell-box/CornellBox-Sphere.obj,2188,0",
        "obj/spot/spot.obj,5856,1",
        "obj/spider/spider.obj,1312,4"
    })
    void loadsRealMeshes(String name, int triangles, int textures) {
        SceneObject object = SceneLoader.loadObject(SharedData.require("data/" + name), listener);
        assertThat(object.mesh().triangleCount()).isEqualTo(triangles);
        assertThat(object.materials())
                .filteredOn(material -> material.baseColorTexture() != null)
                .hasSize(textures);
    }

    private void writeFiles(Charset charset, String mark, String lineEnding) throws IOException {
        for (Map.Entry<String, String> file : FILES.entrySet()) {
            Files.writeString(
                    folder.resolve(file.getKey()), mark + file.getValue().replace("\n", lineEnding), charset);
        }
    }

    @Test
    void aSceneFileMayBeNamedLikeTheIndexOfASogCapture() throws IOException {
        writeFiles(StandardCharsets.UTF_8, "", "\n");
        Path scene = Files.move(folder.resolve("scene.json"), folder.resolve("meta.json"));

        assertThat(SceneLoader.load(scene, listener).instances()).hasSize(2);
    }
}
