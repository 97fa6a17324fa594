package org.niftrace.engine.internal.visibility;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.visibility.internal.froxel.StaticScene;
import org.niftrace.visibility.internal.froxel.ViewCell;
import org.niftrace.visibility.internal.network.FroxelNetwork;
import org.niftrace.visibility.internal.network.NetworkFile;
import org.niftrace.visibility.internal.occlusion.Selection;
import org.niftrace.visibility.internal.predicted.CellInterval;
import org.niftrace.visibility.internal.predicted.CellPath;
import org.niftrace.visibility.internal.predicted.PredictedSet;

/** Selects what the network predicts is visible from the view cell, or everything without one. Not thread-safe. */
final class NeuralCulling implements Selection.Source {
    static final String WITHOUT_CELL =
            "neural culling needs a perspective camera of at most 118 degrees, whose lens fits into the cell";

    final StaticScene scene;

    private final FroxelNetwork network;
    private final Hardware hardware;
    private final double radius;
    private final int lastKey;
    private final Map<Double, CellPath> pathsByAspect = new HashMap<>();
    private @Nullable PredictedSet set;

    NeuralCulling(Scene planned, RasterScene meshes, RendererConfig options, Hardware hardware) {
        this.hardware = hardware;
        network = options.pvsNetwork().map(NetworkFile::read).orElseGet(NetworkFile::bundled);
        scene = new StaticScene(planned, meshes, hardware.workers());
        radius = options.cellRadius();
        SortedSet<Integer> keys = planned.keyFrames();
        lastKey = keys.isEmpty() ? 0 : keys.last();
    }

    /** Moves to a frame of the camera's path, and predicts again if the view cell changed. False without a cell. */
    boolean follow(IntFunction<Camera> cameraAt, int frame, double aspect) {
        CellPath path = pathsByAspect.computeIfAbsent(
                aspect,
                key -> new CellPath(
                        cameraAt,
                        lastKey,
                        aspect,
                        radius,
                        network.layers().shape.froxels()));
        Optional<CellInterval> interval = path.at(frame);
        if (interval.isEmpty()) {
            set = null;
        } else if (set == null || !set.interval.equals(interval.get())) {
            enter(interval.get());
        }
        return interval.isPresent();
    }

    void selectAll() {
        set = null;
    }

    /** Predicts for a cell around a camera, and one frame. */
    Optional<PredictedSet> enter(Camera camera, int frame, double aspect) {
        return ViewCell.around(camera, aspect, radius, network.layers().shape.froxels())
                .map(cell -> enter(new CellInterval(cell, frame, frame)));
    }

    @Override
    public Selection at(World world, View view) {
        return set == null ? Selection.ALL : set.at(world, view);
    }

    private PredictedSet enter(CellInterval interval) {
        PredictedSet predicted = new PredictedSet(
                scene,
                interval,
                observation ->
                        hardware.convolve(convolver -> network.predict(observation, convolver, hardware.workers())));
        set = predicted;
        return predicted;
    }
}
