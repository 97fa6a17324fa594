package org.niftrace.lsnif.internal.query;

import java.util.List;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.FeatureTable;
import org.niftrace.lsnif.internal.network.HashLevel;

/** Fills a block's feature inputs from a trained hash grid. One thread's scratch memory. */
public final class FeatureReader {
    private static final int LANES = Queries.LANES;
    private static final int LOOKUP_SIZE = 4 * LANES;

    private final List<HashLevel> levels;
    private final int[] taps;

    public FeatureReader(Architecture architecture) {
        levels = HashLevel.of(architecture);
        taps = new int[architecture.lookups() * LOOKUP_SIZE];
    }

    public void read(Queries queries, List<FeatureTable> tables) {
        int lookups = queries.architecture.lookups();
        // All loads come first, so that their cache misses overlap and their stores are done before vectors read them.
        for (int lookup = 0; lookup < lookups; lookup++) {
            int level = lookup % levels.size();
            int[] table = tables.get(level).entries();
            gather(queries, lookup, table, levels.get(level).rowStep());
        }
        for (int lookup = 0; lookup < lookups; lookup++) {
            float scale = tables.get(lookup % levels.size()).scale();
            QueryKernels.BEST.interpolate(queries, lookup / levels.size(), lookup, taps, lookup * LOOKUP_SIZE, scale);
        }
    }

    /** A plain loop, which is no slower than the gather instructions. */
    private void gather(Queries queries, int lookup, int[] table, int rowStep) {
        int[] entries = queries.entries;
        int firstTap = lookup * LOOKUP_SIZE;
        for (int lane = 0; lane < queries.count; lane++) {
            int entry = entries[lookup * LANES + lane];
            taps[firstTap + lane] = table[entry];
            taps[firstTap + LANES + lane] = table[entry + 1];
            taps[firstTap + 2 * LANES + lane] = table[entry + rowStep];
            taps[firstTap + 3 * LANES + lane] = table[entry + rowStep + 1];
        }
    }
}
