package org.niftrace.api;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.convert.SceneConverter;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.scenes.internal.convert.ConvertedFolder;

/**
 * Trains a scene's models once, and writes them into a folder with everything else that the scene needs. The folder's
 * {@code scene.json} gives the same picture without training, wherever it is moved. Its instances, lights and cameras
 * can be edited.
 *
 * <pre>{@code
 * Conversion conversion = Converter.convert(Scenes.load(Path.of("room.glb")), Path.of("room"));
 * Scene converted = Scenes.load(conversion.sceneFile());
 * }</pre>
 */
public final class Converter {
    private Converter() {}

    /** Converts with the default options and without a listener, so that warnings are lost. */
    public static Conversion convert(Scene scene, Path folder) {
        return convert(scene, folder, ConversionOptions.builder().build(), ProgressListener.NONE);
    }

    /**
     * Converts a scene into a folder, which is created if need be. Whatever the folder already has is neither trained
     * nor written again, so a conversion that was cancelled or killed resumes. Conversions into one folder run one
     * after another.
     *
     * @throws BadInputException before any training, if the folder cannot be written, if it has a {@code scene.json}
     *     that the user wrote or edited, or if an object names a model that does not fit it
     */
    public static Conversion convert(Scene scene, Path folder, ConversionOptions options, ProgressListener listener) {
        try (Hardware hardware = Hardware.open(options.shared.config, listener)) {
            SceneConverter.Result result = new SceneConverter(folder, options.shared.config, hardware, listener)
                    .convert(options.paged(scene, listener), options.meshes(), options.trimmedTo());
            return new Conversion(sceneFileIn(folder), result, options.neuralThreshold());
        }
    }

    /** The scene file of a converted folder. */
    public static Path sceneFileIn(Path folder) {
        return folder.resolve(ConvertedFolder.SCENE);
    }

    /**
     * Checks a folder without changing it, so that a mistake shows before a long load.
     *
     * @throws BadInputException if it is not a writable folder, or an entry in it is in the way
     */
    public static void requireUsable(Path folder) {
        ConvertedFolder.requireUsable(folder);
    }
}
