package org.niftrace.engine.internal.visibility;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.options.RendererConfig.Culling;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.visibility.internal.baked.BakedSelections;
import org.niftrace.visibility.internal.baked.BakedSets;
import org.niftrace.visibility.internal.baked.GeometryDigest;
import org.niftrace.visibility.internal.baked.SetsFile;
import org.niftrace.visibility.internal.occlusion.Selection;

/** The potentially visible sets, baked or predicted, that a render culls with or that its scene was trimmed to. */
public final class SceneSets {
    private final @Nullable BakedSets culledWith;
    private final @Nullable NeuralCulling neural;
    private final Selection.Source selections;
    private final Predicate<Camera> hasTriangles;
    private boolean warnedOfNoCell;
    private boolean warnedOfOutside;

    /**
     * Reads the sets and checks them against the scene's geometry.
     *
     * @throws BadInputException if the culling needs sets and has none, or ones of other geometry
     */
    public SceneSets(
            Scene planned, RasterScene meshes, RendererConfig options, Hardware hardware, ProgressListener listener) {
        Optional<Path> file = bakedFile(planned, options);
        if (options.culling() == Culling.BAKED && file.isEmpty()) {
            throw new BadInputException(
                    "baked culling needs visible sets; make them with pvs bake, and name them with --pvs");
        }
        String geometry = file.isPresent() || planned.trimmedTo().isPresent() ? GeometryDigest.of(planned, meshes) : "";
        BakedSets baked = file.map(name -> read(name, geometry)).orElse(null);
        culledWith = baked;
        neural = options.culling() == Culling.NEURAL
                        && planned.objects().stream().anyMatch(SceneObject::hasTriangles)
                ? new NeuralCulling(planned, meshes, options, hardware)
                : null;
        selections =
                baked != null ? new BakedSelections(baked, planned) : neural != null ? neural : Selection.Source.ALL;
        hasTriangles = planned.trimmedTo()
                .map(name -> coverageOf(
                        baked != null && name.equals(file.get()) ? baked : SetsFile.read(name), geometry, listener))
                .orElse(camera -> true);
    }

    /** A digest that identifies the visible sets that these options cull with. */
    public static String digestOf(Scene planned, RendererConfig options) {
        Function<Path, String> digest = file -> Digests.of(file).substring(0, 8);
        return options.culling() == Culling.NEURAL
                ? options.pvsNetwork().map(digest).orElse("neural") + " within " + options.cellRadius()
                : bakedFile(planned, options).map(digest).orElse("none");
    }

    private static Optional<Path> bakedFile(Scene planned, RendererConfig options) {
        return options.culling() == Culling.BAKED ? options.visibleSets().or(planned::trimmedTo) : Optional.empty();
    }

    public static BakedSets read(Path file, String geometry) {
        BakedSets sets = SetsFile.read(file);
        if (!sets.geometry().equals(geometry)) {
            throw new BadInputException(
                    file, "these sets were baked for other geometry, or another neural threshold; bake them again");
        }
        return sets;
    }

    public Selection.Source selections() {
        return selections;
    }

    @Nullable
    NeuralCulling neural() {
        return neural;
    }

    /** Updates the selections for a frame of the camera's path. Warns once if the sets do not cover the camera. */
    void moveTo(IntFunction<Camera> cameraAt, int frame, boolean blurs, double aspect, ProgressListener listener) {
        Camera camera = cameraAt.apply(frame);
        warnIfOutside(camera, listener);
        if (neural != null && blurs) {
            neural.selectAll();
            if (!warnedOfNoCell) {
                listener.warning(
                        "neural culling predicts for whole frames, so with motion blur occlusion culling is used");
            }
            warnedOfNoCell = true;
        } else if (neural != null
                && hasTrianglesFor(camera)
                && !neural.follow(cameraAt, frame, aspect)
                && !warnedOfNoCell) {
            warnedOfNoCell = true;
            listener.warning(NeuralCulling.WITHOUT_CELL + ", so occlusion culling is used");
        }
    }

    /** False if the scene was trimmed, and may lack triangles that this camera sees. */
    public boolean hasTrianglesFor(Camera camera) {
        return hasTriangles.test(camera);
    }

    /** Warns only the first time. */
    public void warnIfOutside(Camera camera, ProgressListener listener) {
        boolean traced = !hasTrianglesFor(camera);
        if (!warnedOfOutside && (traced || (culledWith != null && !culledWith.covers(camera)))) {
            warnedOfOutside = true;
            listener.warning(
                    traced
                            ? "the camera is outside the cells that the scene was trimmed to, so its rays are traced"
                            : "the camera is outside the baked cells, so occlusion culling is used there");
        }
    }

    private static Predicate<Camera> coverageOf(BakedSets sets, String geometry, ProgressListener listener) {
        if (!sets.geometry().equals(geometry)) {
            listener.warning("the scene's geometry was changed after it was trimmed, so its cells no longer hold");
            return camera -> false;
        }
        return sets::covers;
    }
}
