package org.niftrace.core;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.niftrace.core.internal.io.ReadGuard;

/**
 * Watches or limits the files that niftrace reads for the current thread, until it is closed. Scopes nest, and all open
 * ones apply.
 *
 * <pre>{@code
 * try (ReadScope scope = ReadScope.confinedTo(uploads)) {
 *     scene = Scenes.load(uploads.resolve("model.gltf"));
 * }
 * }</pre>
 */
public final class ReadScope implements AutoCloseable {
    private final ReadGuard guard;

    private ReadScope(ReadGuard guard) {
        this.guard = guard;
    }

    /** Calls the observer once for each file that is opened or that another file refers to, before it is read. */
    public static ReadScope watching(Consumer<Path> observer) {
        return new ReadScope(new ReadGuard(null, observer));
    }

    /**
     * Refuses any file outside a folder with a {@link BadInputException}. Links are followed.
     *
     * @throws BadInputException if there is no such folder
     */
    public static ReadScope confinedTo(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder, "no such folder");
        }
        return new ReadScope(new ReadGuard(folder, file -> {}));
    }

    /** Must be called by the thread that opened it. */
    @Override
    public void close() {
        guard.close();
    }
}
