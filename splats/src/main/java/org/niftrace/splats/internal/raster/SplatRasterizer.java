package org.niftrace.splats.internal.raster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Splats;

/**
 * Blends the splats that a camera sees over a G-buffer. Instances are visited from front to back, and their clusters
 * are projected, sorted and blended in slabs of depth. So memory grows with the thickest slab and not with the scene,
 * and clusters behind finished tiles need never be projected. For one thread at a time.
 */
public final class SplatRasterizer {
    /** The fewest clusters that a slab adds. */
    private static final int SLAB_CLUSTERS = 512;

    /** Is told which Gaussians are projected and which contribute, on any of the rasterizer's threads. */
    public interface Observer {
        Observer NONE = (id, gaussian, coverage) -> {};

        /** The coverage is the sum of the Gaussian's blend weights over one tile's pixels. */
        void contributed(int id, int gaussian, float coverage);

        default void projected(int id, int[] gaussians, int count) {}
    }

    /** A cluster of an instance, or the whole instance. */
    private record Part(PlacedSplats placed, int cluster, PlacedSplats.Extent extent) {
        static final int WHOLE = -1;
        static final Comparator<Part> FRONT_TO_BACK = Comparator.<Part>comparingDouble(part -> part.extent.nearest())
                .thenComparingInt(part -> part.placed.id)
                .thenComparingInt(Part::cluster);
    }

    private final Map<Splats, SplatAsset> assets;
    private final boolean skipsHidden;
    private final Workers workers;
    private final List<Projector> projectors;
    private final List<TileBlender> blenders;
    private final TileLists lists = new TileLists();
    private final Deque<ProjectedSplats> unused = new ArrayDeque<>();

    /** Skipping hidden clusters never changes the picture. */
    public SplatRasterizer(Map<Splats, SplatAsset> assets, boolean skipsHidden, Workers workers) {
        this.assets = assets;
        this.skipsHidden = skipsHidden;
        this.workers = workers;
        projectors = workers.perWorker(Projector::new);
        blenders = workers.perWorker(TileBlender::new);
    }

    /** The view must not be a panorama. */
    public Pass begin(World world, View view, Observer observer) {
        List<Part> instances = new ArrayList<>();
        world.idsWithin(Integer.MAX_VALUE).forEach(id -> {
            Splats splats = world.instanceOf(id).object().splats();
            if (splats != null) {
                PlacedSplats placed =
                        new PlacedSplats(id, Objects.requireNonNull(assets.get(splats)), world.transformOf(id), view);
                offer(placed, Part.WHOLE, view.picture(), instances);
            }
        });
        return new Pass(instances, observer);
    }

    private static void offer(PlacedSplats placed, int cluster, Region region, Collection<Part> parts) {
        Gaussians gaussians = placed.asset.gaussians();
        PlacedSplats.Extent extent =
                placed.extentOf(cluster == Part.WHOLE ? gaussians.whole : gaussians.clusters.get(cluster));
        if (extent != null && extent.pixels().meets(region)) {
            parts.add(new Part(placed, cluster, extent));
        }
    }

    /** One view, to be drawn a region at a time. */
    public final class Pass {
        private final List<Part> instances;
        private final Observer observer;
        private final LongAdder drawn = new LongAdder();

        private Pass(List<Part> instances, Observer observer) {
            this.instances = instances;
            this.observer = observer;
        }

        /** The number of splats that were projected into the regions drawn so far. */
        public long splatsDrawn() {
            return drawn.sum();
        }

        /** For each instance, the pixels that it may cover. */
        public List<Region> extents() {
            return instances.stream().map(instance -> instance.extent.pixels()).toList();
        }

        /** Fills the splat layer for the region of a drawn G-buffer, which must consist of whole pixels. */
        public void draw(GBuffer surfaces, SamplePass samples, SplatLayer splatLayer) {
            BlendBuffer buffer = new BlendBuffer(surfaces, samples, splatLayer);
            workers.forEach(buffer.tiles(), (tile, worker) -> buffer.start(tile));
            PriorityQueue<Part> waiting = new PriorityQueue<>(Part.FRONT_TO_BACK);
            instances.stream()
                    .filter(instance -> instance.extent.pixels().meets(buffer.region))
                    .forEach(waiting::add);
            List<ProjectedSplats> open = new ArrayList<>();
            for (float from = 0; !waiting.isEmpty(); ) {
                // Clusters left over from earlier slabs are binned again; adding as many new ones amortizes that.
                projectClusters(
                        nextClusters(waiting, Math.max(SLAB_CLUSTERS, open.size()), buffer), buffer.region, open);
                float to = waiting.isEmpty()
                        ? Float.POSITIVE_INFINITY
                        : Math.max(from, waiting.element().extent.nearest());
                lists.fill(open, from, to, buffer, workers);
                workers.forEach(
                        buffer.tiles(),
                        (tile, worker) -> blenders.get(worker).blend(tile, lists, open, buffer, observer));
                open.stream().filter(sprites -> sprites.farthest < to).forEach(unused::push);
                open.removeIf(sprites -> sprites.farthest < to);
                from = to;
            }
            workers.forEach(buffer.tiles(), (tile, worker) -> buffer.finish(tile));
        }

        private List<Part> nextClusters(PriorityQueue<Part> waiting, int maxCount, BlendBuffer buffer) {
            List<Part> clusters = new ArrayList<>();
            while (clusters.size() < maxCount && !waiting.isEmpty()) {
                Part part = waiting.remove();
                if (skipsHidden && !buffer.isOpen(part.extent.pixels(), part.extent.nearest())) {
                    continue;
                }
                if (part.cluster == Part.WHOLE) {
                    IntStream.range(0, part.placed.asset.gaussians().clusters.size())
                            .forEach(cluster -> offer(part.placed, cluster, buffer.region, waiting));
                } else {
                    clusters.add(part);
                }
            }
            return clusters;
        }

        private void projectClusters(List<Part> clusters, Region region, List<ProjectedSplats> open) {
            int first = open.size();
            clusters.forEach(cluster -> open.add(unused.isEmpty() ? new ProjectedSplats() : unused.pop()));
            workers.forEach(clusters.size(), (place, worker) -> {
                ProjectedSplats sprites = open.get(first + place);
                Part part = clusters.get(place);
                drawn.add(projectors.get(worker).project(part.placed, part.cluster, region, sprites));
                observer.projected(sprites.id, sprites.gaussians, sprites.count);
            });
        }
    }
}
