package org.niftrace.engine.internal.plan;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.model.NeuralModel;

/**
 * Joins the plans of a paged mesh's {@link PagedParts regions} into one. It keeps each region's models, and of its exact triangles
 * those that it owns. The counts are scaled from the coarsest level to the whole mesh.
 */
final class JoinedPlan {
    private final Mesh whole;
    private final double scale;
    private final List<NeuralPart> parts = new ArrayList<>();
    private final Map<PartReason, Double> exactCounts = new EnumMap<>(PartReason.class);
    private final Listed fillers = new Listed();
    private final Listed others = new Listed();

    private static final class Listed {
        final FloatArrayList corners = new FloatArrayList();
        final IntArrayList slots = new IntArrayList();

        /** Returns how many of a range of triangles the region owns. */
        int addOwned(PagedParts.Region region, ExactTriangles exact, int from, int to) {
            int before = slots.size();
            for (int index = from; index < to; index++) {
                if (region.owns(exact.corners(), index * ExactTriangles.FLOATS)) {
                    corners.addElements(
                            corners.size(), exact.corners(), index * ExactTriangles.FLOATS, ExactTriangles.FLOATS);
                    slots.add(exact.slots()[index]);
                }
            }
            return slots.size() - before;
        }
    }

    JoinedPlan(Mesh whole) {
        this.whole = whole;
        PageTree tree = PageTree.of(whole).orElseThrow();
        scale = (double) whole.triangleCount() / tree.trianglesOf(tree.roots());
    }

    /** Takes the plan that was made for a region's mesh. */
    void add(PagedParts.Region region, Mesh mesh, CompositeModel plan) {
        ExactTriangles exact = plan.parts().isEmpty()
                ? ExactTriangles.of(mesh, new int[0], TriangleSets.all(mesh), List.of())
                : plan.exact();
        int ownFillers = fillers.addOwned(region, exact, 0, exact.holeFillers());
        int ownOthers = others.addOwned(region, exact, exact.holeFillers(), exact.count());
        plan.exactCounts().forEach((reason, count) -> {
            double own = reason == PartReason.EDGES
                    ? ownFillers
                    : (double) count * ownOthers / (exact.count() - exact.holeFillers());
            // Copies get no shared BVH, since their pages have different levels of detail.
            exactCounts.merge(reason == PartReason.REPEATED ? PartReason.SCATTERED : reason, own, Double::sum);
        });
        double modelled = plan.parts().stream()
                .mapToDouble(part -> part.model().triangles())
                .sum();
        double share = scale * (ownedIn(region, mesh) - ownFillers - ownOthers) / modelled;
        IdentityHashMap<NeuralModel, NeuralModel> rescaled = new IdentityHashMap<>();
        for (NeuralPart part : plan.parts()) {
            parts.add(part.withModel(rescaled.computeIfAbsent(
                    part.model(),
                    model -> model.withTriangles((int) Math.max(1, Math.round(share * model.triangles()))))));
        }
    }

    CompositeModel finish() {
        Map<PartReason, Integer> counts = new EnumMap<>(PartReason.class);
        exactCounts.forEach((reason, count) -> counts.put(reason, (int) Math.round(scale * count)));
        counts.values().removeIf(count -> count == 0);
        return new CompositeModel(
                whole.bounds(),
                whole.materialCount(),
                List.copyOf(parts),
                counts,
                parts.isEmpty() ? ExactTriangles.NONE : listed());
    }

    private ExactTriangles listed() {
        int holeFillers = fillers.slots.size();
        fillers.corners.addAll(others.corners);
        fillers.slots.addAll(others.slots);
        short[] slots = new short[fillers.slots.size()];
        for (int index = 0; index < slots.length; index++) {
            slots[index] = (short) fillers.slots.getInt(index);
        }
        return new ExactTriangles(fillers.corners.toFloatArray(), slots, holeFillers, List.of());
    }

    private static int ownedIn(PagedParts.Region region, Mesh mesh) {
        float[] corners = new float[ExactTriangles.FLOATS];
        int owned = 0;
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            ExactTriangles.copyCorners(mesh, triangle, corners, 0);
            owned += region.owns(corners, 0) ? 1 : 0;
        }
        return owned;
    }
}
