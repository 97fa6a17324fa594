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

/** Fits a surface model to a candidate: a distance grid sized by its triangles, and a network sized by its area. */
public final class SurfaceModelFitter {
    /** The limit on {@link GridSizer.Trial#shadowError}, in median triangle sizes. */
    private static final double TOLERANCE = 0.003;

    /** The grid may take this fraction of the BVH's memory, or the larger fraction up to {@link #SMALL_BYTES}. */
    private static final double BUDGET = 1.0 / 12;

    private static final double SMALL_BUDGET = 1.0 / 3;
    private static final double SMALL_BYTES = 500e3;

    /** A model is worthwhile if it and its hole-filling triangles take at most this fraction of the BVH's memory. */
    private static final double MAX_MEMORY_RATIO = 0.6;

    /** A candidate is rejected if more than this fraction of its triangles would have to fill holes. */
    private static final double MAX_HOLE_FRACTION = 0.5;

    /** First-level hash grid entries per brick: for a uniform colour, where only the normal varies, and otherwise. */
    private static final double PLAIN_ENTRIES = 2;

    private static final double COLORED_ENTRIES = 6;
    private static final int MIN_HASH_BITS = 8;
    private static final int MAX_HASH_BITS = 20;
    private static final int MAX_VOXELS = 128;
    private static final int LEVELS = 2;
    private static final int WIDTH = 32;

    /** Training draws this many points for each brick, if the settings have their preset's steps and batch. */
    private static final int POINTS_PER_BRICK = 256;

    private static final int STEPS_DIVISOR = 5;
    private static final int MIN_BATCH = 512;

    /** With a uniform colour only a small normal correction is learned, which needs a lower learning rate. */
    private static final float PLAIN_RATE_SCALE = 0.3f;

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

    /** A forced model is kept even if it saves no memory. */
    public SurfaceModelFitter(TrainingSettings settings, boolean forced, Workers workers) {
        this.settings = settings;
        this.forced = forced;
        this.workers = workers;
    }

    /** Empty if no grid can represent the candidate and save enough memory. */
    public Optional<Fit> fit(Candidate candidate, ProgressListener listener) {
        double detail = settings.preset() == Preset.HIGH ? 2 : 1;
        double exactBytes = (double) candidate.exactBytes();
        double small = forced ? SMALL_BYTES : Math.min(SMALL_BUDGET * exactBytes, SMALL_BYTES);
        double budget = detail * Math.max(BUDGET * exactBytes, small);
        GridSizer sizer = new GridSizer(candidate, workers);
        return sizer.choose(TOLERANCE * candidate.triangleSize() / (detail * detail), budget)
                .filter(trial -> isWorthwhile(candidate, trial.gridBytes(), trial.holeBytes()))
                .flatMap(trial ->
                        refine(candidate, trial, sizer, Math.max(budget, MAX_MEMORY_RATIO * exactBytes / 2), listener));
    }

    /** Refines the grid while that saves more in exact triangles than it costs, and once more if the check fails. */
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
        return holeBytes <= MAX_HOLE_FRACTION * candidate.exactBytes()
                && (forced || modelBytes + holeBytes <= MAX_MEMORY_RATIO * candidate.exactBytes());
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
        ShadedMesh shadedMesh = ShadedMesh.of(candidate.object());
        TrainingSettings training = trainingFor(grid, shadedMesh.isPlain(slots));
        NeuralGeometry geometry = new SurfaceTrainer(shadedMesh, candidate.surface(), grid, slots)
                .train(architecture, training, candidate.object().name(), workers, listener);
        ModelCheck.Result check = ModelCheck.run(candidate, geometry, false, fillers, workers);
        NeuralModel model = new NeuralModel(
                geometry,
                candidate.triangles().length - fillers.length,
                check.accuracy(),
                (float) draft.trial.error(),
                false);
        PartReason reason = ErrorLimits.areMet(check.errors(), model) ? PartReason.SURFACE : PartReason.FORCED;
        return Optional.of(new Fit(new NeuralPart(model, slots, reason, check.errors(), 1), fillers));
    }

    private static Architecture architectureFor(SceneObject object, int[] slots, DistanceGrid grid) {
        double entries = grid.storedCount() * (ShadedMesh.of(object).isPlain(slots) ? PLAIN_ENTRIES : COLORED_ENTRIES);
        int hashBits = Scalars.clamp(Math.getExponent(entries), MIN_HASH_BITS, MAX_HASH_BITS);
        BrickLattice lattice = grid.lattice;
        int side = Math.max(lattice.bricksX(), Math.max(lattice.bricksY(), lattice.bricksZ()));
        int voxels = Math.min(Integer.highestOneBit(2 * side - 1), MAX_VOXELS);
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
        TrainingSettings defaults = TrainingSettings.DEFAULT;
        double points = (double) POINTS_PER_BRICK * grid.storedCount() * settings.batch() / defaults.batch();
        return TrainingSettings.builder(Preset.DEFAULT)
                .steps(Scalars.ceilDiv(settings.steps(), STEPS_DIVISOR))
                .batch(Scalars.clamp(
                        (int) (points * STEPS_DIVISOR / defaults.steps()), MIN_BATCH, 8 * defaults.batch()))
                .learningRate(Math.max((plain ? PLAIN_RATE_SCALE : 1) * settings.learningRate(), 1e-6f))
                .seed(settings.seed())
                .build();
    }
}
