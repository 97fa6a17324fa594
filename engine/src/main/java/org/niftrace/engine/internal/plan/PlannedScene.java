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
import org.niftrace.scenes.internal.scenefile.ConvertedFile;

/**
 * The second of a scene's three forms, between the user's {@link Scene} and the wavefront's {@code TracedScene}. Only
 * the {@link ScenePlanner} makes one, and a {@link ModelProvider} supplies its models.
 *
 * @param scene what the rasterizer draws: each of its objects is either exact or neural
 * @param sources for each instance of {@code scene}, the index of the instance of {@code given} that it came from
 * @param forced the objects of {@code scene} that the user tagged neural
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

    /** With only the instances of some objects, for those who get their models. */
    PlannedScene only(Set<SceneObject> objects) {
        Scene part = scene.toBuilder()
                .tiling(null)
                .instances(scene.allInstances().stream()
                        .filter(instance -> objects.contains(instance.object()))
                        .toList())
                .build();
        return new PlannedScene(given, neuralThreshold, part, IntList.of(), forced);
    }

    /** Maps each object of the given scene to its neural part, if it has one. */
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

    /** Takes models keyed by the given scene's objects, and keys them by those objects' neural parts. */
    public Map<SceneObject, ConvertedFile> modelsOfParts(Map<SceneObject, ConvertedFile> models) {
        Map<SceneObject, ConvertedFile> byPart = new HashMap<>();
        neuralParts().forEach((whole, part) -> byPart.put(part, Objects.requireNonNull(models.get(whole))));
        return byPart;
    }
}
