package org.niftrace.scenes.internal.convert;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.internal.io.ProcessLock;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;

/**
 * A folder that one conversion at a time writes into. Files appear atomically and never change, and the scene file
 * comes last, so an earlier scene stays complete until the new one is.
 */
public final class ConvertedFolder implements AutoCloseable {
    public static final String SCENE = "scene.json";

    private static final String LOCK = ".niftrace-lock";
    private static final String STAGING = ".niftrace-staging";

    private final Path folder;
    private final ProcessLock lock;
    private final FileManifest fileManifest;
    private final ProgressListener listener;

    /** The digests of the files that stay, by name. */
    private final Map<String, String> kept = new HashMap<>();

    private ConvertedFolder(Path folder, ProcessLock lock, ProgressListener listener) throws IOException {
        this.folder = folder;
        this.lock = lock;
        this.listener = listener;
        fileManifest = new FileManifest(folder);
        clearStaging();
        Files.createDirectory(folder.resolve(STAGING));
    }

    /**
     * Creates the folder if need be, and waits until no other conversion uses it.
     *
     * @param sceneText the new scene file's text; called only if the folder has one that the user wrote or edited
     * @throws BadInputException if the folder cannot be written, or its scene file would be lost
     */
    public static ConvertedFolder open(Path folder, Supplier<String> sceneText, ProgressListener listener) {
        requireUsable(folder);
        try {
            if (Files.notExists(folder.resolve(LOCK))) {
                // No conversion has been here, so a refusal should leave no trace.
                requireReplaceable(folder, sceneText);
            }
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            ProcessLock lock = ProcessLock.acquire(
                    folder.resolve(LOCK), "Waiting for another conversion into " + folder, listener);
            try {
                requireReplaceable(folder, sceneText);
                return new ConvertedFolder(folder, lock, listener);
            } catch (IOException | RuntimeException failure) {
                lock.close();
                throw failure;
            }
        } catch (IOException failure) {
            throw new BadInputException(folder, "cannot write here: " + InputFiles.reason(failure));
        }
    }

    /** Refuses a place that plainly cannot hold a converted scene, and changes nothing. */
    public static void requireUsable(Path folder) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            throw new BadInputException(existing, "this is not a folder; name a folder to convert into");
        }
        if (!Files.isWritable(existing)) {
            throw new BadInputException(folder, "cannot write here: permission denied");
        }
        ConvertedFile.SUBFOLDERS.forEach(name -> requireAbsentOr(folder.resolve(name), true));
        requireAbsentOr(folder.resolve(STAGING), true);
        List.of(SCENE, LOCK, FileManifest.NAME).forEach(name -> requireAbsentOr(folder.resolve(name), false));
    }

    /** Makes sure that the folder has the file, and returns its name there. */
    public String store(ConvertedFile assetFile) {
        Path staged = folder.resolve(STAGING).resolve(Path.of(assetFile.name()).getFileName());
        try {
            for (int attempt = 0; ; attempt++) {
                String name = assetFile.name(attempt);
                if (kept.containsKey(name) || keepIfUntouched(name)) {
                    return name;
                }
                Path file = folder.resolve(name);
                if (isLaterAttemptStored(assetFile, attempt)) {
                    continue;
                }
                if (Files.notExists(staged)) {
                    Progress.checkCancelled(listener);
                    assetFile.writer().accept(staged);
                }
                if (Files.notExists(file, LinkOption.NOFOLLOW_LINKS) || isSame(file, staged)) {
                    publish(staged, name);
                    return name;
                }
                listener.warning(file + " was changed or damaged; it is left as it is, and the scene gets a new file");
            }
        } catch (IOException failure) {
            throw cannotWrite(failure);
        }
    }

    /** Puts the scene file in place, and removes the files that only earlier conversions needed. */
    public void complete(String sceneText) {
        try {
            Progress.checkCancelled(listener);
            // The user may have saved an edit while the models trained.
            requireReplaceable(folder, () -> sceneText);
            Path staged = stage(SCENE, sceneText);
            publish(staged, SCENE);
            removeStaleFiles();
            moveUnlessSame(stage(FileManifest.NAME, FileManifest.text(kept)), folder.resolve(FileManifest.NAME));
        } catch (IOException failure) {
            throw cannotWrite(failure);
        }
    }

    @Override
    public void close() {
        try {
            clearStaging();
        } catch (IOException failure) {
            throw cannotWrite(failure);
        } finally {
            lock.close();
        }
    }

    /** Requires an entry to be absent, or writable and of the right kind. A symbolic link could lead outside. */
    private static void requireAbsentOr(Path entry, boolean subfolder) {
        boolean fits = subfolder
                ? Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                : Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS);
        if (Files.exists(entry, LinkOption.NOFOLLOW_LINKS) && !(fits && Files.isWritable(entry))) {
            throw new BadInputException(
                    entry,
                    "convert needs a writable " + (subfolder ? "folder" : "file")
                            + " here, and no link; move this away or choose another folder");
        }
    }

    private static void requireReplaceable(Path folder, Supplier<String> sceneText) throws IOException {
        Path file = folder.resolve(SCENE);
        if (!Files.exists(file) || Files.size(file) == 0) {
            return;
        }
        FileManifest fileManifest = new FileManifest(folder);
        if (fileManifest.untouched(SCENE).isEmpty()
                && !Digests.of(file)
                        .equals(Digests.of(
                                stream -> stream.write(sceneText.get().getBytes(StandardCharsets.UTF_8))))) {
            String cause = fileManifest.names().contains(SCENE)
                    ? "was edited after it was converted"
                    : "was not written by convert";
            throw new BadInputException(
                    file, "this file " + cause + ", and would be lost; rename it or choose another folder");
        }
    }

    private boolean keepIfUntouched(String name) {
        fileManifest.untouched(name).ifPresent(digest -> kept.put(name, digest));
        return kept.containsKey(name);
    }

    private boolean isLaterAttemptStored(ConvertedFile assetFile, int attempt) {
        return fileManifest.untouched(assetFile.name(attempt + 1)).isPresent();
    }

    private Path stage(String name, String text) {
        Path staged = folder.resolve(STAGING).resolve(name);
        OutputFiles.write(staged, text.getBytes(StandardCharsets.UTF_8));
        return staged;
    }

    private void publish(Path staged, String name) throws IOException {
        String digest = Digests.of(staged);
        fileManifest.record(name, digest);
        kept.put(name, digest);
        moveUnlessSame(staged, folder.resolve(name));
    }

    private static void moveUnlessSame(Path staged, Path file) throws IOException {
        if (!isSame(file, staged)) {
            Path parent = Objects.requireNonNull(file.toAbsolutePath().getParent());
            if (!Files.isDirectory(parent)) {
                Files.createDirectory(parent);
            }
            Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private static boolean isSame(Path file, Path staged) throws IOException {
        return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.mismatch(file, staged) < 0;
    }

    private void removeStaleFiles() throws IOException {
        List<String> stale = fileManifest.names().stream()
                .filter(name -> !kept.containsKey(name))
                .toList();
        List<String> otherScenes = stale.isEmpty() ? List.of() : sceneTexts();
        for (String name : stale) {
            String fileName = name.substring(name.indexOf('/') + 1);
            if (otherScenes.stream().anyMatch(text -> text.contains(fileName))) {
                keepIfUntouched(name);
            } else if (fileManifest.untouched(name).isPresent()) {
                Files.delete(folder.resolve(name));
            }
        }
    }

    /** The text of each JSON file here. A user may keep an edited copy of the scene, whose files must stay. */
    private List<String> sceneTexts() throws IOException {
        List<String> texts = new ArrayList<>();
        for (Path file : list(folder)) {
            if (InputFiles.extension(file).equals("json") && Files.isRegularFile(file) && Files.size(file) > 0) {
                try {
                    texts.add(ByteSource.readText(file));
                } catch (BadInputException notAScene) {
                    listener.warning(notAScene.getMessage() + "; files that only it names are not kept");
                }
            }
        }
        return texts;
    }

    private void clearStaging() throws IOException {
        Path staging = folder.resolve(STAGING);
        if (Files.exists(staging)) {
            for (Path leftover : list(staging)) {
                Files.delete(leftover);
            }
            Files.delete(staging);
        }
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }

    private UncheckedIOException cannotWrite(IOException failure) {
        return new UncheckedIOException(folder + ": cannot write: " + InputFiles.reason(failure), failure);
    }
}
