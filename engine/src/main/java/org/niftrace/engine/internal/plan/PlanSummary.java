package org.niftrace.engine.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.NeuralPart;

/** Lists the parts of a scene's objects, with the reason for each. */
public final class PlanSummary {
    /** An exact part's bytes are estimated from its triangles. */
    public record Row(String object, long triangles, PartReason reason, long bytes) {}

    private PlanSummary() {}

    /**
     * Objects that share a mesh and a plan are listed once.
     *
     * @param plans the plans of the scene's neural objects; an object without one is traced exactly
     */
    public static List<Row> of(PlannedScene planned, Map<SceneObject, CompositeModel> plans) {
        return of(planned, new SceneModels.Ready(plans, Map.of(), Map.of()));
    }

    public static List<Row> of(PlannedScene planned, SceneModels.Ready models) {
        List<Instance> wholes = planned.given().allInstances();
        List<Instance> parts = planned.scene().allInstances();
        IdentityHashMap<CompositeModel, Set<Mesh>> listedWithPlan = new IdentityHashMap<>();
        Set<Mesh> listedExact = new HashSet<>();
        List<Row> rows = new ArrayList<>();
        for (int number = 0; number < parts.size(); number++) {
            SceneObject object = parts.get(number).object();
            CompositeModel plan = models.plans().get(object);
            Set<Mesh> listed =
                    plan == null ? listedExact : listedWithPlan.computeIfAbsent(plan, key -> new HashSet<>());
            if (!listed.add(object.mesh())) {
                continue;
            }
            if (plan != null) {
                rows.addAll(rowsOf(object, plan, listed.size() > 1));
            } else {
                SceneObject whole = wholes.get(planned.sources().getInt(number)).object();
                rows.add(exactRow(
                        object,
                        object.mesh().triangleCount(),
                        models.without().getOrDefault(object, reasonOf(object, whole, planned.neuralThreshold()))));
            }
        }
        return rows;
    }

    /** The rows with some triangles of each named object moved from its models to a row of their own. */
    public static List<Row> withExactPoses(List<Row> planned, Map<String, Long> triangles) {
        Map<String, Long> left = new HashMap<>(triangles);
        List<Row> rows = new ArrayList<>();
        for (Row row : planned) {
            long moved = row.reason.isNeural() ? Math.min(row.triangles, left.getOrDefault(row.object, 0L)) : 0;
            if (moved == 0 || moved < row.triangles) {
                rows.add(new Row(row.object, row.triangles - moved, row.reason, row.bytes));
            }
            if (moved > 0) {
                left.merge(row.object, -moved, Long::sum);
                rows.add(new Row(row.object, moved, PartReason.POSE, moved * TriangleBvh.BYTES_PER_TRIANGLE));
            }
        }
        return rows;
    }

    /** A part and its copies share a row. If {@code counted}, an equal object has already listed the models' memory. */
    private static List<Row> rowsOf(SceneObject object, CompositeModel plan, boolean counted) {
        List<Row> rows = new ArrayList<>();
        for (NeuralPart part : plan.parts()) {
            int triangles = object.hasSplats() ? 0 : part.model().triangles();
            if (part.toModel() == null) {
                PartReason reason = object.hasSplats() ? PartReason.SPLATS : part.reason();
                rows.add(new Row(
                        object.name(),
                        triangles,
                        reason,
                        counted ? 0 : part.geometry().bytes()));
            } else {
                Row shared = rows.remove(rows.size() - 1);
                rows.add(new Row(shared.object, shared.triangles + triangles, shared.reason, shared.bytes));
            }
        }
        // The exact triangles of a model-only object are a separate object, with its own row.
        if (!object.isOnlyModel()) {
            plan.exactCounts().forEach((reason, count) -> rows.add(exactRow(object, count, reason)));
        }
        return rows;
    }

    private static Row exactRow(SceneObject object, long triangles, PartReason reason) {
        int each =
                reason == PartReason.REPEATED ? TriangleBvh.BYTES_PER_COPIED_TRIANGLE : TriangleBvh.BYTES_PER_TRIANGLE;
        boolean isCoarsened = reason != PartReason.EXACT_GEOMETRY && object.representation() == Representation.NEURAL;
        double traced = PageTree.of(object.mesh())
                .filter(tree -> isCoarsened)
                .map(tree ->
                        (double) tree.trianglesOf(tree.roots()) / object.mesh().triangleCount())
                .orElse(1.0);
        return new Row(object.name(), triangles, reason, Math.round(traced * triangles * each));
    }

    private static PartReason reasonOf(SceneObject part, SceneObject whole, int neuralThreshold) {
        if (part.representation() == Representation.NEURAL) {
            return PartReason.EXACT_GEOMETRY;
        }
        if (whole.representation() == Representation.EXACT || whole.isOnlyModel()) {
            return PartReason.TAGGED;
        }
        boolean small = whole.representation() == Representation.AUTOMATIC
                && whole.mesh().triangleCount() < neuralThreshold;
        return small ? PartReason.UNDER_THRESHOLD : PartReason.MATERIAL;
    }
}
