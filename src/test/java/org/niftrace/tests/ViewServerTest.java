package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;

/** The viewer's server, without a browser. */
@Slow
@Timeout(120)
class ViewServerTest {
    @TempDir
    static Path folder;

    private static RunningViewer viewer;

    @BeforeAll
    static void start() throws IOException, InterruptedException {
        Files.writeString(folder.resolve("a.mtl"), "newmtl it's\nKd 0.8 0.1 0.1\n");
        Files.writeString(folder.resolve("a.obj"), "mtllib a.mtl\nusemtl it's\n" + TestMeshes.toObj(TestMeshes.cube()));
        viewer = new RunningViewer(folder, "@/a.obj --spp 2");
        viewer.awaitDone();
    }

    @AfterAll
    static void stop() {
        viewer.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /state            | HOST                | Accept: */*                   | 200
            GET /                 | HOST                | Sec-Fetch-Site: cross-site    | 200
            GET /state            | example.invalid     | Accept: */*                   | 403
            GET /                 | example.invalid     | Accept: */*                   | 403
            GET /picture.png      | HOST                | Sec-Fetch-Site: cross-site    | 403
            POST /scene           | HOST                | Origin: http://example.invalid | 403
            POST /scene           | HOST                | Origin: null                  | 403
            GET /scene            | HOST                | Accept: */*                   | 404
            GET /a.obj            | HOST                | Accept: */*                   | 404
            GET /../Viewer.class  | HOST                | Accept: */*                   | 404
            GET /pick?x=2         | HOST                | Accept: */*                   | 400
            """)
    void itAnswersOnlyItsOwnPageAndServesNoFile(String request, String host, String header, int status)
            throws IOException {
        try (Socket socket = viewer.send(
                request + " HTTP/1.1\r\nHost: " + host + "\r\n" + header + "\r\nContent-Length: 0\r\n\r\n")) {
            assertThat(new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII))
                    .isEqualTo("HTTP/1.1 " + status);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "environment=99",
                "width=0",
                "exposure=NaN",
                "mode=fast",
                "material=other&roughness=0",
                "material=it's&metallic=2"
            })
    void aBadValueIsRefused(String form) throws IOException, InterruptedException {
        assertThat(viewer.post("controls", form).statusCode()).isEqualTo(400);
    }

    @Test
    void stalledPagesHoldNobodyUp() throws IOException, InterruptedException {
        viewer.post("controls", "width=1600&height=1000");
        viewer.awaitDone();
        List<Socket> stalled = new ArrayList<>();
        for (int page = 0; page < 4; page++) {
            stalled.add(viewer.send("GET /pixels HTTP/1.1\r\nHost: HOST\r\n\r\n"));
            stalled.add(viewer.send("POST /controls HTTP/1.1\r\nHost: HOST\r\nContent-Length: 9\r\n\r\n"));
        }

        viewer.post("controls", "width=20&height=10");
        viewer.awaitDone();

        assertThat(viewer.get("pixels").body()).hasSize(20 * 10 * 4);
        for (Socket socket : stalled) {
            socket.close();
        }
    }

    @Test
    void theCommandAndTheSavedSceneRenderTheView() throws IOException, InterruptedException {
        viewer.post("camera", "orbitX=0.2&orbitY=0.05&panX=0.1&zoom=-0.3");
        viewer.post(
                "controls",
                "width=48&height=32&environment=2&rotation=30&ground=shadow&background=transparent&exposure=-1&tonemap=agx");
        viewer.post("controls", "material=it's&roughness=0.2&baseColor=0.1,0.2,0.9");
        viewer.awaitDone();
        Files.write(folder.resolve("view.png"), viewer.get("picture.png").body());
        String saved = viewer.post("scene", "").body();

        Process shell = new ProcessBuilder("sh", "-c", "printf '%s\\n' " + viewer.text("command")).start();
        List<String> words = new ArrayList<>(new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .skip(1)
                .toList());
        words.set(words.indexOf("shot.png"), folder.resolve("shot.png").toString());
        Niftrace.run(words.toArray()).succeeded();
        Niftrace.runIn(folder, "render " + saved + " -o @/saved.png --size 48x32 --spp 2 --exposure -1 --tonemap agx")
                .succeeded();

        assertThat(Pictures.flip(onWhite("view.png"), onWhite("shot.png"))).isLessThan(0.003);
        assertThat(Pictures.flip(onWhite("view.png"), onWhite("saved.png"))).isLessThan(0.003);
        assertThat(viewer.post("scene", "").body()).isNotEqualTo(saved);
    }

    @Test
    void aPortThatIsTakenIsRefused() {
        assertThat(Niftrace.runIn(folder, "view @/a.obj --port " + viewer.address.getPort())
                        .refusal())
                .contains("choose another with --port");
    }

    private static Image onWhite(String name) {
        return Picture.load(folder.resolve(name), ProgressListener.NONE).over(Rgb.WHITE);
    }
}
