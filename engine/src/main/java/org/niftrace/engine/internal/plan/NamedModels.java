package org.niftrace.engine.internal.plan;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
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

/** Reads the model files that a scene's objects name, and runs the {@link ModelCheck} on those that lack its result. */
final class NamedModels {
    /** A named model's box may differ from its mesh's by this fraction of the diagonal, as after another export. */
    private static final double BOX_TOLERANCE = 0.01;

    /** A check's peak memory, reached while it builds the BVH. */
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
        return withVerdict(model, ModelCheck.errorsOf(Candidate.whole(object, workers), model, workers));
    }

    static BadInputException wrongMesh(SceneObject object) {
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

    /** As {@link #read}, plus the model check if the file lacks one and the mesh is complete. The result is cached. */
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
                    Digests.of(file) + "-" + object.mesh().triangleCount() + "-" + MeshPlanner.REVISION + ".check";
            if (!cache.has(name) && !hasRoomToCheck(object)) {
                listener.warning(
                        "the model of " + Quotes.quote(object.name())
                                + " may leak light, and the heap is too small to check it; convert its source again, or render once with a larger heap");
                return model;
            }
            Supplier<LightErrors> check = () -> ModelCheck.errorsOf(Candidate.whole(object, workers), only, workers);
            return withVerdict(
                    only, cache.obtain(name, object.name(), NamedModels::readErrors, check, NamedModels::writeErrors));
        });
    }

    private static CompositeModel withVerdict(NeuralModel model, LightErrors errors) {
        return CompositeModel.whole(
                model, ErrorLimits.areMet(errors, model) ? PartReason.CHOSEN : PartReason.FORCED, errors);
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
        // In a planned model, ray models of the object's own glass are already two-sided; only overrides can fail.
        boolean ownGlassIsSided = model.onlyRayModel().isEmpty();
        if (!model.isSided()
                && scene.allInstances().stream()
                        .filter(instance -> instance.object().equals(object))
                        .filter(instance -> instance.material() != null || !ownGlassIsSided)
                        .anyMatch(instance -> ShadedMesh.of(instance).hasSolidGlass())) {
            throw new BadInputException(
                    Objects.requireNonNull(object.model()),
                    "this model was not trained from inside, so " + object.name()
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
            throw wrongMesh(object);
        }
    }

    /** The largest offset of any side of the box, as a fraction of the expected diagonal. */
    private static double mismatch(Bounds trained, Bounds expected) {
        double largest = 0;
        for (int axis = 0; axis < 3; axis++) {
            largest = Math.max(largest, Math.abs(trained.min(axis) - expected.min(axis)));
            largest = Math.max(largest, Math.abs(trained.max(axis) - expected.max(axis)));
        }
        return largest / Math.max(expected.diagonal(), Double.MIN_NORMAL);
    }
}
