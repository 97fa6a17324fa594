package org.niftrace.benchmarks.internal.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Machine;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "benchmarks/run", showDefaultValues = true, mixinStandardHelpOptions = true)
final class Main implements Callable<Integer> {
    private enum Table {
        RAYS,
        FRAMES,
        IMAGES,
        BENDING,
        LIVE,
        GIANT
    }

    @SuppressWarnings("FieldCanBeFinal") // picocli assigns it.
    @Parameters(paramLabel = "TABLE", description = "The tables to print. GIANT takes half an hour, and 10 GB of disk.")
    private List<Table> tables = List.of(Table.RAYS, Table.FRAMES, Table.IMAGES, Table.BENDING, Table.LIVE);

    @Option(names = "--scenes", split = ",", paramLabel = "NAME", description = "The scenes to measure.")
    private List<Workload> scenes = List.of(Workload.values());

    @Option(names = "--width", description = "Of a 16:9 frame, in pixels. The images table takes a quarter.")
    private int width = 640;

    @Option(names = "--spp", description = "A frame's samples per pixel. The images table takes 8 times as many.")
    private int samples = 32;

    @Option(names = "--rays", description = "The rays for each mesh.")
    private int rays = 1_000_000;

    @Option(names = "--runs", description = "The runs of which each time is the median.")
    private int runs = 3;

    @Option(names = "--viewed", paramLabel = "FILE", description = "What the live table views. By default the statue.")
    private @Nullable Path viewed;

    @Option(
            names = "--millions",
            split = ",",
            paramLabel = "N",
            description = "The giant table's sizes, in million triangles.")
    private List<Integer> millions = List.of(10, 100);

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (width < 64 || samples < 1 || rays < 1000 || runs < 1) {
            System.err.println("The least values are --width 64, --spp 1, --rays 1000 and --runs 1.");
            return 2;
        }
        if (millions.stream().anyMatch(size -> size < 1 || size > 2000)) {
            System.err.println("--millions takes sizes from 1 to 2000.");
            return 2;
        }
        Files.createDirectories(Programs.WORK);
        Report.line(
                "%s, %d threads, %d-bit vectors, JDK %s.",
                processor(), Machine.threads(), Machine.vectorBits(), Runtime.version());
        for (Table table : tables) {
            switch (table) {
                case RAYS -> RayTable.print(scenes, rays, runs);
                case FRAMES -> new RenderTables(width, samples).printTimes(scenes, runs);
                case IMAGES -> new RenderTables(width / 4, samples * 8).printErrors(scenes);
                case BENDING -> BendingTable.print(width, samples);
                case GIANT -> GiantTable.print(millions, runs);
                case LIVE ->
                    LiveTable.print(
                            viewed != null ? viewed : Workload.STATUE.write().resolve("mesh.ply"), runs);
            }
        }
        return 0;
    }

    private static String processor() throws IOException {
        Path cpuInfo = Path.of("/proc/cpuinfo");
        return (Files.exists(cpuInfo) ? Files.readAllLines(cpuInfo) : List.<String>of())
                .stream()
                        .filter(line -> line.startsWith("model name"))
                        .map(line -> line.replaceFirst(".*?: ", ""))
                        .findFirst()
                        .orElse(System.getProperty("os.arch"));
    }
}
