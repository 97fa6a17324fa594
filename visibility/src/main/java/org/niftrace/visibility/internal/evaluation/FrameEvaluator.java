package org.niftrace.visibility.internal.evaluation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.joml.Vector3f;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Instance;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.visibility.internal.baked.TriangleKeys;
import org.niftrace.visibility.internal.baked.TriangleSet;
import org.niftrace.visibility.internal.occlusion.HierarchyCuller;
import org.niftrace.visibility.internal.occlusion.Selection;

/** Compares what a culled view keeps and shows with what is truly visible in it. */
public final class FrameEvaluator {
    /**
     * One frame's counts.
     *
     * @param wrong the pixels that show another triangle than they should
     */
    public record Result(CullingCounts triangles, BitSet wrong, Supplier<Image> picture) {}

    private static final float SKY = 0.6f;

    private final TriangleKeys keys;
    private final Rasterizer reference;
    private final Rasterizer culled;
    private final Selection.Source selections;

    /** The reference is drawn with occlusion culling, which is faster, unless that alone is being evaluated. */
    public FrameEvaluator(RasterScene scene, boolean skipsHidden, Selection.Source selections, Workers workers) {
        this.selections = selections;
        keys = new TriangleKeys(scene);
        boolean cullsReference = !skipsHidden || !selections.equals(Selection.Source.ALL);
        reference =
                new JavaRasterizer(scene, new HierarchyCuller(cullsReference, Selection.Source.ALL, workers), workers);
        culled = new JavaRasterizer(scene, new HierarchyCuller(skipsHidden, selections, workers), workers);
    }

    /** The kept triangles are those of the selection if there is one, and otherwise those that were drawn. */
    public Result evaluate(World world, View view) {
        GBuffer truth = new GBuffer(view.picture().area());
        GBuffer shown = new GBuffer(view.picture().area());
        draw(reference, world, view, truth);
        Selection drawn = draw(culled, world, view, shown);
        Selection selection = selections.at(world, view);
        Selection kept = selection.equals(Selection.ALL) ? drawn : selection;

        TriangleSet visible = new TriangleSet(world);
        BitSet wrong = new BitSet();
        long missed = 0;
        for (int pixel = 0; pixel < view.picture().area(); pixel++) {
            long key = keys.keyAt(world, truth, pixel);
            wrong.set(pixel, key != keys.keyAt(world, shown, pixel));
            missed += key != TriangleKeys.SKY && visible.add(key) && !holds(kept, key) ? 1 : 0;
        }
        CullingCounts counts = new CullingCounts(
                (double) world.placedTriangles(), (double) count(kept, world), (double) visible.size(), (double)
                        missed);
        return new Result(counts, wrong, () -> paint(world, view, truth, wrong));
    }

    /** Returns the triangles that it drew. */
    private static Selection draw(Rasterizer rasterizer, World world, View view, GBuffer buffer) {
        Rasterizer.Pass pass = rasterizer.beginAny(world, view, SamplePass.CENTERS, 0);
        Map<Integer, long[]> masks = new ConcurrentHashMap<>();
        pass.views()
                .forEach(face -> face.observe((instance, cluster) -> {
                    long[] own = masks.computeIfAbsent(
                            instance.id(),
                            id -> new long[instance.mesh().clusters.count()]);
                    own[cluster] = instance.maskOf(cluster);
                }));
        buffer.moveTo(view.picture());
        pass.draw(buffer);
        return id -> masks.getOrDefault(id, Selection.NOTHING);
    }

    private static boolean holds(Selection selection, long key) {
        long[] masks = selection.masksOf(TriangleSet.idOf(key));
        return masks == null || (masks.length > 0 && (masks[(int) key / Clusters.TRIANGLES] >>> key & 1) == 1);
    }

    private static long count(Selection selection, World world) {
        return world.idsWithin(Integer.MAX_VALUE)
                .mapToLong(id -> {
                    long[] masks = selection.masksOf(id);
                    return masks == null
                            ? world.instanceOf(id).object().mesh().triangleCount()
                            : Arrays.stream(masks).map(Long::bitCount).sum();
                })
                .sum();
    }

    /** The reference view, flat-shaded in gray, with the wrong pixels in red. */
    private static Image paint(World world, View view, GBuffer truth, BitSet wrong) {
        float[] pixels = new float[view.picture().area() * Image.CHANNELS];
        SurfacePoint point = new SurfacePoint();
        for (int pixel = 0; pixel < view.picture().area(); pixel++) {
            float gray = SKY;
            if (truth.instance[pixel] != GBuffer.NOTHING) {
                Instance instance = world.instanceOf(truth.instance[pixel]);
                Vector3f normal = point.moveTo(instance.object().mesh(), truth.triangle[pixel], 0, 0).faceNormal;
                Directions.normalize(instance.transform().transformDirection(normal));
                gray = 0.03f + 0.35f * Math.abs(normal.dot(0.48f, 0.8f, 0.36f));
            }
            Arrays.fill(pixels, pixel * Image.CHANNELS, (pixel + 1) * Image.CHANNELS, wrong.get(pixel) ? 0 : gray);
            pixels[pixel * Image.CHANNELS] = wrong.get(pixel) ? 1 : gray;
        }
        return Image.of(view.width(), view.height(), pixels);
    }
}
