package org.niftrace.core.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;

/** The state of one open {@code ReadScope}. {@link InputFiles} consults all of a thread's guards before a read. */
public final class ReadGuard {
    private static final ThreadLocal<List<ReadGuard>> OPEN = ThreadLocal.withInitial(ArrayList::new);

    private final @Nullable Path folder;
    private final Consumer<Path> observer;
    private final Set<Path> reported = new HashSet<>();

    /** Without a folder, any file may be read. */
    public ReadGuard(@Nullable Path folder, Consumer<Path> observer) {
        this.folder = folder;
        this.observer = observer;
        OPEN.get().add(this);
    }

    /** The answer does not depend on whether the file exists, so a refusal tells nothing about the other folders. */
    public static boolean allows(Path file) {
        return OPEN.get().stream().noneMatch(guard -> guard.refuses(file));
    }

    public static void requireAllowed(Path file) {
        for (ReadGuard guard : OPEN.get()) {
            if (guard.refuses(file)) {
                throw new BadInputException(file, "refused, because only files in " + guard.folder + " may be read");
            }
        }
    }

    /** Checks a file that is about to be read, and tells the observers. */
    public static void admit(Path file) {
        requireAllowed(file);
        for (ReadGuard guard : List.copyOf(OPEN.get())) {
            if (guard.reported.add(file)) {
                guard.observer.accept(file);
            }
        }
    }

    /** Hides a file from the observers because it is not a scene input, such as a checkpoint being resumed. */
    static void exempt(Path file) {
        OPEN.get().forEach(guard -> guard.reported.add(file));
    }

    /** Reads files of niftrace's own, which no input names, outside the guards of this thread. */
    public static <T> T unguarded(Supplier<T> reader) {
        List<ReadGuard> open = OPEN.get();
        OPEN.set(new ArrayList<>());
        try {
            return reader.get();
        } finally {
            OPEN.set(open);
        }
    }

    public void close() {
        OPEN.get().remove(this);
    }

    private boolean refuses(Path file) {
        try {
            return folder != null && !withoutLinks(file.toAbsolutePath()).startsWith(folder.toRealPath());
        } catch (IOException brokenLink) {
            return true;
        }
    }

    /** Unlike {@link Path#toRealPath}, it also takes a path whose end does not exist. */
    private static Path withoutLinks(Path absolute) throws IOException {
        Path parent = absolute.getParent();
        return parent == null || Files.exists(absolute, LinkOption.NOFOLLOW_LINKS)
                ? absolute.toRealPath()
                : withoutLinks(parent)
                        .resolve(absolute.getName(absolute.getNameCount() - 1))
                        .normalize();
    }
}
