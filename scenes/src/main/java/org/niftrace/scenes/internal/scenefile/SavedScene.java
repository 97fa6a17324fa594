package org.niftrace.scenes.internal.scenefile;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** Writes a scene file without training anything. What it needs goes into a folder beside it. */
public final class SavedScene {
    private SavedScene() {}

    /**
     * The files are named by their content, so none is ever overwritten. The scene file comes last.
     *
     * @param trained models for objects that name none
     */
    public static void write(
            Scene scene, Map<SceneObject, ConvertedFile> trained, Path file, ProgressListener listener) {
        OutputFiles.requireWritable(file);
        Path folder = file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "") + "-files");
        Map<SceneObject, ConvertedFile> models = new HashMap<>(trained);
        SideFiles files = SideFiles.with(scene, models);
        for (SceneObject object : scene.objects()) {
            Optional.ofNullable(object.model())
                    .ifPresent(model -> models.put(object, ConvertedFile.copyOfModel(model, folder)));
            Path network = object.splatNetwork();
            if (network != null) {
                files.addNetwork(
                        Objects.requireNonNull(object.splats()),
                        ConvertedFile.splatNetwork(
                                Digests.of(network),
                                copy -> OutputFiles.write(copy, stream -> InputFiles.copy(network, stream))));
            }
        }
        String text = files.text(needed -> {
            Progress.checkCancelled(listener);
            store(needed, folder);
            return folder.getFileName() + "/" + needed.name();
        });
        OutputFiles.write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    private static void store(ConvertedFile needed, Path folder) {
        Path target = folder.resolve(needed.name());
        if (Files.notExists(target)) {
            try {
                Files.createDirectories(Objects.requireNonNull(target.getParent()));
            } catch (IOException failure) {
                throw new BadInputException(folder, "cannot write here: " + InputFiles.reason(failure));
            }
            needed.writer().accept(target);
        }
    }
}
