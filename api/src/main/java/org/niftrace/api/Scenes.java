package org.niftrace.api;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.ReadScope;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.SceneLoader;
import org.niftrace.scenes.internal.asset.AssetFormat;
import org.niftrace.scenes.internal.demo.Canyon;
import org.niftrace.scenes.internal.demo.City;
import org.niftrace.scenes.internal.demo.DemoScene;
import org.niftrace.scenes.internal.demo.Forest;
import org.niftrace.scenes.internal.demo.MaterialSamples;
import org.niftrace.scenes.internal.demo.Museum;
import org.niftrace.scenes.internal.demo.Room;
import org.niftrace.scenes.internal.demo.Tentacle;
import org.niftrace.scenes.internal.mesh.MeshMerger;
import org.niftrace.scenes.internal.paging.MeshPager;
import org.niftrace.scenes.internal.scenefile.SavedScene;
import org.niftrace.scenes.internal.staging.PaintedSky;
import org.niftrace.scenes.internal.staging.SceneLighting;
import org.niftrace.scenes.internal.staging.Turntable;

/** Loads scenes and objects from files. A file that cannot be used gives a {@link BadInputException}. */
public final class Scenes {
    private Scenes() {}

    /** Loads without a listener, so that warnings are lost. */
    public static Scene load(Path file) {
        return load(file, ProgressListener.NONE);
    }

    /**
     * Loads a scene file, a model or an imported file such as glTF. A model or an imported file gets a studio
     * environment if it has no light, or only small emissive details with a radiance of at most 1. If it has stronger
     * lights, it gets {@link Scene#autoExposure}.
     */
    public static Scene load(Path file, ProgressListener listener) {
        return load(file, LoadOptions.DEFAULT, listener);
    }

    /**
     * As {@link #load(Path, ProgressListener)}, in one of a glTF file's material {@link #variants}, or with one of its {@link #animations}.
     *
     * @throws BadInputException if the file has no such variant or animation
     */
    public static Scene load(Path file, LoadOptions options, ProgressListener listener) {
        Scene scene = SceneLoader.load(file, options, listener);
        Environment chosen = options.environment().orElse(null);
        if (chosen != null) {
            return scene.toBuilder()
                    .environment(chosen)
                    .autoExposure(
                            SceneLoader.isSceneFile(file) ? scene.autoExposure() : SceneLighting.mayOverexpose(scene))
                    .build();
        }
        if (!SceneLoader.isSceneFile(file)) {
            return SceneLighting.suffices(scene)
                    ? scene.toBuilder()
                            .autoExposure(SceneLighting.mayOverexpose(scene))
                            .build()
                    : scene.toBuilder().environment(PaintedSky.studio()).build();
        }
        if (!SceneLighting.exists(scene)) {
            listener.warning(file + ": the scene has no light, so its picture is black; give it an \"environment\"");
        }
        return scene;
    }

    /**
     * Loads a file that cannot be trusted, such as an upload. It, and every file that it names, must lie in the folder,
     * with links followed. {@link ReadScope#confinedTo} does the same for any other call.
     *
     * @throws BadInputException if one lies outside
     */
    @SuppressWarnings("try") // A scope works by being open.
    public static Scene loadConfined(Path file, Path folder, ProgressListener listener) {
        try (ReadScope scope = ReadScope.confinedTo(folder)) {
            return load(file, listener);
        }
    }

    /** Loads without a listener, so that warnings are lost. */
    public static SceneObject loadObject(Path file) {
        return loadObject(file, ProgressListener.NONE);
    }

    /** Loads a mesh with its materials, in its file's coordinates. Several instances are merged into one object. */
    public static SceneObject loadObject(Path file, ProgressListener listener) {
        return loadObject(file, LoadOptions.DEFAULT, listener);
    }

    /** As {@link #loadObject(Path, ProgressListener)}, in one of a glTF file's material {@link #variants}. It cannot be animated. */
    public static SceneObject loadObject(Path file, LoadOptions options, ProgressListener listener) {
        return SceneLoader.loadObject(file, options, listener);
    }

    /** A scene of one mesh in one material, lit by {@link Environments#studio}. */
    public static Scene of(Mesh mesh, Material material) {
        return Scene.builder()
                .add(Instance.of(SceneObject.of("mesh", mesh, Collections.nCopies(mesh.materialCount(), material))))
                .environment(Environments.studio())
                .build();
    }

    /**
     * Writes a scene file that {@link #load} reads as the same scene. Its meshes and textures go into a folder beside it: {@code shot-files} for
     * {@code shot.json}. Unlike a {@link Converter}, it trains nothing.
     *
     * @throws BadInputException if the name does not end in {@code .json}, or the place cannot be written to
     */
    public static void save(Scene scene, Path file, ProgressListener listener) {
        requireSavable(file);
        SavedScene.write(scene, Map.of(), file, listener);
    }

    /** Checks the name for {@link #save}, so that a mistake shows before a long load. */
    public static void requireSavable(Path file) {
        if (FileKind.of(file) != FileKind.SCENE) {
            throw new BadInputException(file, "the name of a scene file must end in .json");
        }
    }

    /** The names of a glTF file's material variants, in its order. Files of other formats have none. */
    public static List<String> variants(Path file) {
        return AssetFormat.of(file).map(format -> format.variants(file)).orElse(List.of());
    }

    /** The names of a glTF file's animations, in its order; an empty one for each that has none. Files of other formats play none. */
    public static List<String> animations(Path file) {
        return AssetFormat.of(file).map(format -> format.animations(file)).orElse(List.of());
    }

    /**
     * Merges instances into one object, which is planned as a whole, so that small objects can share a model. Materials
     * and vertex attributes are kept; the members' representations and models are not.
     *
     * @throws IllegalArgumentException if there are no instances, or too many triangles or materials for one mesh
     */
    public static SceneObject group(String name, List<Instance> instances) {
        return MeshMerger.merge(name, instances);
    }

    /**
     * The scene with a camera that orbits it once, in the frames 0 to {@code frames - 1}. The scene's own camera orbits
     * its target. If it has none, a new one keeps the whole scene in view at this aspect ratio (width over height).
     */
    public static Scene turntable(Scene scene, int frames, double aspect) {
        return turntable(scene, frames, aspect, ProgressListener.NONE);
    }

    /** As {@link #turntable(Scene, int, double)}. The listener gets a note if a new camera leaves out far floaters. */
    public static Scene turntable(Scene scene, int frames, double aspect, ProgressListener listener) {
        return scene.toBuilder()
                .camera(Turntable.of(scene, frames, aspect, listener))
                .build();
    }

    /** A scene of three objects and millions of triangles that needs no file. It takes about a second to make. */
    public static Scene demo() {
        return DemoScene.build();
    }

    /** An endless city, with a camera that walks down a street in the frames 0 to 199. */
    public static Scene demoCity() {
        return City.build();
    }

    /** An endless forest, with a camera that walks along a trail in the frames 0 to 199. */
    public static Scene demoForest() {
        return Forest.build();
    }

    /** Furnished rooms, with a camera that walks through them in the frames 0 to 199. */
    public static Scene demoMuseum() {
        return Museum.build();
    }

    /** A furnished room that comes as one mesh, which the planner has to split. */
    public static Scene demoRoom() {
        return Room.build();
    }

    /** A skinned tentacle of a million triangles, which bends to and fro by 40 degrees in the frames 0 to 48. */
    public static Scene demoTentacle() {
        return Tentacle.build();
    }

    /** Balls of clearcoat, sheen, brushed and iridescent metal and several kinds of glass, under a physical sky. */
    public static Scene demoMaterials() {
        return MaterialSamples.build();
    }

    /**
     * A canyon in one {@linkplain Mesh#isPaged() paged} mesh of about the given number of triangles, which is made at the first call.
     *
     * @param cache the folder that keeps it; null for the default cache
     */
    public static Scene demoGiant(long triangles, @Nullable Path cache, ProgressListener listener) {
        return Canyon.build(triangles, new MeshPager(new Paging(0, cache), listener));
    }
}
