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
    final Map<SceneObject, ConvertedFile> models;
    final @Nullable ConvertedFile sets;
    final Map<Splats, ConvertedFile> networks = new HashMap<>();
    private final Map<Object, ConvertedFile> convertedFiles = new HashMap<>();

    /**
     * Objects that have no entry in {@code models} keep their {@link Representation}.
     *
     * @param sets the visible sets that the scene is trimmed to, if any
     */
    public SideFiles(Scene scene, Map<SceneObject, ConvertedFile> models, @Nullable ConvertedFile sets) {
        this.scene = scene;
        this.sets = sets;
        this.models = models;
    }

    /** Objects that have no entry in {@code models} are tagged exact, so that a render trains nothing. */
    public static SideFiles trained(Scene scene, Map<SceneObject, ConvertedFile> models) {
        Scene tagged = scene.withEachReplaced(instance -> List.of(
                models.containsKey(instance.object())
                        ? instance
                        : instance.withObject(instance.object().withRepresentation(Representation.EXACT))));
        return new SideFiles(tagged, models, setsOf(scene));
    }

    /** Without models. The copy is planned into the same parts as the scene. */
    public static SideFiles untrained(Scene scene) {
        return with(scene, Map.of());
    }

    /** With these models, and the other objects as they are. */
    static SideFiles with(Scene scene, Map<SceneObject, ConvertedFile> models) {
        return new SideFiles(scene, models, setsOf(scene));
    }

    private static @Nullable ConvertedFile setsOf(Scene scene) {
        return scene.trimmedTo()
                .map(file -> ConvertedFile.sets(stream -> InputFiles.copy(file, stream)))
                .orElse(null);
    }

    /** Sets the visibility network of one set of splats. */
    public void addNetwork(Splats splats, ConvertedFile network) {
        networks.put(splats, network);
    }

    public Scene scene() {
        return scene;
    }

    /** The scene file, given the name under which each converted file is stored. */
    public String text(Function<ConvertedFile, String> names) {
        return new SceneWriter(this, names, true).text();
    }

    /** The text that identifies the scene. It lacks the materials' labels, as that of the first release did. */
    public String identifyingText() {
        return new SceneWriter(this, ConvertedFile::name, false).text();
    }

    /** The file of a mesh, splats, a bitmap or an image, which {@code digesting} makes at the first call. */
    <T> ConvertedFile fileOf(T content, Function<T, ConvertedFile> digesting) {
        return convertedFiles.computeIfAbsent(content, key -> digesting.apply(content));
    }
}
