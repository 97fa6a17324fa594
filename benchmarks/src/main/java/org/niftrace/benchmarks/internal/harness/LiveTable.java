package org.niftrace.benchmarks.internal.harness;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** Times the viewer as a page meets it, and the edits of a live renderer. */
final class LiveTable {
    private static final int INSTANCES = 10_000;
    private static final int EDITS = 41;
    private static final double DRAG_SECONDS = 5;

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private String address = "";
    private String seen = "0";
    private String size = "";

    private LiveTable() {}

    static void print(Path mesh, int runs) throws IOException, InterruptedException {
        double[] firstSeconds = new double[runs];
        double[] rates = new double[runs];
        String size = "";
        for (int run = 0; run < runs; run++) {
            LiveTable page = new LiveTable();
            long start = System.nanoTime();
            Process viewer = page.start(mesh);
            try {
                page.awaitPicture();
                firstSeconds[run] = (System.nanoTime() - start) / 1e9;
                rates[run] = page.drag();
                size = page.size;
            } finally {
                viewer.descendants().forEach(ProcessHandle::destroy);
                viewer.destroy();
                viewer.waitFor();
            }
        }
        Report.line("%n%s with no model in the cache; medians of %d runs.", mesh.getFileName(), runs);
        Report.header("What | Figure");
        Report.line("| From `view` to the first picture | %.1f s |", Report.median(firstSeconds));
        Report.line(
                "| Pictures while orbiting, from then on | %.0f a second, at about %s |", Report.median(rates), size);
        printEdits();
    }

    private Process start(Path mesh) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("bin/niftrace", "view", mesh.toString(), "--backend", "cpu");
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment()
                .put(
                        "NIFTRACE_CACHE",
                        Files.createTempDirectory(Programs.WORK, "empty").toString());
        Process viewer = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
        String line =
                new BufferedReader(new InputStreamReader(viewer.getInputStream(), StandardCharsets.UTF_8)).readLine();
        address = Objects.requireNonNull(line, "the viewer did not start").replaceFirst(".*(http\\S+).*", "$1");
        return viewer;
    }

    private double drag() throws IOException, InterruptedException {
        post("controls", "width=1100&height=700");
        long start = System.nanoTime();
        int pictures = 0;
        for (; System.nanoTime() - start < DRAG_SECONDS * 1e9; pictures++) {
            post("camera", "orbitX=0.01");
            awaitPicture();
        }
        return pictures / ((System.nanoTime() - start) / 1e9);
    }

    private void awaitPicture() throws IOException, InterruptedException {
        Optional<String> header = Optional.empty();
        while (header.isEmpty()) {
            header = client.send(
                            HttpRequest.newBuilder(URI.create(address + "pixels?seen=" + seen))
                                    .build(),
                            HttpResponse.BodyHandlers.ofByteArray())
                    .headers()
                    .firstValue("Picture");
        }
        String[] fields = header.get().split(" ", -1);
        seen = fields[0];
        size = fields[1] + "x" + fields[2];
    }

    private void post(String path, String form) throws IOException, InterruptedException {
        client.send(
                HttpRequest.newBuilder(URI.create(address + path))
                        .POST(HttpRequest.BodyPublishers.ofString(form))
                        .build(),
                HttpResponse.BodyHandlers.discarding());
    }

    private static void printEdits() {
        SceneObject object = Scenes.demoMaterials().objects().stream()
                .max(Comparator.comparingInt(candidate -> candidate.mesh().triangleCount()))
                .orElseThrow();
        Scene.Builder grid = Scene.builder()
                .camera(Camera.perspective(new Vector3d(150, 100, 500), new Vector3d(150, 0, 150), 40))
                .environment(Environment.uniform(Rgb.WHITE));
        for (int number = 0; number < INSTANCES; number++) {
            grid.add(Instance.of(
                    object, new Matrix4d().translation(3.0 * (number % 100), 0, 3.0 * Math.floorDiv(number, 100))));
        }
        RendererOptions options = RendererOptions.builder()
                .geometry(Geometry.EXACT)
                .backend(Backend.CPU)
                .build();
        try (Renderer renderer = Renderer.create(grid.build(), options)) {
            double[] milliseconds = new double[EDITS];
            for (int edit = 0; edit < EDITS; edit++) {
                long start = System.nanoTime();
                renderer.update(renderer.scene()
                        .withInstance(edit, Instance.of(object, new Matrix4d().translation(edit, 5, 0))));
                milliseconds[edit] = (System.nanoTime() - start) / 1e6;
            }
            Report.line(
                    "| Moving one of %,d instances with `Renderer.update` | %.0f ms |",
                    INSTANCES, Report.median(milliseconds));
        }
    }
}
