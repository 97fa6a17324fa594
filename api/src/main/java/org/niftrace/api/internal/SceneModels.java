package org.niftrace.api.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.cache.ModelCache;
import org.niftrace.lsnif.internal.model.ModelFile;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.voxel.GridSpace;

/** Finds a model for each neural object of a planned scene. */
public final class SceneModels {
    /** A named model's box may differ from its mesh's by this share of the diagonal, as after another export. */
    private static final double BOX_TOLERANCE = 0.01;

    private SceneModels() {}

    public static Map<SceneObject, NeuralModel> obtain(Scene scene, TrainingSettings training, ModelCache cache) {
        List<SceneObject> neural = scene.objects().stream()
                .filter(object -> object.representation() == Representation.NEURAL)
                .toList();
        Map<SceneObject, NeuralModel> models = new HashMap<>();
        Map<Path, NeuralModel> files = new HashMap<>();
        // Named files come first, so that a bad one fails before any training.
        for (SceneObject object : neural) {
            Path file = object.model();
            if (file != null) {
                models.put(object, requireFit(object, file, files.computeIfAbsent(file, ModelFile::read)));
            }
        }
        scene.allInstances().forEach(instance -> requireSides(instance, models.get(instance.object())));
        neural.forEach(object -> models.computeIfAbsent(object, missing -> cache.modelOf(missing, training)));
        return models;
    }

    private static void requireSides(Instance instance, @Nullable NeuralModel named) {
        if (named != null
                && !named.geometry().architecture().sided()
                && Skin.of(instance).hasSolidGlass()) {
            throw new BadInputException(
                    Objects.requireNonNull(instance.object().model()),
                    "this model was not learned from inside, so "
                            + instance.object().name() + " cannot be glass; train it with --glass");
        }
    }

    private static NeuralModel requireFit(SceneObject object, Path file, NeuralModel model) {
        GridSpace space = model.geometry().voxels().space();
        Bounds trained = space.bounds();
        Bounds expected =
                GridSpace.around(object.mesh().bounds(), space.resolution()).bounds();
        double mismatch = 0;
        for (int axis = 0; axis < 3; axis++) {
            mismatch = Math.max(mismatch, Math.abs(trained.min(axis) - expected.min(axis)));
            mismatch = Math.max(mismatch, Math.abs(trained.max(axis) - expected.max(axis)));
        }
        if (mismatch > BOX_TOLERANCE * expected.diagonal()
                || model.geometry().architecture().materials() != object.mesh().materialCount()) {
            throw new BadInputException(
                    file, "this model was trained on another mesh than " + object.name() + "; train it again");
        }
        return model;
    }
}
