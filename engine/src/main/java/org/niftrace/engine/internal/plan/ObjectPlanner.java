package org.niftrace.engine.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.fitting.Candidate;
import org.niftrace.engine.internal.fitting.Fit;
import org.niftrace.engine.internal.fitting.PorousFitter;
import org.niftrace.engine.internal.fitting.RayModels;
import org.niftrace.engine.internal.fitting.SurfaceFitter;
import org.niftrace.engine.internal.grouping.ConnectedPieces;
import org.niftrace.engine.internal.grouping.CutOuts;
import org.niftrace.engine.internal.grouping.TriangleGroups;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.lsnif.internal.composite.NeuralPart;

/**
 * Decides which of one object's triangles models stand for. It tries a surface model for each large connected piece, then
 * for the compact groups among the rest, and then a ray model for what is dense and fine. All else stays exact. Only the
 * object and the settings decide: no camera, thread count or clock does.
 */
final class ObjectPlanner {
    /** Raised whenever the same input would get another plan or other surface models. */
    static final int REVISION = 1;

    /** The fewest triangles for which each kind of model is faster and smaller than a BVH. */
    private static final int LEAST_SURFACE = 1500;

    private static final int LEAST_POROUS = 20_000;

    /** The gaps that keep groups apart, in median triangles. */
    private static final float SURFACE_GAP = 5;

    private static final float POROUS_GAP = 48;

    /** Smaller pieces are only tried together. */
    private static final int MOST_PIECES = 256;

    /** What is left after one round has a larger median, and may make groups of its own. */
    private static final int ROUNDS = 3;

    /** A surface's large triangles are modelled too if they add at most this share to its area. */
    private static final double ABSORBED_AREA = 0.1;

    /** All ray models of an object together train this many times as long as one, and there are at most so many. */
    private static final double POROUS_TRAININGS = 3;

    private static final int MOST_POROUS = 8;

    private final SceneObject object;
    private final Mesh mesh;
    private final boolean forced;
    private final Workers workers;
    private final PlanProgress progress;
    private final TriangleGroups groups;
    private final ConnectedPieces pieces;
    private final SurfaceFitter surfaces;
    private final PorousFitter porous;
    private final List<NeuralPart> parts = new ArrayList<>();

    /** The triangles that alpha cuts, which no distance grid can stand for. */
    private final BitSet cutOut;

    /** Those that a model has been kept for, whether it stands for them or they fill its holes. */
    private final BitSet taken = new BitSet();

    /** Why triangles stay exact. A later reason replaces an earlier one. */
    private final Map<PartReason, BitSet> reasons = new EnumMap<>(PartReason.class);

    /** A forced object keeps models that do not pay or that fail the check. */
    ObjectPlanner(
            SceneObject object,
            TrainingSettings settings,
            boolean forced,
            RayModels rayModels,
            Workers workers,
            PlanProgress progress) {
        this.object = object;
        this.forced = forced;
        this.workers = workers;
        this.progress = progress;
        mesh = object.mesh();
        groups = new TriangleGroups(mesh);
        pieces = new ConnectedPieces(mesh);
        surfaces = new SurfaceFitter(settings, forced, workers);
        porous = new PorousFitter(settings, rayModels, workers);
        cutOut = CutOuts.of(Skin.of(object));
    }

    CompositeModel plan() {
        int[] all = TriangleSets.all(mesh);
        int[] fine = groups.fine(all);
        explain(all, PartReason.LARGE);
        explain(fine, PartReason.SCATTERED);
        explain(cutOut.stream().toArray(), PartReason.CUT_OUT);
        BitSet tried = (BitSet) cutOut.clone();
        for (int[] piece : pieces.all().subList(0, Math.min(pieces.all().size(), MOST_PIECES))) {
            trySurfaces(piece, tried);
        }
        // Pieces that failed alone may be parts of one surface, as the tiles of a scan are.
        boolean onePiece = pieces.all().size() == 1;
        trySurfaces(all, onePiece ? tried : (BitSet) cutOut.clone());
        tryPorous(groups.compact(without(all, taken), POROUS_GAP, LEAST_POROUS));
        if (forced && parts.isEmpty() && fine.length > 0) {
            if (!cutOut.isEmpty() || !trySurface(fine)) {
                tryPorous(List.of(fine));
            }
        }
        return result();
    }

    private void trySurfaces(int[] triangles, BitSet tried) {
        for (int round = 0; round < ROUNDS; round++) {
            List<int[]> found = groups.compact(without(without(triangles, taken), tried), SURFACE_GAP, LEAST_SURFACE);
            if (found.isEmpty()) {
                return;
            }
            for (int[] group : found) {
                tried.or(TriangleSets.toBits(group));
                trySurface(group);
            }
        }
    }

    private boolean trySurface(int[] group) {
        progress.report();
        int[] surface = without(pieces.around(group).toArray(), cutOut);
        int[] whole = without(surface, taken);
        boolean absorbs = areaOf(whole) <= (1 + ABSORBED_AREA) * areaOf(group)
                && TriangleSets.boundsOf(mesh, whole).diagonal()
                        <= (1 + ABSORBED_AREA)
                                * TriangleSets.boundsOf(mesh, group).diagonal();
        Candidate candidate = candidateOf(absorbs ? whole : group, surface);
        explain(group, PartReason.THIN);
        return surfaces.fit(candidate, progress.forNext(group.length))
                .filter(fit -> keep(candidate, fit))
                .isPresent();
    }

    private void tryPorous(List<int[]> found) {
        List<Candidate> candidates = found.stream()
                .limit(MOST_POROUS)
                .map(group -> candidateOf(group, group))
                .filter(candidate -> PorousFitter.suits(candidate) || (forced && isMostlyUntaken(candidate)))
                .toList();
        for (Candidate candidate : candidates) {
            progress.report();
            double stepShare = Math.min(1, POROUS_TRAININGS / candidates.size());
            keep(candidate, porous.fit(candidate, stepShare, progress.forNext(candidate.triangles().length)));
        }
    }

    /** What is left between the surfaces of a forced object is no reason for a model that would fail. */
    private boolean isMostlyUntaken(Candidate candidate) {
        return candidate.triangles().length > taken.cardinality();
    }

    private boolean keep(Candidate candidate, Fit fit) {
        if (fit.part().reason() == PartReason.FORCED && !forced) {
            explain(candidate.triangles(), PartReason.FAILED_CHECK);
            return false;
        }
        BitSet own = TriangleSets.toBits(candidate.triangles());
        parts.add(fit.part());
        taken.or(own);
        reasons.values().forEach(triangles -> triangles.andNot(own));
        explain(fit.holeFillers(), PartReason.EDGES);
        return true;
    }

    private void explain(int[] triangles, PartReason reason) {
        BitSet bits = TriangleSets.toBits(triangles);
        reasons.values().forEach(others -> others.andNot(bits));
        reasons.computeIfAbsent(reason, added -> new BitSet()).or(bits);
    }

    private CompositeModel result() {
        BitSet exact = new BitSet();
        Map<PartReason, Integer> counts = new EnumMap<>(PartReason.class);
        reasons.forEach((reason, triangles) -> {
            exact.or(triangles);
            if (!triangles.isEmpty()) {
                counts.put(reason, triangles.cardinality());
            }
        });
        BitSet fillers = reasons.getOrDefault(PartReason.EDGES, new BitSet());
        exact.andNot(fillers);
        ExactTriangles listed = parts.isEmpty()
                ? ExactTriangles.NONE
                : ExactTriangles.of(
                        mesh, fillers.stream().toArray(), exact.stream().toArray());
        return new CompositeModel(mesh.bounds(), mesh.materialCount(), List.copyOf(parts), counts, listed);
    }

    private Candidate candidateOf(int[] triangles, int[] surface) {
        return Candidate.of(object, triangles, groups.medianSize(triangles), surface, workers);
    }

    private double areaOf(int[] triangles) {
        return Arrays.stream(triangles)
                .mapToDouble(groups::sizeOf)
                .map(size -> size * size / 2)
                .sum();
    }

    private static int[] without(int[] triangles, BitSet leftOut) {
        return Arrays.stream(triangles)
                .filter(triangle -> !leftOut.get(triangle))
                .toArray();
    }
}
