package org.niftrace.formats.internal.assimp;

import com.fasterxml.jackson.core.JsonFactory;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.lwjgl.assimp.Assimp;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.io.ChildJvm;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.WorkFolders;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Scene;
import org.niftrace.formats.internal.gltf.Glb;
import org.niftrace.formats.internal.gltf.GltfReader;
import org.niftrace.formats.internal.text.Quotes;

/**
 * Reads a file through {@link AssimpProcess}. Assimp is native code that crashes or hangs on some damaged files, and
 * in a process of its own that costs only an error message.
 */
public final class AssimpReader {
    private static final long POLL_MILLISECONDS = 50;
    private static final long MIN_TIMEOUT_SECONDS = 120;
    private static final long BYTES_PER_SECOND = 200_000;
    private static final int MAX_REASON_LENGTH = 140;

    /** This many times its size from the origin, a scene is rounded by about a pixel of a picture of it all. */
    private static final double FAR = 4096;

    /** Scratch space for each byte of input, which holds the copy and the result. */
    private static final int SCRATCH_PER_BYTE = 4;

    private final Path file;
    private final Path folder;
    private final ProgressListener listener;

    private AssimpReader(Path file, Path folder, ProgressListener listener) {
        this.file = file;
        this.folder = folder;
        this.listener = listener;
    }

    public static Scene read(Path file, ProgressListener listener) {
        long size = InputFiles.requireContent(file);
        try (ScratchFolder scratch = new ScratchFolder(SCRATCH_PER_BYTE * size)) {
            return new AssimpReader(file, scratch.path, listener).read();
        } catch (IOException failure) {
            throw new BadInputException(file + ": cannot import it: " + InputFiles.reason(failure), failure);
        }
    }

    private Scene read() throws IOException {
        // Assimp sees a copy with a plain name, so the locale does not matter and it can open no other file nearby.
        String input = "input." + InputFiles.extension(file);
        PreprocessedInput.write(file, folder.resolve(input), listener);
        boolean finished = run(input);
        if (Files.exists(folder.resolve(AssimpProcess.ERROR))) {
            throw new BadInputException(
                    file, Quotes.shorten(Files.readString(folder.resolve(AssimpProcess.ERROR)), MAX_REASON_LENGTH));
        }
        if (!finished) {
            boolean started = Files.exists(folder.resolve(AssimpProcess.STARTED));
            throw new BadInputException(
                    file,
                    started
                            ? "Assimp crashed on the file, which is probably corrupt"
                            : "cannot start Assimp; lwjgl-assimp needs its natives, and org.lwjgl must not be relocated");
        }
        Files.readAllLines(folder.resolve(AssimpProcess.UNSUPPORTED)).forEach(this::warnUnsupported);
        Scene scene = GltfReader.read(
                file, Glb.parse(file, Files.readAllBytes(folder.resolve(AssimpProcess.RESULT))), listener);
        warnIfRounded(scene);
        Set<String> unsupported = new TreeSet<>();
        Scene packed = SeparateMap.packAll(scene, unsupported::add);
        unsupported.forEach(this::warnUnsupported);
        return packed;
    }

    private void warnUnsupported(String feature) {
        listener.warning(file + ": ignored what is not supported: " + feature);
    }

    /** Assimp rounds vertices and transforms to floats. A single transform only moves the whole scene by its error. */
    private void warnIfRounded(Scene scene) {
        Bounds bounds =
                scene.instances().size() == 1 ? scene.objects().get(0).mesh().bounds() : scene.bounds();
        if (bounds.center().length() > FAR * bounds.diagonal()) {
            listener.warning(file + ": the scene is so far from the origin that rounding may distort it;"
                    + " export it near the origin, or as OBJ, PLY or STL text");
        }
    }

    /** Says whether the process ended normally. */
    private boolean run(String input) throws IOException {
        long seconds = MIN_TIMEOUT_SECONDS + Files.size(file) / BYTES_PER_SECOND;
        ProcessBuilder command = new ChildJvm(AssimpProcess.class)
                .withLwjglModule(Assimp.class, "org/lwjgl/assimp", "assimp")
                .withJarsOf(JsonFactory.class, Matrix4d.class, IntArrayList.class)
                .withOptions("-Xmx" + Runtime.getRuntime().maxMemory(), "-Djava.io.tmpdir=" + folder.getParent())
                .command(input)
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        Process process = command.start();
        try {
            for (long waited = 0;
                    !process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
                    waited += POLL_MILLISECONDS) {
                Progress.checkCancelled(listener);
                if (waited > TimeUnit.SECONDS.toMillis(seconds)) {
                    throw new BadInputException(
                            file, "Assimp did not finish in " + seconds + " s; the file is probably corrupt");
                }
            }
            return process.exitValue() == 0;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("cancelled");
        } finally {
            process.destroyForcibly().onExit().join();
        }
    }

    /** A temporary folder of plain files, which is deleted with them. */
    private static final class ScratchFolder implements AutoCloseable {
        private final Path path;

        ScratchFolder(long bytes) throws IOException {
            Path parent = WorkFolders.scratch("", place -> WorkFolders.hasRoom(place, bytes, false), "import the file");
            path = Files.createTempDirectory(parent, "niftrace-import");
        }

        @Override
        public void close() throws IOException {
            try (Stream<Path> files = Files.list(path)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(path);
        }
    }
}
