package org.niftrace.wavefront.internal.cpu;

import java.util.Arrays;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Stage 5: a counting sort of the pairs by model, so that each model is brought into the cache once. */
final class SortStage {
    private final TracedScene scene;
    private final int[] starts;

    SortStage(TracedScene scene) {
        this.scene = scene;
        starts = new int[scene.proxies().size() + scene.exactSplats().size() + 1];
    }

    void run(PairList pairs, PairList sorted) {
        Arrays.fill(starts, 0);
        for (int pair = 0; pair < pairs.size; pair++) {
            starts[modelOf(pairs, pair) + 1]++;
        }
        for (int model = 1; model < starts.length; model++) {
            starts[model] += starts[model - 1];
        }
        for (int pair = 0; pair < pairs.size; pair++) {
            sorted.set(starts[modelOf(pairs, pair)]++, pairs.ray[pair], pairs.instance[pair]);
        }
        sorted.size = pairs.size;
    }

    private int modelOf(PairList pairs, int pair) {
        return scene.placement(pairs.instance[pair]).shape;
    }
}
