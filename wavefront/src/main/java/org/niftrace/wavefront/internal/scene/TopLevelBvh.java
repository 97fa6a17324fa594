package org.niftrace.wavefront.internal.scene;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.Bvh;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.bvh.internal.sweep.BoxSweep;
import org.niftrace.core.internal.ComputedList;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Bounds;

/**
 * A top-level BVH over some of a scene's placements: over their exact triangles, or over their models. Each model of a
 * placement has a box of its own, unless that would make too many.
 */
public final class TopLevelBvh {
    private static final int MAX_PART_BOXES = 1 << 14;

    private final Bvh bvh;

    /** By box. */
    private final int[] numbers;

    private final int[] parts;
    private final List<Bounds> fewBoxes;

    TopLevelBvh(TracedScene scene, int[] placements, boolean neural, Workers workers) {
        boolean byPart = neural
                && Arrays.stream(placements)
                                .mapToLong(number -> scene.placement(number).partCount())
                                .sum()
                        <= MAX_PART_BOXES;

        IntArrayList numberList = new IntArrayList();
        IntArrayList partList = new IntArrayList();
        for (int number : placements) {
            Placement placement = scene.placement(number);
            if (byPart && placement.partCount() > 1) {
                for (int part = placement.firstPart; part < placement.firstPart + placement.partCount(); part++) {

                    numberList.add(number);
                    partList.add(part);
                }
            } else {

                numberList.add(number);
                partList.add(placement.partCount() > 1 ? InstanceWalker.SEVERAL_PARTS : placement.firstPart);
            }
        }
        numbers = numberList.toIntArray();
        parts = partList.toIntArray();
        List<Bounds> boxes = new ComputedList<>(numberList.size(), box -> {
            Placement placement = scene.placement(numberList.getInt(box));
            return byPart && placement.partCount() > 1
                    ? placement.inRenderSpace(
                            scene.parts().get(partList.getInt(box)).bounds())
                    : scene.boundsOf(numberList.getInt(box), neural);
        });
        bvh = Bvh.over(boxes, workers);
        fewBoxes = boxes.size() <= BoxSweep.MAX_BOXES && (byPart || !neural) ? List.copyOf(boxes) : List.of();
    }

    /** Null unless the boxes are few, and each holds one part. Bit i of its result stands for box i. */
    public @Nullable BoxSweep newSweep() {
        return fewBoxes.isEmpty() ? null : new BoxSweep(fewBoxes);
    }

    /** The scene's number for the placement in one of this level's boxes. */
    public int number(int box) {
        return numbers[box];
    }

    /** See {@link InstanceWalker#part}. */
    public int part(int box) {
        return parts[box];
    }

    public boolean isEmpty() {
        return numbers.length == 0;
    }

    public InstanceWalker newWalker() {
        BvhWalker walker = new BvhWalker();
        return new InstanceWalker() {
            private int box;

            @Override
            public void start(Ray ray) {
                walker.start(ray);
            }

            @Override
            public int next(float maxDistance) {
                box = nextBox(walker, maxDistance);
                return box == BvhWalker.DONE ? DONE : numbers[box];
            }

            @Override
            public int part() {
                return parts[box];
            }
        };
    }

    /** The next box that the walker's ray enters before {@code maxDistance}, or {@link BvhWalker#DONE}. */
    int nextBox(BvhWalker walker, float maxDistance) {
        return walker.nextLeaf(bvh, maxDistance);
    }

    long bytes() {
        return bvh.bytes();
    }
}
