package org.niftrace.wavefront.internal.cpu;

import java.util.Arrays;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Stage 5: a counting sort of the pairs by part, so that each model is brought into the cache once. */
final class SortStage {
    private final int[] starts;

    SortStage(TracedScene scene) {
        starts = new int[scene.parts().size() + scene.exactSplats().size() + 1];
    }

    void run(PairList pairs, PairList sorted) {
        Arrays.fill(starts, 0);
        for (int pair = 0; pair < pairs.size; pair++) {
            starts[pairs.part[pair] + 1]++;
        }
        for (int part = 1; part < starts.length; part++) {
            starts[part] += starts[part - 1];
        }
        for (int pair = 0; pair < pairs.size; pair++) {
            sorted.set(starts[pairs.part[pair]]++, pairs.ray[pair], pairs.instance[pair], pairs.part[pair]);
        }
        sorted.size = pairs.size;
    }
}
