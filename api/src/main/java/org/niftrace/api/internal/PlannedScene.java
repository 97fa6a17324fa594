package org.niftrace.api.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.scenes.internal.convert.Payload;
import org.niftrace.scenes.internal.plan.ScenePlanner;

/**
 * A scene whose objects are each wholly neural or wholly exact.
 *
 * @param sources for each of its instances, the place among all of the given scene's of the one that it is a part of
 */
public record PlannedScene(Scene scene, IntList sources) {
    public static PlannedScene of(Scene given, int neuralThreshold) {
        ScenePlanner planner = new ScenePlanner(neuralThreshold);
        IntList sources = new IntArrayList();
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
            sources.addAll(
                    Collections.nCopies(parts.size(), sources.isEmpty() ? 0 : sources.getInt(sources.size() - 1) + 1));
            return parts;
        });
        return new PlannedScene(scene, sources);
    }

    /** The model of each neural object: that of the given scene's object which it is a part of. */
    Map<SceneObject, Payload> modelsOfParts(Scene given, Map<SceneObject, Payload> models) {
        List<Instance> wholes = given.allInstances();
        List<Instance> parts = scene.allInstances();
        Map<SceneObject, Payload> byPart = new HashMap<>();
        for (int number = 0; number < parts.size(); number++) {
            SceneObject part = parts.get(number).object();
            if (part.representation() == Representation.NEURAL) {
                SceneObject whole = wholes.get(sources.getInt(number)).object();
                byPart.put(part, Objects.requireNonNull(models.get(whole)));
            }
        }
        return byPart;
    }
}
