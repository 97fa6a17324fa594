package org.niftrace.lsnif.internal.composite;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.Bvh;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.bvh.internal.sweep.BoxSweep;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Bounds;

/** Lists, for each part of an object, the rays that cross its box. One thread's scratch memory. */
public final class PartRouter {
    /** With more parts than so many sweeps hold, a tree is faster. */
    private static final int MOST_SWEEPS = 3;

    private final List<BoxSweep> sweeps = new ArrayList<>();
    private final @Nullable Bvh tree;
    private final IntArrayList[] lists;
    private final BvhWalker walker = new BvhWalker();
    private final Ray ray = new Ray();
    private int[] masks = new int[0];

    public PartRouter(List<NeuralPart> parts) {
        List<Bounds> boxes = parts.stream().map(NeuralPart::bounds).toList();
        lists = Stream.generate(IntArrayList::new).limit(boxes.size()).toArray(IntArrayList[]::new);
        if (boxes.size() <= MOST_SWEEPS * BoxSweep.MOST_BOXES) {
            for (int first = 0; first < boxes.size(); first += BoxSweep.MOST_BOXES) {
                sweeps.add(new BoxSweep(boxes.subList(first, Math.min(first + BoxSweep.MOST_BOXES, boxes.size()))));
            }
            tree = null;
        } else {
            try (Workers one = new Workers(1)) {
                tree = Bvh.over(boxes, one);
            }
        }
    }

    public void route(RayBatch rays) {
        for (IntArrayList list : lists) {
            list.clear();
        }
        masks = IntArrays.grow(masks, rays.size() + Simd.MAX_LANES);
        for (int sweep = 0; sweep < sweeps.size(); sweep++) {
            sweeps.get(sweep).sweep(rays, masks);
            listSwept(rays.size(), sweep * BoxSweep.MOST_BOXES);
        }
        for (int index = 0; tree != null && index < rays.size(); index++) {
            walker.start(rays.get(index, ray));
            for (int part; (part = walker.nextLeaf(tree, ray.maxDistance)) != BvhWalker.DONE; ) {
                lists[part].add(index);
            }
        }
    }

    /** The places in the last batch of a part's rays. */
    public IntList raysOf(int part) {
        return lists[part];
    }

    private void listSwept(int count, int firstPart) {
        for (int index = 0; index < count; index++) {
            for (int boxes = masks[index]; boxes != 0; boxes &= boxes - 1) {
                lists[firstPart + Integer.numberOfTrailingZeros(boxes)].add(index);
            }
        }
    }
}
