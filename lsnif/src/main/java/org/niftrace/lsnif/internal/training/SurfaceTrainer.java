package org.niftrace.lsnif.internal.training;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Vector3Array;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.SurfaceSampler;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.query.PointQueries;
import org.niftrace.lsnif.internal.query.Queries;

/**
 * Trains a surface model's network on points of its triangles: what to add to the grid's normal, the albedo and the
 * material. No ray is traced, so this is quick, and it runs on the CPU with every back end.
 */
public final class SurfaceTrainer {
    private static final int LANES = Queries.LANES;

    /** The albedo loss weight for a uniform colour, which is learned at once and would drown the normal loss. */
    private static final float PLAIN_ALBEDO_SCALE = 0.02f;

    private final ShadedMesh shadedMesh;
    private final float albedoScale;
    private final SurfaceSampler surface;
    private final DistanceGrid grid;
    private final int[] slots;

    /** Textures on disk are read at the mip of a cell, since random reads of their finest level would not fit in memory. */
    private final float footprint;

    /** {@code slots} lists the object's material slots that the triangles use, in ascending order. */
    public SurfaceTrainer(ShadedMesh shadedMesh, SurfaceSampler surface, DistanceGrid grid, int[] slots) {
        this.shadedMesh = shadedMesh;
        albedoScale = shadedMesh.isPlain(slots) ? PLAIN_ALBEDO_SCALE : 1;
        this.surface = surface;
        this.grid = grid;
        this.slots = slots;
        boolean tiled = shadedMesh.materials().stream()
                .flatMap(material -> Stream.ofNullable(material.baseColorTexture()))
                .anyMatch(texture ->
                        BitmapInternals.get().tilesOf(texture.bitmap()).isPresent());
        footprint = tiled ? 1 / grid.lattice.cellsPerUnit() : 0;
    }

    /** Of the settings, only the steps, the batch, the learning rate and the seed count. */
    public NeuralGeometry train(
            Architecture architecture,
            TrainingSettings settings,
            String name,
            Workers workers,
            ProgressListener listener) {
        SplittableRandom random = new SplittableRandom(settings.seed());
        Parameters parameters = new Parameters(architecture, random);

        Optimizer optimizer =
                new CpuOptimizer(parameters, largestShard -> new Pass(parameters), settings.batch(), random, workers);
        Trainer.optimize(
                optimizer, parameters, settings, name, new Progress(listener, "Training " + name, settings.steps()));
        return parameters.freeze(grid);
    }

    private final class Pass implements ShardPass {
        private final Architecture architecture;
        private final PointQueries queries;
        private final Backpropagation network;
        private final Loss loss;
        private final Vector3Array points = new Vector3Array(LANES);
        private final Vector3Array normals = new Vector3Array(LANES);
        private final HitBatch truth = new HitBatch(LANES);
        private final SurfacePoint point = new SurfacePoint();
        private final MaterialPoint material = new MaterialPoint(point);
        private final Vector3f scratch = new Vector3f();

        Pass(Parameters parameters) {
            architecture = parameters.architecture;
            queries = new PointQueries(architecture);
            network = new Backpropagation(parameters);
            loss = new Loss(architecture, false, network);
        }

        @Override
        public void compute(SplittableRandom random, int count, Gradients shard) {
            shard.clear();
            for (int first = 0; first < count; first += LANES) {
                int lanes = Math.min(LANES, count - first);
                for (int lane = 0; lane < lanes; lane++) {
                    draw(random, lane);
                }
                queries.fill(points, normals, 0, lanes);
                network.forward(queries.queries);
                for (int lane = 0; lane < lanes; lane++) {
                    int row = network.outputs().index(lane, 0);
                    for (int axis = 0; axis < 3; axis++) {
                        network.outputs().values()[row + architecture.normalOutput() + axis] +=
                                normals.along(axis)[lane];
                    }
                    loss.shading(row, truth, lane, albedoScale);
                }
                network.backward(queries.queries, shard);
            }
        }

        /** Draws a training point and projects it onto the grid's surface, which is where hits will lie. */
        private void draw(SplittableRandom random, int lane) {
            int slot = shadedMesh.mesh.materialSlot(surface.byArea(random, point));
            material.setFootprint(point.firstEdge, point.secondEdge, footprint);
            truth.normal.set(lane, point.normal);
            truth.albedo.set(lane, material.baseColor(shadedMesh, shadedMesh.inSlot(slot), scratch));
            truth.materialSlot[lane] = Arrays.binarySearch(slots, slot);
            Vector3f position = grid.lattice.toGrid(point.position);
            if (grid.normalAt(position, scratch)) {
                position.fma(-Scalars.clamp(grid.distanceAt(position.x, position.y, position.z), -1, 1), scratch);
            } else {
                scratch.set(point.faceNormal);
            }
            points.set(lane, position);
            normals.set(lane, scratch);
        }
    }
}
