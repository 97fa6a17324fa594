package org.niftrace.cli.internal;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.niftrace.api.ScenePart;
import org.niftrace.api.ScenePlan;
import org.niftrace.lsnif.PartReason;

/** Shows which parts of a scene are neural and why, as text and in the report. */
final class PlanTable {
    private PlanTable() {}

    static void report(ScenePlan plan, Console console) {
        console.report("neuralTriangleShare", plan.neuralTriangleShare());
        console.report("parts", plan.parts().stream().map(PlanTable::figures).toList());
    }

    /** One line on the fraction of the triangles that is neural, what that saves, and any error that may show. */
    static String summary(ScenePlan plan) {
        long all = plan.parts().stream().mapToLong(ScenePart::triangles).sum();
        long copies = plan.parts().stream()
                .filter(part -> part.reason() == PartReason.REPEATED)
                .mapToLong(ScenePart::triangles)
                .sum();
        if (plan.neuralTriangleShare() == 0 && copies == 0) {
            return "No triangle is neural.";
        }
        boolean porous = plan.parts().stream().anyMatch(part -> part.reason() == PartReason.POROUS);
        return String.format(
                Locale.ROOT,
                "%.1f %% of the triangles are neural%s, which %s about %.1f MB.%s",
                100 * plan.neuralTriangleShare(),
                copies == 0 ? "" : String.format(Locale.ROOT, " and %.1f %% are shared copies", 100.0 * copies / all),
                plan.savedBytes() < 0 ? "costs" : "saves",
                Math.abs(plan.savedBytes()) / 1e6,
                porous ? " Hair and leaves cast averaged shadows; with --geometry exact, each casts its own." : "");
    }

    static void print(ScenePlan plan, Console console) {
        console.print("%n%12s %12s  %-7s %s", "triangles", "bytes", "part is", "object: reason");
        for (ScenePart part : plan.parts()) {
            console.print(
                    "%,12d %,12d  %-7s %s: %s",
                    part.triangles(),
                    part.bytes(),
                    part.representation().label(),
                    part.object(),
                    part.reason().description());
        }
        console.print("%s", summary(plan));
    }

    private static Map<String, Object> figures(ScenePart part) {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("object", part.object());
        figures.put("triangles", part.triangles());
        figures.put("representation", part.representation().label());
        figures.put("reason", part.reason().description());
        figures.put("bytes", part.bytes());
        return figures;
    }
}
