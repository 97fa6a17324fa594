package org.niftrace.scenes.internal.scenefile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.asset.AssetFormat;
import org.niftrace.scenes.internal.json.JsonValue;

/** Loads the assets that a scene uses. A file is read once, however many assets name it. */
final class AssetLoader {
    private final ProgressListener listener;
    private final Map<String, Source> sources = new HashMap<>();
    private final Map<Path, List<Instance>> partsOfFiles = new HashMap<>();
    private final Map<String, List<Instance>> partsOfAssets = new HashMap<>();

    AssetLoader(ProgressListener listener) {
        this.listener = listener;
    }

    /** Finds an asset's files without reading them, so that a wrong name shows before any long load. */
    void locate(AssetEntry asset) {
        sourceOf(asset);
    }

    /** The asset's objects, placed in its own space. */
    List<Instance> load(AssetEntry asset) {
        return partsOfAssets.computeIfAbsent(asset.name(), name -> configure(asset, sourceOf(asset)));
    }

    private Source sourceOf(AssetEntry asset) {
        return sources.computeIfAbsent(asset.name(), name -> {
            Path file = asset.file().asFile();
            AssetFormat format = AssetFormat.of(file)
                    .orElseThrow(() -> asset.file()
                            .error("not a known mesh format; the known ones are " + AssetFormat.extensions()));
            JsonValue model = asset.model();
            return new Source(file, format, model == null ? null : model.asFile());
        });
    }

    private List<Instance> configure(AssetEntry asset, Source source) {
        List<Instance> parts = partsOfFiles.computeIfAbsent(
                realPath(source.file()), key -> source.format().read(source.file(), listener));
        boolean single = parts.stream().map(Instance::object).distinct().count() == 1;
        Path model = source.model();
        if (model != null && !single) {
            throw asset.file().error("a \"model\" stands for one object, but this file has several");
        }
        return parts.stream()
                .map(part -> {
                    SceneObject own = part.object();
                    String name = single ? asset.name() : asset.name() + "/" + own.name();
                    SceneObject object =
                            new SceneObject(name, own.mesh(), own.materials(), asset.representation(), null);
                    return new Instance(
                            model == null ? object : object.withModel(model), part.transform(), part.material());
                })
                .toList();
    }

    private static Path realPath(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private record Source(
            Path file, AssetFormat format, @Nullable Path model) {}
}
