package org.niftrace.scenes.internal.scenefile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;

/** The files that a scene needs beside its text. Each is digested once, however often it is used. */
public final class SideFiles {
    private final Scene scene;
    final Map<SceneObject, AssetFile> models;
    final @Nullable AssetFile sets;
    final Map<Splats, AssetFile> networks = new HashMap<>();
    private final Map<Object, AssetFile> assetFiles = new HashMap<>();

    /**
     * Objects that have no entry in {@code models} keep their {@link Representation}.
     *
     * @param sets the visible sets that the scene is trimmed to, if any
     */
    public SideFiles(Scene scene, Map<SceneObject, AssetFile> models, @Nullable AssetFile sets) {
        this.scene = scene;
        this.sets = sets;
        this.models = models;
    }

    /** Objects that have no entry in {@code models} are tagged exact, so that a render trains nothing. */
    public static SideFiles trained(Scene scene, Map<SceneObject, AssetFile> models) {
        Scene tagged = scene.withEachReplaced(instance -> List.of(
                models.containsKey(instance.object())
                        ? instance
                        : instance.withObject(instance.object().withRepresentation(Representation.EXACT))));
        return new SideFiles(tagged, models, setsOf(scene));
    }

    /** Without models. The copy is planned into the same parts as the scene. */
    public static SideFiles untrained(Scene scene) {
        return new SideFiles(scene, Map.of(), setsOf(scene));
    }

    private static @Nullable AssetFile setsOf(Scene scene) {
        return scene.trimmedTo()
                .map(file -> AssetFile.sets(stream -> InputFiles.copy(file, stream)))
                .orElse(null);
    }

    /** Sets the visibility network of one set of splats. */
    public void addNetwork(Splats splats, AssetFile network) {
        networks.put(splats, network);
    }

    public Scene scene() {
        return scene;
    }

    /** The scene file, given the name under which each asset file is stored. */
    public String text(Function<AssetFile, String> names) {
        return new SceneWriter(this, names).text();
    }

    /** The file of a mesh, splats, a bitmap or an image, which {@code digesting} makes at the first call. */
    <T> AssetFile fileOf(T content, Function<T, AssetFile> digesting) {
        return assetFiles.computeIfAbsent(content, key -> digesting.apply(content));
    }
}
