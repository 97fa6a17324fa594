package org.niftrace.scenes.internal.scenefile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.joml.Matrix4d;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Rig;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.splat.SogReader;
import org.niftrace.scenes.internal.asset.AssetFormat;
import org.niftrace.scenes.internal.mesh.MeshMerger;
import org.niftrace.scenes.internal.paged.TiledTextureFile;
import org.niftrace.scenes.internal.staging.Orientation;

/** Loads the assets that a scene uses. A file is read once for each variant and animation, however many assets or materials name it. */
final class SceneFileAssets {
    private record FileChoice(Path file, LoadOptions options) {}

    final AssetAnimations animations;

    private final Map<String, AssetEntry> assets;
    private final ProgressListener listener;
    private final Set<String> located = new HashSet<>();
    private final Set<String> grouped = new HashSet<>();
    private final Map<String, Scene> contents = new HashMap<>();
    private final Map<FileChoice, Scene> files = new HashMap<>();
    private final Map<Path, Bitmap> bitmaps = new HashMap<>();
    private final Map<String, Long> triangleCounts = new HashMap<>();
    private final Map<String, Scene> loaded = new HashMap<>();
    private boolean hasWarnedOfMaterial;

    SceneFileAssets(Map<String, AssetEntry> assets, AssetAnimations animations, ProgressListener listener) {
        this.animations = animations;
        this.assets = assets;
        this.listener = listener;
    }

    /** Finds an instance's files without reading them, so that a wrong name shows before any long load. */
    void locate(InstanceEntry instance) {
        Optional.ofNullable(instance.material()).ifPresent(MaterialEntry::locate);
        AssetEntry asset = instance.assetIn(assets);
        if (located.add(asset.name())) {
            Optional.ofNullable(asset.file()).ifPresent(SceneFileAssets::formatOf);
            Optional.ofNullable(asset.model()).ifPresent(JsonValue::asFile);
            Optional.ofNullable(asset.splatNetwork()).ifPresent(JsonValue::asFile);
            asset.materials().forEach(MaterialEntry::locate);
            asset.members().forEach(member -> grouped.add(member.assetIn(assets).name()));
            asset.members().forEach(this::locate);
        }
    }

    /** The objects and lights of all instances, and the cameras of each asset's first one. */
    Scene place(List<InstanceEntry> instances) {
        Scene.Builder scene = Scene.builder();
        List<Camera> cameras = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (InstanceEntry instance : instances) {
            AssetEntry entry = instance.assetIn(assets);
            Scene asset = load(entry);

            asset.instances().forEach(part -> scene.add(place(part, instance)));
            asset.lights().forEach(light -> scene.add(InstanceTransforms.light(light, instance)));
            if (seen.add(entry.name())) {
                asset.cameras().forEach(camera -> cameras.add(InstanceTransforms.camera(camera, instance)));
            }
        }
        return scene.cameras(cameras).build();
    }

    private Instance place(Instance part, InstanceEntry instance) {
        Matrix4d transform = instance.transform().mul(part.transform(), new Matrix4d());
        MaterialEntry replacement = instance.material();
        if (replacement != null && part.object().hasSplats()) {
            warnOfMaterial(instance.source());
        }
        Material material =
                replacement == null || part.object().hasSplats() ? part.material() : replacement.load(this::bitmap);
        Rig rig = instance.rig() == null ? part.rig() : animations.rig(instance.rig(), this::bitmap);
        return instance.source()
                .checked(() -> new Instance(part.object(), transform, material, instance.motion(), rig));
    }

    private Scene load(AssetEntry asset) {
        Scene scene = loaded.get(asset.name());
        if (scene == null) {
            Progress.checkCancelled(listener);
            triangleCount(asset);
            JsonValue file = asset.file();
            Scene content = configure(asset, file == null ? place(asset.members()) : read(asset, file));
            scene = asset.source().checked(() -> Orientation.upright(content, asset.up()));
            loaded.put(asset.name(), scene);
        }
        return scene;
    }

    /** Counts an asset's triangles, and so refuses an oversized group before any nested group is merged. */
    private long triangleCount(AssetEntry asset) {
        Long known = triangleCounts.get(asset.name());
        if (known != null) {
            return known;
        }
        JsonValue file = asset.file();
        long count = file != null
                ? read(asset, file).placedTriangles()
                : asset.members().stream()
                        .mapToLong(member -> triangleCount(member.assetIn(assets)))
                        .sum();
        boolean isOneMesh = file != null && read(asset, file).instances().size() == 1;
        triangleCounts.put(
                asset.name(),
                asset.merged() && !isOneMesh ? asset.source().checked(() -> MeshMerger.checkTriangles(count)) : count);
        return count;
    }

    private Scene configure(AssetEntry asset, Scene content) {
        List<Instance> parts = asset.merged()
                ? List.of(asset.source().checked(() -> merge(asset, content.instances())))
                : content.instances();
        boolean single = parts.stream().map(Instance::object).distinct().count() == 1;
        if (!single && !asset.materials().isEmpty()) {
            throw asset.source().error("\"materials\" needs one object, but the file has several; add \"merge\": true");
        }
        Map<SceneObject, SceneObject> objects = new HashMap<>();
        List<Instance> configured = new ArrayList<>();
        for (Instance part : parts) {
            SceneObject object = objects.computeIfAbsent(
                    part.object(),
                    own -> configure(asset, own, single ? asset.name() : asset.name() + "/" + own.name()));
            Rig rig = asset.materials().isEmpty()
                    ? part.rig()
                    : InstanceRig.of(part).map(InstanceRig::withoutMaterials).orElse(null);
            configured.add(part.withRig(rig).withObject(object));
        }
        return content.toBuilder().instances(configured).build();
    }

    /** A model was trained in the asset's own coordinates, so its mesh must stay in them. */
    private static Instance merge(AssetEntry asset, List<Instance> parts) {
        return asset.model() == null
                ? MeshMerger.mergeAndPlace(asset.name(), parts)
                : Instance.of(MeshMerger.merge(asset.name(), parts));
    }

    private SceneObject configure(AssetEntry asset, SceneObject own, String name) {
        Splats splats = own.splats();
        if (splats != null) {
            Float mipFilter = asset.mipFilter();
            return configure(asset, SceneObject.of(name, mipFilter == null ? splats : splats.withMipFilter(mipFilter)));
        }
        if (asset.splatNetwork() != null || asset.mipFilter() != null) {
            String key = asset.splatNetwork() != null ? "splatNetwork" : "mipFilter";
            throw asset.source().error("\"" + key + "\" is for splats, but the asset has none");
        }
        List<Material> materials = own.materials();
        if (!asset.materials().isEmpty()) {
            int slots = own.mesh().materialCount();
            if (asset.materials().size() != slots) {
                throw asset.source()
                        .error("\"materials\" needs one name for each of the mesh's slots: " + slots + ", not "
                                + asset.materials().size());
            }
            materials = asset.materials().stream()
                    .map(entry -> entry.load(this::bitmap))
                    .toList();
        }
        if (!own.hasTriangles()) {
            if (asset.representation() == Representation.EXACT) {
                throw asset.source().error("a model has no triangles, so it cannot be \"neural\": false");
            }
            Mesh box = Mesh.withoutTriangles(own.mesh().bounds(), own.mesh().materialCount(), asset.learnedColors());
            return SceneObject.ofModel(name, box, materials, Objects.requireNonNull(own.model()));
        }
        Mesh mesh = asset.deformation() == null
                ? own.mesh()
                : animations.withDeformation(own.mesh(), asset.deformation(), this::bitmap);
        SceneObject object = SceneObject.of(name, mesh, materials).withRepresentation(asset.representation());
        JsonValue model = asset.model();
        return model == null ? object : object.withModel(model.asFile());
    }

    private SceneObject configure(AssetEntry asset, SceneObject splats) {
        if (!asset.materials().isEmpty()) {
            warnOfMaterial(asset.source());
        }
        SceneObject object = asset.model() == null
                ? splats.withRepresentation(asset.representation())
                : splats.withModel(asset.model().asFile());
        return asset.splatNetwork() == null
                ? object
                : object.withSplatNetwork(asset.splatNetwork().asFile());
    }

    private void warnOfMaterial(JsonValue place) {
        if (!hasWarnedOfMaterial) {
            hasWarnedOfMaterial = true;
            listener.warning(String.valueOf(
                    place.error("splats keep the colours that they were captured with, so materials are ignored")
                            .getMessage()));
        }
    }

    private Scene read(AssetEntry asset, JsonValue name) {
        return contents.computeIfAbsent(asset.name(), added -> {
            Path file = fileOf(name);
            AssetFormat format = formatOf(name);
            boolean rigid = asset.merged() || grouped.contains(asset.name());
            LoadOptions chosen = animations.optionsFor(asset, () -> format.animations(file), rigid);
            // Levels of detail serve neither of these, so only a lack of heap is a reason to page them.
            LoadOptions options = rigid || asset.representation() == Representation.EXACT
                    ? chosen.withPaging(new Paging(
                            Math.max(chosen.paging().above(), Paging.DEFAULT.above()),
                            chosen.paging().cache()))
                    : chosen;
            return files.computeIfAbsent(
                    new FileChoice(realPath(file), options), key -> format.readScene(file, options, listener));
        });
    }

    private Bitmap bitmap(Path file) {
        Progress.checkCancelled(listener);

        return bitmaps.computeIfAbsent(
                realPath(file),
                key -> InputFiles.extension(file).equals(TiledTextureFile.EXTENSION)
                        ? TiledTextureFile.open(file)
                        : Bitmap.load(file, listener));
    }

    private static Path fileOf(JsonValue name) {
        return name.asFileOrIndex(SogReader.META);
    }

    private static AssetFormat formatOf(JsonValue name) {
        return AssetFormat.of(fileOf(name))
                .orElseThrow(
                        () -> name.error("not a known mesh format; the known ones are " + AssetFormat.extensions()));
    }

    private static Path realPath(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }
}
