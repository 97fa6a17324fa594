package org.niftrace.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Backend;
import org.niftrace.api.RemoteWork;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;

/** The job's jar, through spark-submit, on a master and two workers that are JVMs of their own. */
class StandaloneIT {
    private static final Path HOME = Path.of(System.getProperty("niftrace.sparkHome"));
    private static final String LOOPBACK = "127.0.0.1";
    private static final int FRAMES = 12;

    @TempDir
    Path folder;

    private final List<Process> started = new ArrayList<>();

    @AfterEach
    void endAll() {
        started.forEach(StandaloneIT::kill);
    }

    @Test
    @Timeout(value = 8, unit = TimeUnit.MINUTES)
    void theFramesAreOneMachinesThoughAWorkerDies() throws IOException, InterruptedException {
        Path scene = RemoteWork.writeUntrained(ClusterFixture.scene(), folder.resolve("scene"), ProgressListener.NONE);
        int port = freePort();
        String master = "spark://" + LOOPBACK + ":" + port;
        start("master", "deploy.master.Master", "--host", LOOPBACK, "--port", port, "--webui-port", 0);
        Process doomed = startWorker("doomed", master);
        startWorker("survivor", master);

        String submit = "--master " + master + " --total-executor-cores 2 --executor-cores 1"
                + " --conf spark.driver.host=" + LOOPBACK + " --conf spark.ui.enabled=false"
                + " --conf spark.niftrace.parts=2 --conf spark.scheduler.minRegisteredResourcesRatio=1"
                + " --conf spark.scheduler.maxRegisteredResourcesWaitingTime=200s";
        String render = "--size 96x64 --spp 64 --backend cpu --voxels 8 --hash-bits 10 --steps 40 --batch 512";
        List<Object> arguments = new ArrayList<>(List.of(submit.split(" ", -1)));
        arguments.addAll(
                List.of(System.getProperty("niftrace.job"), "render", scene, "-o", folder.resolve("frame-##.exr")));
        arguments.addAll(List.of(render.split(" ", -1)));
        Process job = start("job", "deploy.SparkSubmit", arguments.toArray());
        while (job.isAlive() && Files.notExists(frame(0))) {
            Thread.sleep(20);
        }
        kill(doomed);

        assertThat(frame(FRAMES - 1)).as("the worker must die during the job").doesNotExist();
        assertThat(job.waitFor())
                .as(Files.readString(folder.resolve("job.log")))
                .isZero();
        assertThat(folder.resolve("job.log"))
                .content()
                .contains("Lost executor")
                .doesNotContain("without SIMD");
        try (Renderer alone = Renderer.create(
                Scenes.load(scene),
                RendererOptions.builder()
                        .training(ClusterFixture.BRIEF)
                        .cache(null)
                        .backend(Backend.CPU)
                        .build())) {
            for (int frame = 0; frame < FRAMES; frame++) {
                ClusterFixture.assertEqualUpToRounding(
                        alone.render(RenderSettings.builder()
                                        .size(96, 64)
                                        .frame(frame)
                                        .build())
                                .image(),
                        frame(frame));
            }
        }
    }

    private Path frame(int number) {
        return folder.resolve(String.format(Locale.ROOT, "frame-%02d.exr", number));
    }

    private Process startWorker(String name, String master) throws IOException {
        return start(
                name,
                "deploy.worker.Worker",
                "--host",
                LOOPBACK,
                "--webui-port",
                0,
                "--cores",
                1,
                "--memory",
                "1g",
                "--work-dir",
                folder.resolve(name),
                master);
    }

    private Process start(String name, String sparkClass, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(System.getProperty("niftrace.sparkFlags").strip().split("\\s+", -1)));
        command.addAll(List.of(
                "--add-modules=jdk.incubator.vector",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                HOME.resolve("jars") + File.separator + "*",
                "org.apache.spark." + sparkClass));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        HOME.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        LOOPBACK,
                        "SPARK_LOCAL_DIRS",
                        Files.createDirectories(folder.resolve(name + "-local")).toString(),
                        "NIFTRACE_CACHE",
                        folder.resolve("cache").toString()));
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    /** With its executors, as when a machine fails. */
    private static void kill(Process process) {
        List<ProcessHandle> all = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
