package org.niftrace.engine.internal.plan;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.fitting.Candidate;
import org.niftrace.engine.internal.fitting.ErrorLimits;
import org.niftrace.engine.internal.fitting.ModelCheck;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.cache.ModelCache;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.LightErrors;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.voxel.GridSpace;

/** Reads the model files that a scene's objects name, and checks those that carry no result of a check. */
final class NamedModels {
    /** A named model's box may differ from its mesh's by this share of the diagonal, as after another export. */
    private static final double BOX_TOLERANCE = 0.01;

    /** What a check holds at its peak, while it builds the BVH. */
    private static final long CHECK_BYTES_PER_TRIANGLE = 200;

    private static final FramedFormat CHECK_FORMAT =
            new FramedFormat("NCK", 1, "this is not a check", "the check is newer", "the check is damaged");

    private final Scene scene;
    private final ModelCache cache;
    private final Workers workers;
    private final ProgressListener listener;
    private final Map<Path, CompositeModel> files = new HashMap<>();
    private final Map<SceneObject, CompositeModel> fitting = new HashMap<>();
    private final Map<Path, CompositeModel> checked = new HashMap<>();

    NamedModels(Scene scene, ModelCache cache, Workers workers, ProgressListener listener) {
        this.scene = scene;
        this.cache = cache;
        this.workers = workers;
        this.listener = listener;
    }

    /** One ray model for a whole object, with the result of its check. */
    static CompositeModel check(SceneObject object, NeuralModel model, Workers workers) {
        return judged(model, errorsOf(object, model, workers));
    }

    private static LightErrors errorsOf(SceneObject object, NeuralModel model, Workers workers) {
        return ModelCheck.run(Candidate.whole(object, workers), model.geometry(), model.porous(), new int[0], workers)
                .errors();
    }

    static BadInputException misfit(SceneObject object) {
        return new BadInputException(
                Objects.requireNonNull(object.model()),
                "this model was trained on another mesh than " + object.name() + "; train it again");
    }

    /** Throws a {@link BadInputException} if the file cannot be read, or does not fit the object or its instances. */
    CompositeModel read(SceneObject object) {
        return fitting.computeIfAbsent(object, key -> {
            CompositeModel model = files.computeIfAbsent(Objects.requireNonNull(object.model()), ModelFile::read);
            requireFit(object, model);
            requireSides(object, model);
            return model;
        });
    }

    /** As {@link #read}. The check needs all of the triangles, and its result is kept in the cache. */
    CompositeModel checked(SceneObject object) {
        CompositeModel model = read(object);
        if (model.parts().stream().allMatch(part -> part.errors() != null)
                || !object.hasTriangles()
                || scene.trimmedTo().isPresent()) {
            return model;
        }
        return checked.computeIfAbsent(Objects.requireNonNull(object.model()), file -> {
            NeuralModel only = model.parts().get(0).model();
            String name =
                    Digests.of(file) + "-" + object.mesh().triangleCount() + "-" + MeshPartitioner.REVISION + ".check";
            if (!cache.has(name) && !hasRoomToCheck(object)) {
                listener.warning(
                        "the model of " + Quotes.quote(object.name())
                                + " may leak light, and the heap is too small to check it; convert its source again, or render once with a larger heap");
                return model;
            }
            return judged(
                    only,
                    cache.obtain(
                            name,
                            object.name(),
                            NamedModels::readErrors,
                            () -> errorsOf(object, only, workers),
                            NamedModels::writeErrors));
        });
    }

    private static CompositeModel judged(NeuralModel model, LightErrors errors) {
        return CompositeModel.whole(
                model, ErrorLimits.areKept(errors, model) ? PartReason.CHOSEN : PartReason.FORCED, errors);
    }

    private static boolean hasRoomToCheck(SceneObject object) {
        return CHECK_BYTES_PER_TRIANGLE * object.mesh().triangleCount()
                < Runtime.getRuntime().maxMemory();
    }

    private static LightErrors readErrors(Path file) {
        return CHECK_FORMAT.read(
                file, input -> new LightErrors(input.readFloat(), input.readFloat(), input.readFloat()));
    }

    private static void writeErrors(LightErrors errors, Path file) {
        OutputFiles.write(
                file,
                stream -> CHECK_FORMAT.write(stream, output -> {
                    output.writeFloat(errors.relative());
                    output.writeFloat(errors.leak());
                    output.writeFloat(errors.leakInside());
                }));
    }

    private void requireSides(SceneObject object, CompositeModel model) {
        // The planner has sided the ray models of a plan where their own triangles are glass.
        boolean ownGlassIsSided = model.onlyRayModel().isEmpty();
        if (!model.isSided()
                && scene.allInstances().stream()
                        .filter(instance -> instance.object().equals(object))
                        .filter(instance -> instance.material() != null || !ownGlassIsSided)
                        .anyMatch(instance -> ShadedMesh.of(instance).hasSolidGlass())) {
            throw new BadInputException(
                    Objects.requireNonNull(object.model()),
                    "this model was not learned from inside, so " + object.name()
                            + " cannot be glass; train it with --glass");
        }
    }

    private static void requireFit(SceneObject object, CompositeModel model) {
        Bounds own = object.mesh().bounds();
        // The first version of the format keeps only the box of its voxels.
        double mismatch = Math.min(
                mismatch(model.bounds(), own),
                model.onlyRayModel()
                        .map(only -> only.geometry().voxels().space())
                        .map(space -> mismatch(
                                space.bounds(),
                                GridSpace.around(own, space.resolution()).bounds()))
                        .orElse(Double.POSITIVE_INFINITY));
        if (mismatch > BOX_TOLERANCE || model.materials() != object.mesh().materialCount()) {
            throw misfit(object);
        }
    }

    /** As a share of the expected diagonal. */
    private static double mismatch(Bounds trained, Bounds expected) {
        double most = 0;
        for (int axis = 0; axis < 3; axis++) {
            most = Math.max(most, Math.abs(trained.min(axis) - expected.min(axis)));
            most = Math.max(most, Math.abs(trained.max(axis) - expected.max(axis)));
        }
        return most / Math.max(expected.diagonal(), Double.MIN_NORMAL);
    }
}
