package org.niftrace.api;

import java.nio.file.Path;
import java.util.Map;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.convert.RemoteTraining;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.scenes.internal.convert.ConvertedFolder;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;
import org.niftrace.scenes.internal.scenefile.SideFiles;

/** The steps with which a {@link RenderFarm} moves scenes and training to other machines. */
public final class RemoteWork {
    private RemoteWork() {}

    /** Writes a scene into a folder as a conversion would, but trains nothing. Returns the scene file. */
    public static Path writeUntrained(Scene scene, Path folder, ProgressListener listener) {
        SideFiles files = SideFiles.untrained(scene);
        try (ConvertedFolder output = ConvertedFolder.open(folder, () -> files.text(ConvertedFile::name), listener)) {
            output.complete(files.text(output::store));
        }
        return folder.resolve(ConvertedFolder.SCENE);
    }

    /** Throws the {@link BadInputException} that a render with {@link Geometry#EXACT} would, if the scene lacks triangles. */
    public static void requireExactRenderable(Scene scene) {
        PlannedScene.requireWhole(scene, "exact geometry");
    }

    /**
     * The networks that converting a scene into a folder would have to train. Each key is a file name in the options'
     * cache, and its value is the object to {@link #train} on.
     */
    public static Map<String, SceneObject> missingFiles(Scene scene, Path folder, ConversionOptions options) {
        return RemoteTraining.missing(options.paged(scene, ProgressListener.NONE), options.shared.config, folder);
    }

    /** Trains one of the {@link #missingFiles}. The file must have that name, and the scene only that object. */
    public static void train(Scene scene, Path file, RendererOptions options, ProgressListener listener) {
        RemoteTraining.train(scene, file, options.config, listener);
    }
}
