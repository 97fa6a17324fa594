package org.niftrace.engine.internal.fitting;

import java.util.BitSet;
import java.util.Optional;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.distance.BrickLattice;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.distance.DistanceSampler;
import org.niftrace.lsnif.internal.distance.GridCorrection;
import org.niftrace.lsnif.internal.distance.GridFaults;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.query.PointQueries;
import org.niftrace.lsnif.internal.training.SurfaceTrainer;

/** Gives a candidate a surface model: a distance grid as fine as its triangles call for, and a network sized by its area. */
public final class SurfaceFitter {
    /** The most {@link GridSizer.Trial#shadowError}, in median triangles. */
    private static final double TOLERANCE = 0.003;

    /** The grid may take this share of the BVH's memory, or a larger one if it stays this small. */
    private static final double BUDGET = 1.0 / 12;

    private static final double SMALL_BUDGET = 1.0 / 3;
    private static final double SMALL_BYTES = 500e3;

    /** A model pays if, with the triangles that fill its holes, it takes at most this share of the BVH's memory. */
    private static final double PAYING_SHARE = 0.6;

    /** With more of its triangles exact than this, a candidate is no surface for a grid. */
    private static final double MOST_HOLE_SHARE = 0.5;

    /** Entries of the hash grid's first level for each brick: where only the normal varies, and where colours do. */
    private static final double PLAIN_ENTRIES = 2;

    private static final double COLORED_ENTRIES = 6;
    private static final int LEAST_HASH_BITS = 8;
    private static final int MOST_HASH_BITS = 20;
    private static final int MOST_VOXELS = 128;
    private static final int LEVELS = 2;
    private static final int WIDTH = 32;

    /** Training draws this many points for each brick, if the settings have their preset's steps and batch. */
    private static final int POINTS_PER_BRICK = 256;

    private static final int STEPS_DIVISOR = 5;
    private static final int LEAST_BATCH = 512;

    /** What is left to learn of a normal is small, and needs short steps. */
    private static final float PLAIN_RATE_SHARE = 0.3f;

    private static final int REFINEMENTS = 2;

    /** A grid without its network. */
    private record Draft(GridSizer.Trial trial, DistanceGrid grid, int[] holeFillers) {
        long holeBytes() {
            return (long) TriangleBvh.BYTES_PER_TRIANGLE * holeFillers.length;
        }

        long bytes() {
            return grid.bytes() + holeBytes();
        }
    }

    private final TrainingSettings settings;
    private final boolean forced;
    private final Workers workers;

    /** A forced model need not pay. */
    public SurfaceFitter(TrainingSettings settings, boolean forced, Workers workers) {
        this.settings = settings;
        this.forced = forced;
        this.workers = workers;
    }

    /** Empty if no grid that pays has the candidate's shape. */
    public Optional<Fit> fit(Candidate candidate, ProgressListener listener) {
        double detail = settings.preset() == Preset.HIGH ? 2 : 1;
        double exactBytes = (double) candidate.exactBytes();
        double small = forced ? SMALL_BYTES : Math.min(SMALL_BUDGET * exactBytes, SMALL_BYTES);
        double budget = detail * Math.max(BUDGET * exactBytes, small);
        GridSizer sizer = new GridSizer(candidate, workers);
        return sizer.choose(TOLERANCE * candidate.triangleSize() / (detail * detail), budget)
                .filter(trial -> isWorthwhile(candidate, trial.gridBytes(), trial.holeBytes()))
                .flatMap(trial ->
                        refine(candidate, trial, sizer, Math.max(budget, PAYING_SHARE * exactBytes / 2), listener));
    }

    /** Takes finer cells for as long as they save more exact triangles than they cost, and then if the check fails. */
    private Optional<Fit> refine(
            Candidate candidate, GridSizer.Trial first, GridSizer sizer, double budget, ProgressListener listener) {
        Draft best = draft(candidate, first, listener);
        for (int round = 0; round < REFINEMENTS && best.holeBytes() > best.grid.bytes(); round++) {
            Optional<Draft> finer = sizer.finer(best.trial, budget).map(trial -> draft(candidate, trial, listener));
            if (finer.isEmpty() || finer.get().bytes() >= best.bytes()) {
                break;
            }
            best = finer.get();
        }
        Optional<Fit> fit = train(candidate, best, listener);
        if (fit.isEmpty() || fit.get().part().reason() != PartReason.FORCED) {
            return fit;
        }
        return sizer.finer(best.trial, budget)
                .flatMap(trial -> train(candidate, draft(candidate, trial, listener), listener))
                .or(() -> fit);
    }

    private boolean isWorthwhile(Candidate candidate, double modelBytes, double holeBytes) {
        return holeBytes <= MOST_HOLE_SHARE * candidate.exactBytes()
                && (forced || modelBytes + holeBytes <= PAYING_SHARE * candidate.exactBytes());
    }

    private Draft draft(Candidate candidate, GridSizer.Trial trial, ProgressListener listener) {
        Mesh mesh = candidate.mesh();
        BitSet bricks = DistanceSampler.bricksOf(mesh, candidate.triangles(), trial.lattice(), workers);
        DistanceGrid grid = DistanceSampler.sample(trial.lattice(), bricks, candidate.bvh(), workers, listener);
        return new Draft(
                trial, grid, new GridFaults(grid, mesh, candidate.triangles(), candidate.bvh(), workers).cutHoles());
    }

    private Optional<Fit> train(Candidate candidate, Draft draft, ProgressListener listener) {
        DistanceGrid grid = draft.grid;
        int[] fillers = draft.holeFillers;
        int[] slots = TriangleSets.slotsOf(candidate.mesh(), candidate.triangles());
        Architecture architecture = architectureFor(candidate.object(), slots, grid);
        long bytes = NeuralGeometry.bytes(architecture, grid);

        if (!isWorthwhile(candidate, (double) bytes, (double) draft.holeBytes())) {
            return Optional.empty();
        }
        GridCorrection.apply(grid, candidate.mesh(), candidate.triangles(), listener);
        NeuralGeometry geometry = new SurfaceTrainer(
                        ShadedMesh.of(candidate.object()), candidate.surface(), grid, slots)
                .train(
                        architecture,
                        trainingFor(grid, ShadedMesh.of(candidate.object()).isPlain(slots)),
                        candidate.object().name(),
                        workers,
                        listener);
        ModelCheck.Result check = ModelCheck.run(candidate, geometry, false, fillers, workers);
        NeuralModel model = new NeuralModel(
                geometry,
                candidate.triangles().length - fillers.length,
                check.accuracy(),
                (float) draft.trial.error(),
                false);
        PartReason reason = ErrorLimits.areKept(check.errors(), model) ? PartReason.SURFACE : PartReason.FORCED;
        return Optional.of(new Fit(new NeuralPart(model, slots, reason, check.errors(), 1, null), fillers));
    }

    private static Architecture architectureFor(SceneObject object, int[] slots, DistanceGrid grid) {
        double entries = grid.storedCount() * (ShadedMesh.of(object).isPlain(slots) ? PLAIN_ENTRIES : COLORED_ENTRIES);
        int hashBits = Scalars.clamp(Math.getExponent(entries), LEAST_HASH_BITS, MOST_HASH_BITS);
        BrickLattice lattice = grid.lattice;
        int side = Math.max(lattice.bricksX(), Math.max(lattice.bricksY(), lattice.bricksZ()));
        int voxels = Math.min(Integer.highestOneBit(2 * side - 1), MOST_VOXELS);
        return new Architecture(
                true,
                voxels,
                PointQueries.POINTS,
                LEVELS,
                Architecture.MAX_FEATURES,
                hashBits,
                WIDTH,
                1,
                slots.length,
                false);
    }

    private TrainingSettings trainingFor(DistanceGrid grid, boolean plain) {
        TrainingSettings usual = TrainingSettings.DEFAULT;
        double points = (double) POINTS_PER_BRICK * grid.storedCount() * settings.batch() / usual.batch();
        return TrainingSettings.builder(Preset.DEFAULT)
                .steps(Scalars.ceilDiv(settings.steps(), STEPS_DIVISOR))
                .batch(Scalars.clamp((int) (points * STEPS_DIVISOR / usual.steps()), LEAST_BATCH, 8 * usual.batch()))
                .learningRate(Math.max((plain ? PLAIN_RATE_SHARE : 1) * settings.learningRate(), 1e-6f))
                .seed(settings.seed())
                .build();
    }
}
