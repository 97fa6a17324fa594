package org.niftrace.benchmarks.internal.harness;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.joml.Vector3f;

/** Converts and renders a terrain of each size in small heaps, beside Cycles and Embree. GNU time gives the peaks. */
final class GiantTable {
    private static final String FRAME = " --size 1280x720 --spp 16 --bounces 8 --backend cpu";
    private static final int RAYS = 1000;

    private GiantTable() {}

    static void print(List<Integer> millions, int runs) throws IOException, InterruptedException {
        if (!Programs.hasPeer("The giant table", "/usr/bin/time -f %M true")) {
            return;
        }
        boolean cycles = RenderTables.hasCycles();
        boolean embree = RayTable.buildEmbree();
        Report.line(
                "%n1280x720, 16 samples; whole processes. Renders are medians of %d runs, and the rest single ones.",
                runs);
        Report.header("Million triangles | Program | Seconds | Peak MB | Folder, bytes a triangle");
        for (int size : millions) {
            Path folder = Files.createDirectories(Programs.WORK.resolve("giant"));
            Files.write(folder.resolve("scene.json"), Files.readAllBytes(Path.of("benchmarks/scenes/terrain.json")));
            long triangles = writeTerrain(folder.resolve("mesh.ply"), size);
            // An empty cache and folder, so that nothing is resumed.
            Path run = Files.createTempDirectory(folder, "run");
            Path converted = run.resolve("converted");
            double[] conversion = measure(
                    "env JAVA_OPTS=-Xmx1g NIFTRACE_CACHE=" + run + " bin/niftrace convert "
                            + folder.resolve("scene.json") + " --backend cpu -o " + converted,
                    1);
            printRow(
                    size,
                    "`convert`, with `-Xmx1g`",
                    conversion,
                    String.format(Locale.ROOT, "%.1f", (double) bytesIn(converted) / triangles));
            String render = "env JAVA_OPTS=-Xmx256m bin/niftrace render " + converted.resolve("scene.json") + " -o "
                    + folder.resolve("neural.png") + FRAME;
            printRow(size, "`render`, with `-Xmx256m`", measure(render, runs), "");
            Programs.run("rm -r " + run);
            if (embree) {
                Path rays = Files.write(folder.resolve("rays"), new byte[6 * Float.BYTES * RAYS]);
                printPeer(
                        size,
                        "Embree, only loading and building",
                        RayTable.EMBREE + " " + folder.resolve("mesh.ply") + " " + rays + " " + folder.resolve("hits")
                                + " 1 1");
            }
            if (cycles) {
                printPeer(size, "Cycles", new RenderTables(1280, 16).cycles(folder));
            }
        }
    }

    /** A peer gets three quarters of the machine's memory, so that it fails before the system has to end something. */
    private static void printPeer(int size, String name, String command) throws IOException, InterruptedException {
        long limit =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() / 4 * 3;
        try {
            printRow(size, name, measure("prlimit --data=" + limit + " " + command, 1), "");
        } catch (IOException failure) {
            Report.line("| %d | %s | Fails | | |", size, name);
            Files.writeString(Programs.WORK.resolve("giant-failure.log"), String.valueOf(failure.getMessage()));
        }
    }

    private static void printRow(int size, String program, double[] figures, String bytes) {
        Report.line("| %d | %s | %.0f | %,.0f | %s |", size, program, figures[0], figures[1], bytes);
    }

    /** The medians of the seconds and of the peak resident megabytes. */
    private static double[] measure(String command, int runs) throws IOException, InterruptedException {
        Path peak = Programs.WORK.resolve("peak");
        double[] seconds = new double[runs];
        double[] megabytes = new double[runs];
        for (int run = 0; run < runs; run++) {
            seconds[run] = Programs.seconds("/usr/bin/time -f %M -o " + peak + " " + command);
            megabytes[run] = Long.parseLong(Files.readString(peak).strip()) * 1024 / 1e6;
        }
        return new double[] {Report.median(seconds), Report.median(megabytes)};
    }

    private static long bytesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        }
    }

    /** Writes it a row at a time, and returns its triangles. */
    private static long writeTerrain(Path file, int millions) throws IOException {
        int cells = (int) Math.sqrt(millions * 1e6 / 2);
        int side = cells + 1;
        ByteBuffer row = ByteBuffer.allocate(26 * side).order(ByteOrder.LITTLE_ENDIAN);
        try (OutputStream stream = Files.newOutputStream(file)) {
            stream.write(Workload.plyHeader(side * side, 2 * cells * cells));
            for (int line = 0; line < side; line++, row.clear()) {
                for (int column = 0; column < side; column++) {
                    Vector3f point = Meshes.terrainAt(line / (float) cells, column / (float) cells);
                    row.putFloat(point.x).putFloat(point.y).putFloat(point.z);
                    row.putFloat(Workload.ALBEDO).putFloat(Workload.ALBEDO).putFloat(Workload.ALBEDO);
                }
                stream.write(row.array(), 0, row.position());
            }
            for (int line = 1; line < side; line++, row.clear()) {
                for (int here = line * side; here < line * side + cells; here++) {
                    row.put((byte) 3).putInt(here).putInt(here - side).putInt(here + 1);
                    row.put((byte) 3).putInt(here + 1).putInt(here - side).putInt(here + 1 - side);
                }
                stream.write(row.array(), 0, row.position());
            }
        }
        return 2L * cells * cells;
    }
}
