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
import org.niftrace.engine.internal.fitting.PorousFitter;
import org.niftrace.engine.internal.fitting.RayModels;
import org.niftrace.engine.internal.fitting.SurfaceFitter;
import org.niftrace.engine.internal.grouping.Assemblies;
import org.niftrace.engine.internal.grouping.ConnectedPieces;
import org.niftrace.engine.internal.grouping.CutOuts;
import org.niftrace.engine.internal.grouping.EqualPieces;
import org.niftrace.engine.internal.grouping.TriangleGroups;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.lsnif.internal.composite.NeuralPart;

/**
 * Decides which of one object's triangles models stand for. It tries a surface model for each large connected piece, then
 * for the compact groups among the rest, and then a ray model for what is dense and fine. All else stays exact. Equal
 * pieces share their models and their BVHs. Only the object and the settings decide: no camera, thread count or clock does.
 */
final class MeshPartitioner {
    /** Raised whenever the same input would get another plan or other surface models. */
    static final int REVISION = 2;

    /** The fewest triangles for which each kind of model saves enough memory. */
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

    /** Pieces that repeat this often take little memory in a shared BVH, and are not pooled for a model. */
    private static final int OFTEN = 4;

    /** An object without models is only given copies if they save this share of its triangles. */
    private static final double LEAST_REPEATED_SHARE = 0.1;

    private final SceneObject object;
    private final ShadedMesh shadedMesh;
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

    private final int[] all;
    private final TriangleReasons reasons;

    /** The groups that a surface model has been tried for. */
    private final Set<IntList> triedGroups = new HashSet<>();

    /** A forced object keeps models that do not pay or that fail the check. */
    MeshPartitioner(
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
        shadedMesh = ShadedMesh.of(object);
        cutOut = CutOuts.of(shadedMesh);
        all = TriangleSets.all(mesh);
        reasons = new TriangleReasons(all.length, PartReason.LARGE);
    }

    CompositeModel plan() {
        int[] fine = groups.fine(all);
        reasons.set(fine, PartReason.SCATTERED);
        reasons.set(cutOut.stream().toArray(), PartReason.CUT_OUT);
        List<List<Copy>> equalPieces = EqualPieces.of(
                shadedMesh,
                pieces.all().stream()
                        .filter(piece -> piece.length >= Assemblies.LEAST_TRIANGLES)
                        .toList());
        equalPieces.stream().limit(MOST_PIECES).forEach(this::tryPiece);
        BitSet repeated = new BitSet();
        equalPieces.stream()
                .filter(copies -> !forced && copies.size() >= OFTEN && Assemblies.pay(mesh, copies))
                .flatMap(List::stream)
                .forEach(copy -> Arrays.stream(copy.triangles()).forEach(repeated::set));
        int[] pooled = TriangleSets.without(all, repeated);
        // Pieces that failed alone may be parts of one surface, as the tiles of a scan are.
        if (pieces.all().size() > 1) {
            trySurfaces(pooled);
        }
        tryPorous(groups.compact(reasons.untaken(pooled), POROUS_GAP, LEAST_POROUS));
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
        for (int place = parts.size() - 1; place >= partsBefore; place--) {
            NeuralPart part = parts.get(place);
            parts.addAll(
                    place + 1,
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
        for (int round = 0; round < ROUNDS && left.length >= LEAST_SURFACE; round++) {
            List<int[]> found = groups.compact(reasons.untaken(left), SURFACE_GAP, LEAST_SURFACE);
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
        int[] whole = reasons.untaken(surface);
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
        return candidate.triangles().length > all.length - reasons.untaken(all).length;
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
        int[] others = reasons.untaken(all);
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
        List<List<Copy>> repeats = Assemblies.among(
                shadedMesh,
                pieces.all().stream()
                        .map(piece -> reasons.among(piece, reason -> !reason.isNeural()))
                        .toList());
        long repeated = repeats.stream()
                .mapToLong(copies -> (copies.size() - 1L) * copies.get(0).triangles().length)
                .sum();
        return parts.isEmpty() && repeated < LEAST_REPEATED_SHARE * all.length ? List.of() : repeats;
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
