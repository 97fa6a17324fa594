package org.niftrace.engine.internal.plan;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Predicate;
import org.niftrace.lsnif.PartReason;

/** Why each of an object's triangles is neural or exact, while it is being planned. A later reason replaces an earlier one. */
final class TriangleReasons {
    private final PartReason[] reasons;

    TriangleReasons(int triangles, PartReason first) {
        reasons = new PartReason[triangles];
        Arrays.fill(reasons, first);
    }

    void set(int[] triangles, PartReason reason) {
        for (int triangle : triangles) {
            reasons[triangle] = reason;
        }
    }

    void copy(int[] from, int[] to) {
        for (int place = 0; place < from.length; place++) {
            reasons[to[place]] = reasons[from[place]];
        }
    }

    /** Those of some triangles whose reason is wanted. */
    int[] among(int[] triangles, Predicate<PartReason> wanted) {
        return Arrays.stream(triangles)
                .filter(triangle -> wanted.test(reasons[triangle]))
                .toArray();
    }

    /** Those of them that no model has been kept for. Those that fill its holes belong to a model too. */
    int[] untaken(int[] triangles) {
        return among(triangles, reason -> !reason.isNeural() && reason != PartReason.EDGES);
    }

    Map<PartReason, Integer> exactCounts() {
        Map<PartReason, Integer> counts = new EnumMap<>(PartReason.class);
        Arrays.stream(reasons)
                .filter(reason -> !reason.isNeural())
                .forEach(reason -> counts.merge(reason, 1, Integer::sum));
        return counts;
    }
}
