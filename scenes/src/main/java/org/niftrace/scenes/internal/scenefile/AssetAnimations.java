package org.niftrace.scenes.internal.scenefile;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Names;
import org.niftrace.formats.internal.text.Quotes;

/** Decides which animation each of a scene file's assets plays, and hands out the rigs of a converted scene. */
final class AssetAnimations {
    private final Path sceneFile;
    private final LoadOptions options;
    private final Optional<JsonValue> rigFile;
    private final Map<String, MaterialEntry> materials;
    private final ProgressListener listener;
    private @Nullable RigFile rigs;
    private boolean playsNamed;

    AssetAnimations(
            Path sceneFile,
            LoadOptions options,
            Optional<JsonValue> rigFile,
            Map<String, MaterialEntry> materials,
            ProgressListener listener) {
        this.sceneFile = sceneFile;
        this.options = options;
        this.rigFile = rigFile;
        this.materials = materials;
        this.listener = listener;
    }

    /**
     * An animation that the caller names plays in each asset that has one of that name or index, whatever its own key says.
     *
     * @param animations lists those of its file
     * @param rigid whether the asset goes into a merged object, which cannot be animated
     */
    LoadOptions optionsFor(AssetEntry asset, Supplier<List<String>> animations, boolean rigid) {
        String named = options.animation()
                .filter(name -> name.equals(LoadOptions.NO_ANIMATION) || has(animations.get(), name))
                .orElse(null);
        playsNamed |= named != null;
        LoadOptions own = options.withVariant(asset.variant()).withAnimation(named != null ? named : asset.animation());
        if (rigid
                && own.animation().isEmpty()
                && own.playsFirstAnimation()
                && !animations.get().isEmpty()) {
            listener.warning(String.valueOf(asset.source()
                    .error("it is merged into one object, so its animation does not play")
                    .getMessage()));
        }
        return rigid ? own.withFirstAnimation(false) : own;
    }

    /** To be called once all assets are loaded. */
    void requireUsed() {
        if (options.animation().isPresent() && rigFile.isPresent()) {
            throw new BadInputException(
                    sceneFile,
                    "a converted scene plays the animation that it was converted with; convert its source again to choose another");
        }
        if (options.animation()
                        .filter(name -> !name.equals(LoadOptions.NO_ANIMATION))
                        .isPresent()
                && !playsNamed) {
            throw new BadInputException(
                    sceneFile,
                    "none of the scene's assets has an animation "
                            + Quotes.quote(options.animation().get()));
        }
    }

    InstanceRig rig(JsonValue number, Function<Path, Bitmap> bitmaps) {
        InstanceRig rig = elementOf(read(number, bitmaps).rigs(), number);
        if (options.fps().isPresent() && options.fps().getAsDouble() != rig.fps()) {
            throw new BadInputException(
                    sceneFile,
                    "the scene was converted at " + rig.fps()
                            + " frames per second; convert its source again to change that");
        }
        return rig;
    }

    Mesh withDeformation(Mesh mesh, JsonValue number, Function<Path, Bitmap> bitmaps) {
        return number.checked(() -> MeshInternals.get()
                .withDeformation(mesh, elementOf(read(number, bitmaps).deformations(), number)));
    }

    private RigFile read(JsonValue user, Function<Path, Bitmap> bitmaps) {
        if (rigs == null) {
            JsonValue name = rigFile.orElseThrow(() -> user.error("the scene has no \"rigs\""));
            Map<String, Material> loaded = new HashMap<>();
            rigs = RigFile.read(
                    name.asFile(),
                    material -> loaded.computeIfAbsent(
                            material,
                            key -> Optional.ofNullable(materials.get(key))
                                    .orElseThrow(() -> name.error(
                                            "it uses the material " + Quotes.quote(key) + ", which the scene lacks"))
                                    .load(bitmaps)));
        }
        return rigs;
    }

    private static boolean has(List<String> animations, String nameOrIndex) {
        return animations.contains(Names.composed(nameOrIndex))
                || (nameOrIndex.matches("\\d{1,9}") && Integer.parseInt(nameOrIndex) < animations.size());
    }

    private static <T> T elementOf(List<T> list, JsonValue number) {
        double index = number.asDouble();
        if (index < 0 || index >= list.size() || index != (int) index) {
            throw number.error("the file of rigs has no such entry");
        }
        return list.get((int) index);
    }
}
