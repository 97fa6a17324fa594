package org.niftrace.lsnif.internal.cache;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.ProcessLock;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.lsnif.internal.model.NeuralModel;

/**
 * Finds an object's model in a folder, or trains it and puts it there. A cache only saves time, so one that is damaged
 * or cannot be written costs a warning and nothing else. Processes and threads may share the folder: one trains a
 * model while the others wait for it.
 */
public final class ModelCache {
    private final @Nullable Path folder;

    private final ProgressListener listener;
    private final Map<String, NeuralModel> loaded = new HashMap<>();

    /** Without a folder, models are shared only for as long as this cache lives. */
    public ModelCache(@Nullable Path folder, ProgressListener listener) {
        this.folder = folder;

        this.listener = listener;
    }

    /** One ray model for the whole object. */
    public NeuralModel modelOf(SceneObject object, TrainingSettings settings, Supplier<NeuralModel> training) {
        return loaded.computeIfAbsent(
                ModelKey.of(object, settings),
                key -> obtain(
                        key + ".nif",
                        object.name(),
                        file -> ModelFile.read(file)
                                .onlyRayModel()
                                .orElseThrow(() -> new BadInputException(file, "this is another kind of model")),
                        training,
                        (model, file) -> ModelFile.write(CompositeModel.whole(model, PartReason.CHOSEN, null), file)));
    }

    /** Whether the folder has such a file, valid or not. */
    public boolean has(String fileName) {
        return folder != null && Files.exists(folder.resolve(fileName));
    }

    /** Reads a cached file, if there is a valid one. */
    public <T> Optional<T> find(String fileName, Function<Path, T> reader) {
        return folder == null ? Optional.empty() : read(folder.resolve(fileName), reader);
    }

    /** Reads a cached file, or trains and stores it. The reader throws {@link BadInputException} for a bad file. */
    @SuppressWarnings("try") // The lock works by being held.
    public <T> T obtain(
            String fileName, String name, Function<Path, T> reader, Supplier<T> training, BiConsumer<T, Path> writer) {
        if (folder == null) {
            return training.get();
        }
        Path file = folder.resolve(fileName);
        return read(file, reader).orElseGet(() -> {
            try (ProcessLock lock = lock(folder, fileName, name)) {
                // Whoever held the lock before may have trained this very model.
                return read(file, reader).orElseGet(() -> keep(train(training, file), writer, folder, file));
            }
        });
    }

    /** Null in a folder that cannot be written, where there is no model to wait for. */
    private @Nullable ProcessLock lock(Path folder, String key, String name) {
        try {
            Path locks = Files.createDirectories(folder.resolve("locks"));
            return ProcessLock.acquire(locks.resolve(key), "Waiting for another training of " + name, listener);
        } catch (IOException unwritable) {
            return null;
        }
    }

    private <T> T train(Supplier<T> training, Path file) {
        if (Files.exists(file)) {
            listener.warning("the cached model " + file + " is damaged, and is trained again");
        }
        return training.get();
    }

    private static <T> Optional<T> read(Path file, Function<Path, T> reader) {
        try {
            return Optional.of(reader.apply(file));
        } catch (BadInputException missingOrDamaged) {
            return Optional.empty();
        }
    }

    private <T> T keep(T model, BiConsumer<T, Path> writer, Path folder, Path file) {
        try {
            Files.createDirectories(folder);
            writer.accept(model, file);
        } catch (IOException | UncheckedIOException | BadInputException failure) {
            listener.warning(
                    "cannot keep the model in " + folder + "; set NIFTRACE_CACHE to a folder that can be written");
        }
        return model;
    }
}
