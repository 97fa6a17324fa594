package org.niftrace.scenes.internal.convert;

import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.scenes.internal.scenefile.SceneWriter;

/** The files that a scene needs beside its text. Each is digested once, however often it is used. */
public final class SceneFiles {
    private final Scene scene;
    private final Map<SceneObject, Payload> models;
    private final @Nullable Payload sets;
    private final Map<Splats, Payload> networks = new HashMap<>();
    private final Map<Object, Payload> payloads = new HashMap<>();
    private boolean keepsTags;

    /** Objects that have no entry in {@code models} stay exact. */
    public SceneFiles(Scene scene, Map<SceneObject, Payload> models) {
        this(
                scene,
                models,
                scene.trimmedTo()
                        .map(file -> Payload.sets(stream -> Files.copy(file, stream)))
                        .orElse(null));
    }

    /** For a scene that is trimmed to some visible sets. */
    public SceneFiles(Scene scene, Map<SceneObject, Payload> models, @Nullable Payload sets) {
        this.scene = scene;
        this.sets = sets;
        this.models = models;
    }

    /** Without models, but with its objects' own tags, so that it is planned into the same parts. */
    public static SceneFiles untrained(Scene scene) {
        SceneFiles files = new SceneFiles(scene, Map.of());
        files.keepsTags = true;
        return files;
    }

    /** Names the visibility network of some of its splats. */
    public void addNetwork(Splats splats, Payload network) {
        networks.put(splats, network);
    }

    public Scene scene() {
        return scene;
    }

    /** The scene file, given the name under which each payload is stored. */
    public String text(Function<Payload, String> names) {
        return SceneWriter.text(scene, new SceneWriter.Paths() {
            @Override
            public String of(Mesh mesh) {
                return names.apply(payloads.computeIfAbsent(mesh, key -> Payload.of(mesh)));
            }

            @Override
            public String of(Splats splats) {
                return names.apply(payloads.computeIfAbsent(splats, key -> Payload.of(splats)));
            }

            @Override
            public Optional<String> networkOf(Splats splats) {
                return Optional.ofNullable(networks.get(splats)).map(names);
            }

            @Override
            public String of(Bitmap bitmap) {
                return names.apply(payloads.computeIfAbsent(bitmap, key -> Payload.of(bitmap)));
            }

            @Override
            public String of(Image image) {
                return names.apply(payloads.computeIfAbsent(image, key -> Payload.of(image)));
            }

            @Override
            public Optional<String> modelOf(SceneObject object) {
                return Optional.ofNullable(models.get(object)).map(names);
            }

            @Override
            public Representation tagOf(SceneObject object) {
                return keepsTags ? object.representation() : Representation.EXACT;
            }

            @Override
            public Optional<String> sets() {
                return Optional.ofNullable(sets).map(names);
            }
        });
    }
}
