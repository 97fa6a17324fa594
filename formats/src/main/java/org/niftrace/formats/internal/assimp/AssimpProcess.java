package org.niftrace.formats.internal.assimp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.lwjgl.assimp.AIPropertyStore;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.Assimp;
import org.niftrace.core.BadInputException;

/** The program that runs Assimp. It talks to {@link AssimpReader} through files in its working folder. */
public final class AssimpProcess {
    /** A marker file that exists once the native library is loaded. */
    static final String STARTED = "started";

    static final String RESULT = "result.glb";

    /** A file that lists the unsupported features, one a line. */
    static final String UNSUPPORTED = "unsupported.txt";

    /** A file with the error message, if there is no result. */
    static final String ERROR = "error.txt";

    private AssimpProcess() {}

    /** Takes the name of the file to import. Native memory is left for the end of the process to free. */
    public static void main(String[] arguments) throws IOException {
        ProcessHandle.current().parent().ifPresent(AssimpProcess::endWith);
        AIPropertyStore settings = Objects.requireNonNull(Assimp.aiCreatePropertyStore());
        Assimp.aiSetImportPropertyInteger(settings, Assimp.AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
        // Without nodes of their own, geometric transforms would also move a node's children.
        Assimp.aiSetImportPropertyInteger(settings, Assimp.AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, 1);
        Files.createFile(Path.of(STARTED));
        AIScene scene = Assimp.aiImportFileExWithProperties(arguments[0], Assimp.aiProcess_Triangulate, null, settings);
        if (scene == null) {
            String reason = String.valueOf(Assimp.aiGetErrorString())
                    .replace(arguments[0], "the file")
                    .strip();
            Files.writeString(Path.of(ERROR), "the file is cut off, corrupt or of an unsupported version: " + reason);
            return;
        }
        try {
            GlbBuilder result = new GlbBuilder();
            new NodeTranslator(scene, Path.of(arguments[0]), result).translate();
            Files.write(Path.of(RESULT), result.build().toBytes());
            Files.write(Path.of(UNSUPPORTED), result.unsupported());
        } catch (BadInputException refusal) {
            Files.writeString(Path.of(ERROR), String.valueOf(refusal.getMessage()));
        } catch (OutOfMemoryError full) {
            Files.writeString(
                    Path.of(ERROR), "out of memory; raise -Xmx in JAVA_OPTS. The meshes must also be under 2 GB");
        }
    }

    /** Otherwise an import that hangs would outlive a caller that was killed. */
    private static void endWith(ProcessHandle parent) {
        Thread watcher = new Thread(() -> {
            parent.onExit().join();
            Runtime.getRuntime().halt(1);
        });
        watcher.setDaemon(true);
        watcher.start();
    }
}
