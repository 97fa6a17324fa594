package org.niftrace.engine.internal.plan;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.convert.AssetFile;

/**
 * The second of a scene's three forms, between the user's {@link Scene} and the wavefront's {@code TracedScene}. Only the
 * {@link ScenePlanner} makes one, and a {@link ModelProvider} has its models.
 *
 * @param scene what the rasterizer draws: each of its objects is either exact or neural
 * @param sources for each of its instances, the place among all of the given scene's of the one that it is a part of
 * @param forced its objects that the user tagged neural
 */
public record PlannedScene(Scene given, int neuralThreshold, Scene scene, IntList sources, Set<SceneObject> forced) {
    /** Fails if an object is only a model, or may lack some of its triangles. */
    public static void requireWhole(Scene scene, String need) {
        requireTriangles(scene, need);
        if (scene.trimmedTo().isPresent()) {
            throw new BadInputException("the scene was trimmed to its visible sets, but " + need
                    + " needs all of its triangles; use its source");
        }
    }

    /** Fails if an object is only a model. */
    public static void requireTriangles(Scene scene, String need) {
        scene.objects().stream().filter(SceneObject::isOnlyModel).findFirst().ifPresent(object -> {
            throw new BadInputException(object.name() + " is only a model, but " + need + " needs its triangles");
        });
    }

    /** Of each of the given scene's objects that has one, the part that may get models. */
    public Map<SceneObject, SceneObject> neuralParts() {
        List<Instance> wholes = given.allInstances();
        List<Instance> parts = scene.allInstances();
        Map<SceneObject, SceneObject> byWhole = new LinkedHashMap<>();
        for (int number = 0; number < parts.size(); number++) {
            SceneObject part = parts.get(number).object();
            if (part.representation() == Representation.NEURAL) {
                byWhole.put(wholes.get(sources.getInt(number)).object(), part);
            }
        }
        return byWhole;
    }

    /** The model of each neural object: that of the given scene's object which it is a part of. */
    public Map<SceneObject, AssetFile> modelsOfParts(Map<SceneObject, AssetFile> models) {
        Map<SceneObject, AssetFile> byPart = new HashMap<>();
        neuralParts().forEach((whole, part) -> byPart.put(part, Objects.requireNonNull(models.get(whole))));
        return byPart;
    }
}
