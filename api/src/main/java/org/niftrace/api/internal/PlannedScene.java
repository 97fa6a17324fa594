package org.niftrace.api.internal;
import it.unimi.dsi.fastutil.ints.IntList;
import org.niftrace.scenes.internal.plan.ScenePlanner;
import org.niftrace.core.scene.Scene;
import java.util.List;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.niftrace.core.scene.Instance;
import java.util.Collections;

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
            sources.addAll(Collections.nCopies(parts.size(), sources.isEmpty() ? 0 : sources.getInt(sources.size() - 1) + 1));
            return parts;
        });
        return new PlannedScene(scene, sources);
    }
}
