package org.niftrace.api;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.visibility.internal.baked.BakedSets;
import org.niftrace.visibility.internal.baked.Baker;
import org.niftrace.visibility.internal.baked.SetsFile;

/**
 * Potentially visible sets (PVS), as a {@code .pvs} file holds them: for each view cell of a region, the triangles that
 * can be seen from it. Immutable.
 *
 * <pre>{@code
 * VisibleSets.bake(scene, BakeOptions.builder().build(), ProgressListener.NONE).save(file);
 * RendererOptions options = RendererOptions.builder().culling(Culling.BAKED).visibleSets(file).build();
 * }</pre>
 */
public final class VisibleSets {
    private final BakedSets sets;

    private VisibleSets(BakedSets sets) {
        this.sets = sets;
    }

    /**
     * Samples what is visible, on the CPU. It trains nothing.
     *
     * @throws BadInputException if the scene has no triangles or was trimmed, or if an object is only a model
     */
    public static VisibleSets bake(Scene scene, BakeOptions options, ProgressListener listener) {
        PlannedScene.requireWhole(scene, "baking");
        if (scene.placedTriangles() == 0) {
            throw new BadInputException("the scene has no triangles, so there is nothing to bake");
        }
        try (Workers workers = new Workers(options.shared.threads())) {
            Scene planned =
                    ScenePlanner.plan(scene, options.shared.neuralThreshold()).scene();
            return new VisibleSets(Baker.bake(planned, options.request.jobFor(scene, listener), workers, listener));
        }
    }

    /**
     * Reads a file.
     *
     * @throws BadInputException if it is missing, cut off, corrupt or from a newer version
     */
    public static VisibleSets load(Path file) {
        return new VisibleSets(SetsFile.read(file));
    }

    /** Writes a file. A failure leaves an earlier one of that name as it was. */
    public void save(Path file) {
        OutputFiles.write(file, stream -> SetsFile.write(sets, stream));
    }

    /** The box that the cells fill. */
    public Bounds region() {
        return sets.region();
    }

    public int cells() {
        return sets.leaves().size();
    }

    /** The number of viewpoints that were sampled. */
    public int samples() {
        return sets.cubes();
    }

    /** The mean number of triangles in a cell's set. */
    public double meanTriangles() {
        return sets.leaves().stream()
                .mapToLong(BakedSets.Leaf::triangles)
                .average()
                .orElseThrow();
    }
}
