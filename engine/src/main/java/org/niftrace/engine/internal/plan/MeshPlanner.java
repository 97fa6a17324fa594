package org.niftrace.engine.internal.plan;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.fitting.Candidate;
import org.niftrace.engine.internal.fitting.Fit;
import org.niftrace.engine.internal.fitting.RayModelFitter;
import org.niftrace.engine.internal.fitting.SurfaceModelFitter;
import org.niftrace.engine.internal.grouping.ConnectedPieces;
import org.niftrace.engine.internal.grouping.CutOuts;
import org.niftrace.engine.internal.grouping.EqualPieces;
import org.niftrace.engine.internal.grouping.RepeatedGroups;
import org.niftrace.engine.internal.grouping.TriangleGroups;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.lsnif.internal.composite.NeuralPart;

/**
 * Decides which of one object's triangles are replaced by neural models. It tries a surface model for each large
 * connected piece, then for the compact groups among the rest, and then a ray model for what is dense and fine. All
 * else stays exact. Equal pieces share their models and their BVHs. Only the object and the settings decide: no camera,
 * thread count or clock does.
 */
final class MeshPlanner {
    /** Raised whenever the same input would get another plan or other surface models. */
    static final int REVISION = 2;

    /** The fewest triangles for which each kind of model saves enough memory. */
    private static final int MIN_SURFACE_TRIANGLES = 1500;

    private static final int MIN_POROUS_TRIANGLES = 20_000;

    /** The gaps that keep groups apart, in median triangles. */
    private static final float SURFACE_GAP = 5;

    private static final float POROUS_GAP = 48;

    /** Only this many of the largest distinct pieces are tried alone; the rest are tried together. */
    private static final int MAX_PIECES = 256;

    /** Rounds of grouping. The triangles left after one have a larger median size, and may form new groups. */
    private static final int ROUNDS = 3;

    /** A surface's large triangles are modelled too if they add at most this fraction to its area. */
    private static final double ABSORBED_AREA = 0.1;

    /** An object's ray models share a training budget of this many single models, and their number is limited. */
    private static final double POROUS_TRAININGS = 3;

    private static final int MAX_RAY_MODELS = 8;

    /** Pieces that repeat this often take little memory in a shared BVH, and are not pooled for a model. */
    private static final int MIN_INSTANCED_COPIES = 4;

    /** An object without models is instanced only if that saves this fraction of its triangles. */
    private static final double MIN_REPEATED_FRACTION = 0.1;

    private final SceneObject object;
    private final ShadedMesh shadedMesh;
    private final Mesh mesh;
    private final boolean forced;
    private final Workers workers;
    private final PlanProgress progress;
    private final TriangleGroups groups;
    private final ConnectedPieces pieces;
    private final SurfaceModelFitter surfaces;
    private final RayModelFitter porous;
    private final List<NeuralPart> parts = new ArrayList<>();

    /** The alpha-cut triangles, which a distance grid cannot represent. */
    private final BitSet cutOut;

    private final int[] all;
    private final TriangleReasons reasons;

    /** The groups that a surface model has been tried for. */
    private final Set<IntList> triedGroups = new HashSet<>();

    /** A forced object keeps even models that save no memory or that fail the check. */
    MeshPlanner(
            SceneObject object,
            TrainingSettings settings,
            boolean forced,
            RayModelFitter.RayModels rayModels,
            Workers workers,
            PlanProgress progress) {
        this.object = object;
        this.forced = forced;
        this.workers = workers;
        this.progress = progress;
        mesh = object.mesh();
        groups = new TriangleGroups(mesh);
        pieces = new ConnectedPieces(mesh);
        surfaces = new SurfaceModelFitter(settings, forced, workers);
        porous = new RayModelFitter(settings, rayModels, workers);
        shadedMesh = ShadedMesh.of(object);
        cutOut = CutOuts.of(shadedMesh);
        all = TriangleSets.all(mesh);
        reasons = new TriangleReasons(all.length, PartReason.LARGE);
    }

    CompositeModel plan() {
        int[] fine = groups.fine(all);
        reasons.set(fine, PartReason.SCATTERED);
        reasons.set(cutOut.stream().toArray(), PartReason.CUT_OUT);
        List<int[]> large = pieces.all().stream()
                .filter(piece -> piece.length >= RepeatedGroups.MIN_TRIANGLES)
                .toList();
        List<List<Copy>> equalPieces = EqualPieces.of(shadedMesh, large);
        equalPieces.stream().limit(MAX_PIECES).forEach(this::tryPiece);
        BitSet repeated = new BitSet();
        equalPieces.stream()
                .filter(copies -> !forced
                        && copies.size() >= MIN_INSTANCED_COPIES
                        && RepeatedGroups.isWorthInstancing(mesh, copies))
                .flatMap(List::stream)
                .forEach(copy -> Arrays.stream(copy.triangles()).forEach(repeated::set));
        int[] pooled = TriangleSets.without(all, repeated);
        // Pieces that failed alone may be parts of one surface, as the tiles of a scan are.
        if (pieces.all().size() > 1) {
            trySurfaces(pooled);
        }
        tryPorous(groups.compact(reasons.uncovered(pooled), POROUS_GAP, MIN_POROUS_TRIANGLES));
        if (forced && parts.isEmpty() && fine.length > 0) {
            if (!cutOut.isEmpty() || !trySurface(fine)) {
                tryPorous(List.of(fine));
            }
        }
        return result();
    }

    /** Plans the first of some equal pieces, and gives the others its models. */
    private void tryPiece(List<Copy> equals) {
        int[] prototype = equals.get(0).triangles();
        List<Copy> copies = equals.subList(1, equals.size());
        int partsBefore = parts.size();
        trySurfaces(prototype);
        copies.forEach(copy -> reasons.copy(prototype, copy.triangles()));
        for (int index = parts.size() - 1; index >= partsBefore; index--) {
            NeuralPart part = parts.get(index);
            parts.addAll(
                    index + 1,
                    copies.stream()
                            .map(copy -> part.copiedBy(copy.toPrototype()))
                            .toList());
        }
        if (parts.size() > partsBefore) {
            progress.advanceTo(progress.done() + (long) copies.size() * prototype.length);
        }
    }

    private void trySurfaces(int[] triangles) {
        int[] left = TriangleSets.without(triangles, cutOut);
        for (int round = 0; round < ROUNDS && left.length >= MIN_SURFACE_TRIANGLES; round++) {
            List<int[]> found = groups.compact(reasons.uncovered(left), SURFACE_GAP, MIN_SURFACE_TRIANGLES);
            if (found.isEmpty()) {
                return;
            }
            for (int[] group : found) {
                left = TriangleSets.without(left, TriangleSets.toBits(group));
                if (triedGroups.add(IntArrayList.wrap(group))) {
                    trySurface(group);
                }
            }
        }
    }

    private boolean trySurface(int[] group) {
        progress.report();
        int[] surface = TriangleSets.without(pieces.around(group).toArray(), cutOut);
        int[] whole = reasons.uncovered(surface);
        boolean absorbs = areaOf(whole) <= (1 + ABSORBED_AREA) * areaOf(group)
                && TriangleSets.boundsOf(mesh, whole).diagonal()
                        <= (1 + ABSORBED_AREA)
                                * TriangleSets.boundsOf(mesh, group).diagonal();
        Candidate candidate = candidateOf(absorbs ? whole : group, surface);
        reasons.set(group, PartReason.THIN);
        return surfaces.fit(candidate, progress.forNext(group.length))
                .filter(fit -> keep(candidate, fit))
                .isPresent();
    }

    private void tryPorous(List<int[]> found) {
        List<Candidate> candidates = found.stream()
                .limit(MAX_RAY_MODELS)
                .map(group -> candidateOf(group, group))
                .filter(candidate -> RayModelFitter.suits(candidate) || (forced && exceedsCovered(candidate)))
                .toList();
        for (Candidate candidate : candidates) {
            progress.report();
            double stepFraction = Math.min(1, POROUS_TRAININGS / candidates.size());
            keep(candidate, porous.fit(candidate, stepFraction, progress.forNext(candidate.triangles().length)));
        }
    }

    /** Even a forced object gets an unsuitable ray model only for more triangles than models already cover. */
    private boolean exceedsCovered(Candidate candidate) {
        return candidate.triangles().length > all.length - reasons.uncovered(all).length;
    }

    private boolean keep(Candidate candidate, Fit fit) {
        if (fit.part().reason() == PartReason.FORCED && !forced) {
            reasons.set(candidate.triangles(), PartReason.FAILED_CHECK);
            return false;
        }
        parts.add(fit.part());
        reasons.set(candidate.triangles(), fit.part().reason());
        reasons.set(fit.holeFillers(), PartReason.EDGES);
        return true;
    }

    private CompositeModel result() {
        int[] fillers = reasons.among(all, reason -> reason == PartReason.EDGES);
        int[] others = reasons.uncovered(all);
        List<List<Copy>> repeats = exactRepeats();
        repeats.stream()
                .flatMap(copies -> copies.stream().skip(1))
                .forEach(copy -> reasons.set(copy.triangles(), PartReason.REPEATED));
        ExactTriangles listed = parts.isEmpty() && repeats.isEmpty()
                ? ExactTriangles.NONE
                : ExactTriangles.of(mesh, fillers, others, repeats);
        return new CompositeModel(
                mesh.bounds(), mesh.materialCount(), List.copyOf(parts), reasons.exactCounts(), listed);
    }

    private List<List<Copy>> exactRepeats() {
        List<int[]> exactPieces = pieces.all().stream()
                .map(piece -> reasons.among(piece, reason -> !reason.isNeural()))
                .toList();
        List<List<Copy>> repeats = RepeatedGroups.among(shadedMesh, exactPieces);
        long repeated = repeats.stream()
                .mapToLong(copies -> (copies.size() - 1L) * copies.get(0).triangles().length)
                .sum();
        return parts.isEmpty() && repeated < MIN_REPEATED_FRACTION * all.length ? List.of() : repeats;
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
}
