package org.niftrace.cuda.internal.driver;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import jcuda.JCudaVersion;
import jcuda.LibUtils;
import jcuda.driver.JCudaDriver;
import jcuda.jcudnn.JCudnn;
import org.joml.Vector3fc;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.SharedLibrary;
import org.niftrace.core.internal.io.ChildJvm;

/**
 * Tries cuDNN in a process of its own. The library loads its parts at their first use, and aborts if one is missing, or
 * lacks a library in turn.
 */
public final class CudnnProbe {
    private static final String PASSED = "cuDNN has convolved";

    /** On a GPU that is newer than cuDNN, the driver compiles its kernels first. */
    private static final int TIMEOUT_MINUTES = 5;

    /** The paths of the libraries that have passed. */
    private static final Set<String> WORKING = ConcurrentHashMap.newKeySet();

    private CudnnProbe() {}

    /** Takes the paths of the driver and of cuDNN, cuDNN's major version, and the GPU's ordinal. */
    public static void main(String[] arguments) throws IOException {
        try {
            APIUtil.apiCreateLibrary(arguments[0]);
            SharedLibrary library = APIUtil.apiCreateLibrary(arguments[1]);
            Context.check("start", JCudaDriver.cuInit(0));
            try (Context context = new Context(Installation.gpu(Integer.parseInt(arguments[3])));
                    Cudnn cudnn = new Cudnn(context, Integer.parseInt(arguments[2]), library)) {
                Cudnn.Volume volume = new Cudnn.Volume(16, 4);
                Cudnn.Convolution convolution = new Cudnn.Convolution(volume, volume, 3, 1, 1);
                float[] values = new float[volume.size()];
                float[] filter = cudnn.correlate(convolution, values, values);
                cudnn.backward(convolution, cudnn.forward(convolution, values, filter), filter);
                answer(PASSED + " in " + cudnn.description());
            }
        } catch (RuntimeException | LinkageError failure) {
            answer(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
        }
    }

    /** The first line that the process printed, unless it convolved. */
    static Optional<String> failureOf(SharedLibrary library, int major, int ordinal) {
        if (WORKING.contains(pathOf(library))) {
            return Optional.empty();
        }
        String printed;
        try {
            printed = run(pathOf(DriverLibrary.find().orElseThrow()), pathOf(library), "" + major, "" + ordinal);
        } catch (IOException failure) {
            return Optional.of("it could not be tried: " + failure.getMessage());
        }
        if (printed.contains(PASSED)) {
            WORKING.add(pathOf(library));
            return Optional.empty();
        }
        return Optional.of(printed.lines()
                .filter(line -> !line.isBlank() && !line.startsWith("WARNING: "))
                .findFirst()
                .orElse("it ended the process that tried it"));
    }

    private static String run(String... arguments) throws IOException {
        Process process = new ChildJvm(CudnnProbe.class)
                .withJarsOf(JCudaDriver.class, JCudnn.class, Vector3fc.class)
                .withJarOf(JCudaDriver.class, nativesOf("JCudaDriver"))
                .withJarOf(JCudnn.class, nativesOf("JCudnn"))
                .withOptions("-Xmx64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
                .command(arguments)
                .redirectErrorStream(true)
                .start();
        CompletableFuture.delayedExecutor(TIMEOUT_MINUTES, TimeUnit.MINUTES).execute(process::destroyForcibly);
        try (InputStream output = process.getInputStream()) {
            return new String(output.readAllBytes(), StandardCharsets.UTF_8);
        } finally {
            process.destroyForcibly();
        }
    }

    private static String nativesOf(String library) {
        return "lib/" + System.mapLibraryName(LibUtils.createPlatformLibraryName(library + "-" + JCudaVersion.get()));
    }

    private static String pathOf(SharedLibrary library) {
        return Objects.requireNonNullElse(library.getPath(), library.getName());
    }

    private static void answer(String line) throws IOException {
        new FileOutputStream(FileDescriptor.out).write((line + "\n").getBytes(StandardCharsets.UTF_8));
    }
}
