package org.niftrace.visibility.internal.froxel;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.World;
import org.niftrace.raster.internal.Rasterizer;

/** Renders depth buffers from viewpoints in a cell, and marks the froxels that their hits lie in. */
final class ViewpointSampler {
    /** Depth buffer samples along a froxel's side. Each viewpoint jitters them, so together they are far denser. */
    private static final int SAMPLES = 2;

    private final Workers workers;

    /** One for each worker, which renders whole views, since a view is too small for several threads. */
    private final List<Rasterizer> rasterizers;

    ViewpointSampler(Supplier<Rasterizer> rasterizerOnOneThread, Workers workers) {
        this.workers = workers;
        rasterizers = workers.perWorker(rasterizerOnOneThread);
    }

    /** The union of what is seen from a number of viewpoints that fill the cell evenly. */
    FroxelGrid seenFromWithin(World world, ViewCell cell, int viewpoints, ProgressListener listener) {
        List<Observer> observers = observersIn(world, cell);
        List<FroxelGrid> grids = workers.perWorker(() -> new FroxelGrid(cell.space.side));
        workers.forEach(viewpoints, (viewpoint, worker) -> {
            if (worker == 0) {
                Progress.checkCancelled(listener);
            }
            observers.get(worker).look(viewpoint, ViewCell.evenOffset(viewpoint, viewpoints), grids.get(worker));
        });
        grids.stream().skip(1).forEach(grids.get(0)::addAll);
        return grids.get(0);
    }

    FroxelGrid seenByCellViewpoints(World world, ViewCell cell, int maxRounds) {
        List<Observer> observers = observersIn(world, cell);
        return CellViewpoints.seen(cell.space.side, maxRounds, first -> {
            List<FroxelGrid> grids = Stream.generate(() -> new FroxelGrid(cell.space.side))
                    .limit(CellViewpoints.ROUND)
                    .toList();
            workers.forEach(CellViewpoints.ROUND, (index, worker) -> {
                int viewpoint = first + index;
                observers.get(worker).look(viewpoint, CellViewpoints.offsetOf(viewpoint), grids.get(index));
            });
            return grids;
        });
    }

    private List<Observer> observersIn(World world, ViewCell cell) {
        int width = SAMPLES * cell.space.side;
        return rasterizers.stream()
                .map(rasterizer -> new Observer(world, cell, rasterizer, new GBuffer(width * width)))
                .toList();
    }

    /** One worker's rasterizer and depth buffer for a cell. */
    private record Observer(World world, ViewCell cell, Rasterizer rasterizer, GBuffer buffer) {
        /** Adds the froxels that are seen from an offset. The viewpoint's number seeds the jitter. */
        void look(int viewpoint, Vector3d offset, FroxelGrid seen) {
            View view = cell.viewFrom(offset, SAMPLES * cell.space.side, 0, cell.space.far);
            int key = Hashes.keyOf(viewpoint);
            SamplePass pass = new SamplePass(0, 1, 1, Hashes.toUnit(key), Hashes.toUnit(Hashes.combine(key, 1)));
            buffer.moveTo(view.picture());
            rasterizer.begin(world, view, pass, key).draw(buffer);
            reproject(buffer, pass, new Vector3f(offset), cell, seen);
        }
    }

    private static void reproject(GBuffer buffer, SamplePass pass, Vector3f eye, ViewCell cell, FroxelGrid seen) {
        FroxelSpace space = cell.space;
        int width = buffer.samples().width();
        float half = space.side / 2f;
        float perUnit = (float) (1 / cell.radius);
        float eyeX = eye.x * half / space.tangent;
        float eyeY = eye.y * half / space.tangent;
        for (int row = 0; row < width; row++) {
            float slopeY = (row + (float) pass.offsetY()) / SAMPLES - half;
            for (int column = 0; column < width; column++) {
                float ahead = buffer.depth[row * width + column] * perUnit;
                float depth = space.pullback + eye.z + ahead;
                int slice = space.sliceOf(depth);
                if (buffer.instance[row * width + column] != GBuffer.NOTHING && slice >= 0 && slice < space.side) {
                    float slopeX = (column + (float) pass.offsetX()) / SAMPLES - half;
                    int x = Scalars.clamp((int) (half + (eyeX + slopeX * ahead) / depth), 0, space.side - 1);
                    int y = Scalars.clamp((int) (half + (eyeY + slopeY * ahead) / depth), 0, space.side - 1);
                    seen.add(seen.placeOf(x, y, slice));
                }
            }
        }
    }
}
