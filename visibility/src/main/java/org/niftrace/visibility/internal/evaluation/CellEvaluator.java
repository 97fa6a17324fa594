package org.niftrace.visibility.internal.evaluation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Camera;
import org.niftrace.visibility.internal.froxel.FroxelGrid;
import org.niftrace.visibility.internal.froxel.StaticScene;
import org.niftrace.visibility.internal.froxel.ViewCell;
import org.niftrace.visibility.internal.predicted.PredictedSet;

/** Compares a predicted set with the ground truth, which is what many viewpoints in its cell see. */
public final class CellEvaluator {
    private static final int VIEWS = 4;

    /** One cell's counts, in occupied froxels, and the time that its ground truth took. */
    public record Result(CullingCounts froxels, Duration sampling) {}

    private final StaticScene scene;
    private final int viewpoints;
    private int viewsGiven;

    public CellEvaluator(StaticScene scene, int viewpoints) {
        this.scene = scene;
        this.viewpoints = viewpoints;
    }

    public Result evaluate(PredictedSet set, ProgressListener listener) {
        ViewCell cell = set.interval.cell();
        long start = System.nanoTime();
        FroxelGrid truth = scene.visible(scene.worldOf(cell), cell, viewpoints, listener);
        Duration sampling = Duration.ofNanos(System.nanoTime() - start);
        int visible = truth.countShared(set.occupied);
        return new Result(
                new CullingCounts(
                        set.occupied.count(), set.visible.count(), visible, visible - truth.countShared(set.visible)),
                sampling);
    }

    /** A few test cameras, spread through the cell and turned sideways. Each call gives different ones. */
    public List<Camera> viewsIn(ViewCell cell, Camera central, double aspect) {
        List<Camera> views = new ArrayList<>();
        for (int view = 0; view < VIEWS; view++) {
            Vector3d offset = ViewCell.evenDirection(viewsGiven++).mul(Math.cbrt((view + 1.0) / VIEWS));
            Matrix4d moved = new Matrix4d().translate(cell.pointAt(offset.mul(1 - central.lensRadius() / cell.radius)));
            double turn = ViewCell.TURN * (2 * ViewCell.r3Point(viewsGiven).z - 1);
            Vector3d back = cell.center.negate(new Vector3d());
            Camera turned = central.transformed(new Matrix4d(moved)
                    .rotate(turn, central.up().normalize(new Vector3d()))
                    .translate(back));
            views.add(cell.holds(turned, aspect) ? turned : central.transformed(moved.translate(back)));
        }
        return views;
    }
}
