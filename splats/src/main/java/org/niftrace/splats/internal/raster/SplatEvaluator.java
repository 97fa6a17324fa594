package org.niftrace.splats.internal.raster;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Splats;

/** Compares a culled view of a scene's splats with an unculled one, on black and without the scene's meshes. */
public final class SplatEvaluator {
    /**
     * Counts of the splats in one view.
     *
     * @param noncontributing those that contribute to no pixel
     * @param noncontributingCulled the noncontributing ones that culling drops
     * @param squaredError the mean squared error of the pixels' sRGB values
     */
    public record Result(
            long inView, long culled, long noncontributing, long noncontributingCulled, double squaredError) {}

    private static final class Lists implements SplatRasterizer.Observer {
        final Map<Integer, BitSet> projected = new HashMap<>();
        final Map<Integer, BitSet> contributing = new HashMap<>();

        @Override
        public void contributed(int id, int gaussian, float coverage) {
            of(contributing, id).set(gaussian);
        }

        @Override
        public void projected(int id, int[] gaussians, int count) {
            Arrays.stream(gaussians, 0, count).forEach(of(projected, id)::set);
        }

        static BitSet of(Map<Integer, BitSet> sets, int id) {
            return sets.computeIfAbsent(id, key -> new BitSet());
        }
    }

    private final SplatRasterizer whole;
    private final SplatRasterizer culled;

    /** Both views are drawn on the calling thread. */
    public SplatEvaluator(Map<Splats, SplatAsset> assets, boolean skipsHidden) {
        Map<Splats, SplatAsset> unculled = new HashMap<>(assets);
        unculled.replaceAll((splats, asset) -> SplatAsset.unculled(asset.gaussians()));
        whole = new SplatRasterizer(unculled, false, new Workers(1));
        culled = new SplatRasterizer(assets, skipsHidden, new Workers(1));
    }

    public Result evaluate(World world, View view) {
        Lists truth = new Lists();
        Lists kept = new Lists();
        SplatLayer expected = draw(whole, world, view, truth);
        SplatLayer shown = draw(culled, world, view, kept);
        double squares = 0;
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            for (int pixel = 0; pixel < view.picture().area(); pixel++) {
                double error = Srgb.encode(shown.light.along(channel)[pixel])
                        - Srgb.encode(expected.light.along(channel)[pixel]);
                squares += error * error;
            }
        }
        long inView = count(truth.projected);
        long noncontributingCulled = 0;
        for (int id : truth.projected.keySet()) {
            BitSet dropped = (BitSet) Lists.of(truth.projected, id).clone();
            dropped.andNot(Lists.of(truth.contributing, id));
            dropped.andNot(Lists.of(kept.projected, id));
            noncontributingCulled += dropped.cardinality();
        }
        long noncontributing = inView - count(truth.contributing);
        double meanSquare = squares / Image.CHANNELS / view.picture().area();
        return new Result(inView, inView - count(kept.projected), noncontributing, noncontributingCulled, meanSquare);
    }

    private static long count(Map<Integer, BitSet> sets) {
        return sets.values().stream().mapToLong(BitSet::cardinality).sum();
    }

    private static SplatLayer draw(SplatRasterizer rasterizer, World world, View view, Lists lists) {
        GBuffer sky = new GBuffer(view.picture().area());
        sky.moveTo(view.picture());
        Arrays.fill(sky.instance, GBuffer.NOTHING);
        SplatLayer splatLayer = new SplatLayer(view.picture().area());
        rasterizer.begin(world, view, lists).draw(sky, SamplePass.CENTERS, splatLayer);
        return splatLayer;
    }
}
