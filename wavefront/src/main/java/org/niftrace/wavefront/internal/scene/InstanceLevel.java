package org.niftrace.wavefront.internal.scene;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.Bvh;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.bvh.internal.sweep.BoxSweep;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Bounds;

/** A top-level BVH over some of a scene's placements. */
public final class InstanceLevel {

    private final Bvh bvh;
    private final int[] numbers;
    private final List<Bounds> fewBoxes;

    InstanceLevel(int[] numbers, IntFunction<Bounds> boundsOf, Workers workers) {
        this.numbers = numbers;
        List<Bounds> boxes = Arrays.stream(numbers).mapToObj(boundsOf).toList();
        bvh = Bvh.over(boxes, workers);
        fewBoxes = boxes.size() <= BoxSweep.MOST_BOXES ? boxes : List.of();
    }

    /** Null unless the placements are few. Its bits count as {@link #number} does. */
    public @Nullable BoxSweep newSweep() {
        return fewBoxes.isEmpty() ? null : new BoxSweep(fewBoxes);
    }

    /** The scene's number for one of this level's placements. */
    public int number(int place) {
        return numbers[place];
    }

    public boolean isEmpty() {
        return numbers.length == 0;
    }

    public InstanceWalker newWalker() {
        BvhWalker walker = new BvhWalker();
        return new InstanceWalker() {
            @Override
            public void start(Ray ray) {
                walker.start(ray);
            }

            @Override
            public int next(float maxDistance) {
                return InstanceLevel.this.next(walker, maxDistance);
            }
        };
    }

    /** The number of the next placement whose box the walker's ray enters before {@code maxDistance}. */
    int next(BvhWalker walker, float maxDistance) {
        int leaf = walker.nextLeaf(bvh, maxDistance);
        return leaf == BvhWalker.DONE ? InstanceWalker.DONE : numbers[leaf];
    }

    long bytes() {
        return bvh.bytes();
    }
}
