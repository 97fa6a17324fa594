package org.niftrace.engine.internal.plan;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Predicate;
import org.niftrace.lsnif.PartReason;

/** Why each triangle of an object is neural or exact, during planning. A later reason replaces an earlier one. */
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
        for (int index = 0; index < from.length; index++) {
            reasons[to[index]] = reasons[from[index]];
        }
    }

    /** The given triangles whose reason matches. */
    int[] among(int[] triangles, Predicate<PartReason> wanted) {
        return Arrays.stream(triangles)
                .filter(triangle -> wanted.test(reasons[triangle]))
                .toArray();
    }

    /** The given triangles that no model covers yet. Triangles that fill a model's holes count as covered. */
    int[] uncovered(int[] triangles) {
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
