package org.niftrace.benchmarks.internal.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;

/** Renders each scene by default, with exact geometry and with Cycles, each as a process of its own. */
record RenderTables(int width, int samples) {
    private static final int BOUNCES = 8;
    private static final String BLENDER = "blender --background --factory-startup --python-exit-code 1 ";

    void printTimes(List<Workload> workloads, int runs) throws IOException, InterruptedException {
        boolean cycles = hasCycles();
        Report.line("%n%dx%d, %d samples; whole processes, medians of %d runs.", width, height(), samples, runs);
        Report.header("Scene | Default, MB | Exact, MB | Default | Exact" + (cycles ? " | Cycles" : ""));
        for (Workload workload : workloads) {
            Path folder = workload.write();
            List<String> commands = new ArrayList<>(List.of(render(folder, "neural", 1), render(folder, "exact", 1)));
            if (cycles) {
                commands.add(cycles(folder));
            }
            // Fills the cache, so that no timed run plans or trains.
            Programs.run(new RenderTables(64, 1).render(folder, "neural", 1));
            // The renderers take turns, so that a slow spell of the machine meets all of them.
            double[][] seconds = new double[commands.size()][runs];
            for (int turn = 0; turn < runs * commands.size(); turn++) {
                seconds[turn % commands.size()][turn / commands.size()] =
                        Programs.seconds(commands.get(turn % commands.size()));
            }
            List<Object> row =
                    new ArrayList<>(List.of(workload, megabytes(folder, "neural"), megabytes(folder, "exact")));
            Arrays.stream(seconds).map(Report::median).forEach(row::add);
            Report.line("| %s | %.1f | %.1f |" + " %.1f s |".repeat(commands.size()), row.toArray());
        }
    }

    void printErrors(List<Workload> workloads) throws IOException, InterruptedException {
        Report.line("%n%dx%d, %d samples.", width, height(), samples);
        Report.header("Scene | FLIP, default against exact | FLIP between two seeds of exact");
        for (Workload workload : workloads) {
            Path folder = workload.write();
            Image exact = image(folder, "exact", 1);
            double error = ImageComparison.of(exact, image(folder, "neural", 1)).flip();
            double noise = ImageComparison.of(exact, image(folder, "exact", 2)).flip();
            Report.line("| %s | %.3f | %.3f |", workload, error, noise);
        }
    }

    static boolean hasCycles() throws InterruptedException {
        return Programs.hasPeer("Cycles", BLENDER + "--python-expr __import__('numpy')");
    }

    String cycles(Path folder) {
        return BLENDER + "--python benchmarks/peers/cycles.py -- " + folder + " " + width + " " + height() + " "
                + samples + " " + BOUNCES;
    }

    private int height() {
        return width * 9 / 16;
    }

    private String render(Path folder, String geometry, int seed) {
        Path output = folder.resolve(geometry);
        return "bin/niftrace render " + folder.resolve("scene.json") + " -o " + output + ".exr --report " + output
                + ".json --backend cpu --geometry " + geometry + " --size " + width + "x" + height() + " --spp "
                + samples + " --bounces " + BOUNCES + " --seed " + seed;
    }

    private Image image(Path folder, String geometry, int seed) throws IOException, InterruptedException {
        Programs.run(render(folder, geometry, seed));
        return Image.load(folder.resolve(geometry + ".exr"));
    }

    private static double megabytes(Path folder, String geometry) throws IOException {
        String report = Files.readString(folder.resolve(geometry + ".json"));
        return Long.parseLong(report.replaceFirst("(?s).*\"accelerationBytes\"\\D*(\\d+).*", "$1")) / 1e6;
    }
}
