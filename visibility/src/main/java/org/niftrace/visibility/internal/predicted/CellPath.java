package org.niftrace.visibility.internal.predicted;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.niftrace.core.scene.Camera;
import org.niftrace.visibility.internal.froxel.ViewCell;

/**
 * Cuts a camera's path into {@link CellInterval}s: a new cell starts where the camera leaves the last one. The path is
 * always followed from frame 0, so a frame's cell does not depend on which others were rendered. For one thread at a
 * time.
 */
public final class CellPath {
    private final IntFunction<Camera> cameraAt;
    private final double aspect;
    private final Function<Camera, Optional<ViewCell>> cellAround;

    /** By first frame. */
    private final TreeMap<Integer, CellInterval> intervals = new TreeMap<>();

    /** The last keyframe; nothing moves after it. */
    private final int lastKey;

    private int nextFrame;

    public CellPath(IntFunction<Camera> cameraAt, int lastKey, double aspect, double radius, int froxels) {
        this.cameraAt = cameraAt;
        this.lastKey = lastKey;
        this.aspect = aspect;
        cellAround = camera -> ViewCell.around(camera, aspect, radius, froxels);
    }

    /** Empty if no cell holds the frame's camera. */
    public Optional<CellInterval> at(int frame) {
        int keyed = Math.min(frame, lastKey);
        while (nextFrame <= keyed) {
            int first = nextFrame++;
            cellAround.apply(cameraAt.apply(first)).ifPresent(cell -> {
                while (nextFrame <= lastKey && cell.holds(cameraAt.apply(nextFrame), aspect)) {
                    nextFrame++;
                }
                intervals.put(first, new CellInterval(cell, first, nextFrame - 1));
            });
        }
        return Optional.ofNullable(intervals.floorEntry(keyed))
                .map(Map.Entry::getValue)
                .filter(interval -> interval.lastFrame() >= keyed);
    }
}
