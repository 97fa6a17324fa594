package org.niftrace.api;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.lsnif.internal.composite.ModelPicture;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.scenes.internal.staging.Framing;

/**
 * A neural intersection function that replaces one object's triangles and BVH, as a {@code .nif} file holds it. One
 * from {@link #train} is a single network. One from a {@link Converter} may have a network for each part, and triangles
 * that stay exact. Immutable.
 */
public final class Model {
    /** The extension of model files, without its dot. */
    public static final String EXTENSION = "nif";

    private final CompositeModel trained;

    Model(CompositeModel trained) {
        this.trained = trained;
    }

    /** Trains with {@link Backend#AUTO}, on all cores. */
    public static Model train(SceneObject object, TrainingSettings settings) {
        return train(object, settings, Backend.AUTO, Workers.availableThreads(), ProgressListener.NONE);
    }

    /**
     * Trains a model of an object, without its emissive and thin-walled glass triangles, which a renderer keeps exact.
     * A model that one back end trained works on every other.
     *
     * @throws BadInputException if the object has no other triangles
     */
    public static Model train(
            SceneObject object, TrainingSettings settings, Backend backend, int threads, ProgressListener listener) {
        if (object.isOnlyModel()) {
            throw new BadInputException(object.name() + " is already a model; training needs a mesh");
        }
        SceneObject part = ScenePlanner.neuralPart(object)
                .orElseThrow(() -> new BadInputException(
                        object.name() + " has nothing to train: all of it is emissive or thin glass, and stays exact"));
        int leftOut = object.mesh().triangleCount() - part.mesh().triangleCount();
        if (leftOut > 0) {
            listener.warning(object.name() + ": " + leftOut
                    + " triangles are emissive or thin glass; the model leaves them out");
        }
        try (Hardware hardware = Hardware.open(backend.inEngine(), threads, listener)) {
            return new Model(CompositeModel.whole(hardware.train(part, settings, listener), PartReason.CHOSEN, null));
        }
    }

    /**
     * Reads a model file.
     *
     * @throws BadInputException if it is missing, cut off, corrupt or from a newer version
     */
    public static Model load(Path file) {
        return new Model(ModelFile.read(file));
    }

    /** Writes a model file. A failure leaves an earlier file of that name as it was. */
    public void save(Path file) {
        ModelFile.write(trained, file);
    }

    /** How many triangles or splats it represents. */
    public int triangles() {
        return models().mapToInt(NeuralModel::triangles).sum();
    }

    /** The box that it covers, in the object's space. */
    public Bounds bounds() {
        return trained.bounds();
    }

    /** The size of its file. */
    public long fileBytes() {
        return ModelFile.size(trained);
    }

    /** The error measured after training. For several parts it is their mean, weighted by triangle count. */
    public ModelAccuracy accuracy() {
        return new ModelAccuracy(
                mean(ModelAccuracy::wrongShare),
                mean(ModelAccuracy::distanceError),
                mean(ModelAccuracy::normalDegrees),
                mean(ModelAccuracy::occlusionError));
    }

    /** Whether it has detail finer than its grid, such as hair, and so blocks a fraction of the rays through it. */
    public boolean isPorous() {
        return models().anyMatch(NeuralModel::porous);
    }

    /** Whether it was also trained on rays from inside, which solid glass needs. */
    public boolean canBeGlass() {
        return trained.isSided();
    }

    /**
     * Draws what it has learned in four panels of {@code side} pixels, from 1 to 1024: its voxels and its normals in
     * the object's space above, and its albedo and its depth below, with the nearest hits white.
     */
    public Image picture(int side) {
        Checks.inRange("the side", side, 1, 1024);
        return ModelPicture.draw(trained, Framing.of(bounds()), side);
    }

    /** Describes the network in a line, for people to read. */
    @Override
    public String toString() {
        Optional<NeuralModel> only = trained.onlyRayModel();
        if (only.isEmpty()) {
            long surfaces =
                    models().filter(model -> model.geometry().isSurface()).count();
            return "planned; surface models: " + surfaces + ", ray models: "
                    + (trained.parts().size() - surfaces) + ", exact triangles: "
                    + trained.exactCounts().values().stream()
                            .mapToInt(count -> count)
                            .sum();
        }
        Architecture shape = only.get().geometry().architecture();
        return (shape.runWise() ? "run-wise, " : "whole-ray, ") + shape.voxels() + " voxels a side, " + shape.points()
                + " points, "
                + shape.levels() + " levels from " + (1 << shape.hashBits()) + " x " + shape.features()
                + " features, "
                + shape.hiddenLayers() + " hidden layers of " + shape.width();
    }

    CompositeModel trained() {
        return trained;
    }

    private Stream<NeuralModel> models() {
        return trained.parts().stream().map(NeuralPart::model);
    }

    private float mean(ToDoubleFunction<ModelAccuracy> figure) {
        return (float) (models().mapToDouble(model -> figure.applyAsDouble(model.accuracy()) * model.triangles())
                        .sum()
                / Math.max(triangles(), 1));
    }
}
