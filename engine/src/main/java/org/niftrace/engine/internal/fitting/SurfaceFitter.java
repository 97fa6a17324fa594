package org.niftrace.engine.internal.fitting;

import java.util.BitSet;
import java.util.Optional;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.Skin;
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
    private static final double PLAIN_ENTRIES = 3;

    private static final double COLORED_ENTRIES = 6;
    private static final int LEAST_HASH_BITS = 8;
    private static final int MOST_HASH_BITS = 20;
    private static final int MOST_VOXELS = 128;
    private static final int LEVELS = 2;
    private static final int WIDTH = 32;

    /** Training draws this many points for each brick, if the settings have their preset's steps and batch. */
    private static final int POINTS_PER_BRICK = 256;

    private static final int STEPS_DIVISOR = 5;
    private static final int LEAST_BATCH = 256;
    private static final float LEARNING_RATE_SHARE = 0.3f;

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
        return new GridSizer(candidate, workers)
                .choose(
                        TOLERANCE * candidate.triangleSize() / (detail * detail),
                        detail * Math.max(BUDGET * exactBytes, small))
                .filter(trial -> isWorthwhile(candidate, trial.gridBytes(), trial.holeBytes()))
                .flatMap(trial -> build(candidate, trial, listener));
    }

    private boolean isWorthwhile(Candidate candidate, double modelBytes, double holeBytes) {
        return holeBytes <= MOST_HOLE_SHARE * candidate.exactBytes()
                && (forced || modelBytes + holeBytes <= PAYING_SHARE * candidate.exactBytes());
    }

    private Optional<Fit> build(Candidate candidate, GridSizer.Trial trial, ProgressListener listener) {
        Mesh mesh = candidate.mesh();

        BitSet bricks = DistanceSampler.bricksOf(mesh, candidate.triangles(), trial.lattice(), workers);
        DistanceGrid grid = DistanceSampler.sample(trial.lattice(), bricks, candidate.bvh(), workers, listener);

        int[] fillers = new GridFaults(grid, mesh, candidate.triangles(), candidate.bvh(), workers).cutHoles();

        int[] slots = TriangleSets.slotsOf(mesh, candidate.triangles());
        Architecture architecture = architectureFor(candidate.object(), slots, grid);
        long bytes = NeuralGeometry.bytes(architecture, grid);

        if (!isWorthwhile(candidate, (double) bytes, (double) TriangleBvh.BYTES_PER_TRIANGLE * fillers.length)) {
            return Optional.empty();
        }
        NeuralGeometry geometry = new SurfaceTrainer(Skin.of(candidate.object()), candidate.surface(), grid, slots)
                .train(architecture, trainingFor(grid), candidate.object().name(), workers, listener);
        ModelCheck.Result check = ModelCheck.run(candidate, geometry, false, fillers, workers);
        NeuralModel model = new NeuralModel(
                geometry,
                candidate.triangles().length - fillers.length,
                check.accuracy(),
                (float) trial.error(),
                false);
        PartReason reason = ErrorLimits.areKept(check.errors(), model) ? PartReason.SURFACE : PartReason.FORCED;
        return Optional.of(new Fit(new NeuralPart(model, slots, reason, check.errors(), 1), fillers));
    }

    private static Architecture architectureFor(SceneObject object, int[] slots, DistanceGrid grid) {
        double entries =
                grid.storedCount() * (SurfaceTrainer.isPlain(Skin.of(object), slots) ? PLAIN_ENTRIES : COLORED_ENTRIES);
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

    private TrainingSettings trainingFor(DistanceGrid grid) {
        TrainingSettings usual = TrainingSettings.DEFAULT;
        double points = (double) POINTS_PER_BRICK * grid.storedCount() * settings.batch() / usual.batch();
        return TrainingSettings.builder(Preset.DEFAULT)
                .steps(Scalars.ceilDiv(settings.steps(), STEPS_DIVISOR))
                .batch(Scalars.clamp((int) (points * STEPS_DIVISOR / usual.steps()), LEAST_BATCH, 8 * usual.batch()))
                .learningRate(Math.max(LEARNING_RATE_SHARE * settings.learningRate(), 1e-6f))
                .seed(settings.seed())
                .build();
    }
}
