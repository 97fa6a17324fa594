package org.niftrace.scenes.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.ReadScope;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.geometry.Recentring;
import org.niftrace.formats.internal.splat.SogReader;
import org.niftrace.scenes.internal.asset.AssetFormat;
import org.niftrace.scenes.internal.mesh.MeshMerger;
import org.niftrace.scenes.internal.scenefile.SceneFileReader;

/** Loads scene files and mesh files. A file that cannot be used gives a {@link BadInputException}. */
public final class SceneLoader {
    private static final String SCENE_EXTENSION = "json";

    private SceneLoader() {}

    /** Loads a scene file, or an asset file with its own cameras and lights in a black environment. */
    public static Scene load(Path file, ProgressListener listener) {
        return load(file, LoadOptions.DEFAULT, listener);
    }

    /** As {@link #load(Path, ProgressListener)}, with choices among what the file offers. */
    public static Scene load(Path file, LoadOptions options, ProgressListener listener) {
        if (options.variant().isPresent() && isSceneFile(file)) {
            throw new BadInputException(
                    file, "a scene file has no material variants of its own; give its glTF asset the key \"variant\"");
        }
        String extensions = "." + SCENE_EXTENSION + ", " + AssetFormat.extensions();
        return reportingReads(
                file,
                listener,
                () -> isSceneFile(file)
                        ? SceneFileReader.read(file, options, listener)
                        : formatOf(file, "scene or mesh", extensions).readScene(file, options, listener));
    }

    public static boolean isSceneFile(Path file) {
        return InputFiles.extension(file).equals(SCENE_EXTENSION) && !SogReader.isUnbundled(file);
    }

    /** Loads all that a mesh file places as one object, in the file's coordinates. */
    public static SceneObject loadObject(Path file, ProgressListener listener) {
        return loadObject(file, LoadOptions.DEFAULT, listener);
    }

    /** As {@link #loadObject(Path, ProgressListener)}, with choices among what the file offers. */
    public static SceneObject loadObject(Path file, LoadOptions options, ProgressListener listener) {
        List<Instance> instances = reportingReads(
                file,
                listener,
                () -> formatOf(file, "mesh", AssetFormat.extensions())
                        .readScene(file, options, listener)
                        .instances());
        try {
            String name = instances.size() == 1 ? instances.get(0).object().name() : String.valueOf(file.getFileName());
            SceneObject object = MeshMerger.merge(name, instances);
            if (Recentring.isFar(object.mesh().bounds())
                    && !object.mesh().equals(instances.get(0).object().mesh())) {
                listener.warning(
                        file
                                + ": as one object it stays so far from the origin that floats lose its detail; render and convert keep that detail");
            }
            return object;
        } catch (IllegalArgumentException refusal) {
            throw new BadInputException(file, String.valueOf(refusal.getMessage()));
        }
    }

    @SuppressWarnings("try") // A scope works by being open.
    private static <T> T reportingReads(Path main, ProgressListener listener, Supplier<T> reader) {
        try (ReadScope scope = ReadScope.watching(file -> {
            if (!file.equals(main)) {
                listener.reading(file);
            }
        })) {
            return reader.get();
        }
    }

    private static AssetFormat formatOf(Path file, String kind, String extensions) {
        // A mistyped name or a folder is a likelier mistake than an unknown format.
        if (!SogReader.isUnbundled(file)) {
            InputFiles.requireContent(file);
        }
        return AssetFormat.of(file)
                .orElseThrow(() -> new BadInputException(
                        file, "not a known " + kind + " format; the known ones are " + extensions));
    }
}
