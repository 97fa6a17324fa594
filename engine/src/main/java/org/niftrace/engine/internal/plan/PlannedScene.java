package org.niftrace.engine.internal.plan;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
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
import org.niftrace.scenes.internal.convert.Payload;

/**
 * A scene whose objects are each exact, or neural and yet to be split into parts. It is what the rasterizer draws.
 *
 * @param sources for each of its instances, the place among all of the given scene's of the one that it is a part of
 * @param forced its objects that the user tagged neural
 */
public record PlannedScene(Scene scene, IntList sources, Set<SceneObject> forced) {
    public static PlannedScene of(Scene given, int neuralThreshold) {
        ScenePlanner planner = new ScenePlanner(neuralThreshold);
        IntList sources = new IntArrayList();
        Set<SceneObject> forced = new HashSet<>();
        Scene scene = given.withEachReplaced(instance -> {
            List<Instance> parts = planner.partsOf(instance);
            if (given.trimmedTo().isPresent()
                    && instance.object().model() != null
                    && parts.stream()
                            .anyMatch(part -> part.object().model() == null
                                    || part.object().representation() != Representation.NEURAL)) {
                throw new BadInputException(
                        instance.object().name()
                                + " was trimmed, so it cannot take a material that needs all of its triangles; edit the source and convert again");
            }
            if (instance.object().representation() == Representation.NEURAL) {
                parts.forEach(part -> forced.add(part.object()));
            }
            sources.addAll(
                    Collections.nCopies(parts.size(), sources.isEmpty() ? 0 : sources.getInt(sources.size() - 1) + 1));
            return parts;
        });
        return new PlannedScene(scene, sources, forced);
    }

    /** Of each of the given scene's objects that has one, the part that may get models. */
    public Map<SceneObject, SceneObject> neuralParts(Scene given) {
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
    public Map<SceneObject, Payload> modelsOfParts(Scene given, Map<SceneObject, Payload> models) {
        Map<SceneObject, Payload> byPart = new HashMap<>();
        neuralParts(given).forEach((whole, part) -> byPart.put(part, Objects.requireNonNull(models.get(whole))));
        return byPart;
    }
}
