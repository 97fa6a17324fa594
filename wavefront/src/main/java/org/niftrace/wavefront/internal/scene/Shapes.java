package org.niftrace.wavefront.internal.scene;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.scene.MeanFactors;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** What a scene's instances are, wherever they stand. Nothing changes it. */
final class Shapes {
    /** See {@link Placement}. */
    record Shape(Skin skin, boolean neural, int number, Vector3f[] meanFactors) {}

    final List<Shape> ofInstance = new ArrayList<>();
    final List<Mesh> exactMeshes = new ArrayList<>();
    final List<NeuralModel> models = new ArrayList<>();

    Shapes(List<Instance> instances, Map<SceneObject, NeuralModel> modelOfObject, ProgressListener listener) {
        IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
        Map<Skin, Shape> shared = new HashMap<>();
        List<Skin> skins = Skin.ofAll(instances);
        for (int instance = 0; instance < skins.size(); instance++) {
            NeuralModel model = modelOfObject.get(instances.get(instance).object());
            ofInstance.add(shared.computeIfAbsent(skins.get(instance), skin -> shapeOf(skin, model, numbers)));
            Progress.checkCancelled(listener);
        }
    }

    private Shape shapeOf(Skin skin, @Nullable NeuralModel model, IdentityHashMap<Object, Integer> numbers) {
        if (model == null) {
            int number = numbers.computeIfAbsent(skin.mesh, key -> append(exactMeshes, skin.mesh));
            return new Shape(skin, false, number, new Vector3f[0]);
        }
        int number = numbers.computeIfAbsent(model, key -> append(models, model));
        return new Shape(skin, true, number, MeanFactors.of(skin));
    }

    private static <T> int append(List<T> list, T element) {
        list.add(element);
        return list.size() - 1;
    }
}
