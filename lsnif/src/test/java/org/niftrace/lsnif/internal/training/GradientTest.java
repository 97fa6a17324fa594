package org.niftrace.lsnif.internal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.query.Queries;
import org.niftrace.lsnif.internal.query.QueryStream;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.Voxelizer;

/** Checks the backward pass against finite differences of the five losses, written out anew in doubles. */
class GradientTest {
    private static final int RAYS = 150;
    private static final double STEP = 1e-7;

    private final RayBatch rays = new RayBatch(RAYS);
    private final HitBatch truth = new HitBatch(RAYS);

    /** The albedo loss divides by the prediction as if it were a constant, so the unchanged network's is kept. */
    private final List<Double> albedoDivisors = new ArrayList<>();

    private int nextDivisor;
    private float[] movedValues;
    private int movedIndex;
    private double move;
    private boolean twoSided;
    private Architecture shape;
    private Parameters parameters;
    private VoxelGrid voxels;

    @ParameterizedTest
    @CsvSource({
        "true, 4, 4, 2, false, false",
        "true, 3, 2, 1, true, false",
        "false, 6, 3, 2, false, false",
        "true, 3, 4, 1, false, true"
    })
    void matchesFiniteDifferences(
            boolean runWise, int points, int features, int hiddenLayers, boolean twoSided, boolean sided) {
        this.twoSided = twoSided;
        shape = new Architecture(runWise, 4, points, 2, features, 8, 16, hiddenLayers, 3, sided);
        SplittableRandom random = new SplittableRandom(1);
        prepare(random);
        Gradients gradients = new Gradients(shape);
        new GradientPass(parameters, voxels, twoSided).compute(rays, truth, gradients);
        loss();

        for (Layer layer : parameters.layers) {
            Matrix weights = layer.within(parameters.network.parameters());
            for (int trial = 0; trial < 40; trial++) {
                int input = trial % 4 == 0 ? layer.inputs() : random.nextInt(layer.inputs());
                check(weights.values(), gradients.network, weights.index(input, trial % layer.outputs()));
            }
        }
        for (int index = 0; index < shape.levels(); index++) {
            TrainedLevel level = parameters.levels.get(index);
            level.scatter(gradients.levels.get(index), 0, 100);
            level.scatter(gradients.levels.get(index), 100, level.layout.entries());
            double largest = 0;
            for (int trial = 0; trial < 40; trial++) {
                int parameter = random.nextInt(level.layout.mask()) * Architecture.MAX_FEATURES + trial % features;
                largest = Math.max(largest, check(level.table.parameters(), level.table.gradients(), parameter));
            }
            assertThat(largest).isGreaterThan(0.1);
        }
    }

    private void prepare(SplittableRandom random) {
        int triangles = TestMeshes.sphere(8, 0.3f).build().triangleCount();
        Mesh mesh = TestMeshes.sphere(8, 0.3f)
                .smoothNormals()
                .materialSlots(IntStream.range(0, triangles)
                        .map(triangle -> triangle % 3)
                        .toArray())
                .build();
        SceneObject object = SceneObject.of(
                "ball", mesh, Material.matte(new Rgb(0.9f, 0.1f, 0.3f)), Material.DEFAULT, Material.matte(Rgb.BLACK));
        try (Workers workers = new Workers(1)) {
            voxels = Voxelizer.voxelize(mesh, shape.voxels(), workers);
            new RaySampler(object, TriangleBvh.build(mesh, workers), voxels.space(), true, shape.sided())
                    .sample(random, RAYS, rays, truth);
        }
        parameters = new Parameters(shape, random);
        for (TrainedLevel level : parameters.levels) {
            float[] table = level.table.parameters();
            for (int index = 0; index < table.length; index++) {
                table[index] *= 1e4f;
            }
        }
    }

    private double check(float[] values, float[] gradients, int index) {
        movedValues = values;
        movedIndex = index;
        move = STEP;
        double above = loss();
        move = -STEP;
        double slope = (above - loss()) / (2 * STEP);
        assertThat((double) gradients[index]).isCloseTo(slope, within(1e-3 * (1 + Math.abs(slope))));
        return Math.abs(slope);
    }

    /** A parameter in doubles, so that its step can be too small to cross the kink of a ReLU. */
    private double parameter(float[] values, int index) {
        return values[index] + (values == movedValues && index == movedIndex ? move : 0);
    }

    private double loss() {
        nextDivisor = 0;
        double sum = 0;
        QueryStream stream = new QueryStream(shape);
        stream.start();
        while (stream.next(rays, voxels)) {
            for (int lane = 0; lane < stream.queries.count(); lane++) {
                sum += lossOfQuery(stream, lane);
            }
        }
        return sum;
    }

    private double lossOfQuery(QueryStream stream, int lane) {
        Queries queries = stream.queries;
        double[] outputs = forward(queries, lane);
        int index = queries.rays.index(lane);
        double hit = queries.rays.positionAt(lane, truth.distance[index]);
        double logTotal = Math.log(1
                + Arrays.stream(outputs, 0, queries.segmentCounts[lane])
                        .map(Math::exp)
                        .sum());
        for (int segment = 0; segment < queries.segmentCounts[lane]; segment++) {
            double start = queries.boundary(segment, lane);
            double end = queries.boundary(segment + 1, lane);
            if (hit <= end) {

                double placeError =
                        Math.abs(sigmoid(outputs[shape.positionOutput() + segment]) - (hit - start) / (end - start));
                return logTotal
                        - outputs[segment]
                        + Loss.positionWeight(shape) * placeError
                        + surfaceLoss(outputs, index);
            }
        }
        stream.proceed(lane);
        return logTotal;
    }

    private double surfaceLoss(double[] outputs, int index) {
        Vector3d normal = new Vector3d(Arrays.copyOfRange(outputs, shape.normalOutput(), shape.albedoOutput()));
        double cosine = normal.normalize().dot(new Vector3d(truth.normal.get(index, new Vector3f())));
        cosine *= truth.materialSlot[index] < shape.materials() ? 1 : -1;
        double sum = Loss.normalWeight(shape) * (1 - (twoSided ? Math.abs(cosine) : cosine));
        for (int channel = 0; channel < 3; channel++) {
            double albedo = sigmoid(outputs[shape.albedoOutput() + channel]);
            if (nextDivisor == albedoDivisors.size()) {
                albedoDivisors.add(albedo * albedo + Loss.ALBEDO_FLOOR);
            }
            sum += Loss.albedoWeight(shape)
                    * Math.pow(albedo - truth.albedo.get(index, new Vector3f()).get(channel), 2)
                    / albedoDivisors.get(nextDivisor++)
                    / 3;
        }
        double total = Arrays.stream(outputs, shape.materialOutput(), shape.outputs())
                .map(Math::exp)
                .sum();
        return sum + Math.log(total) - outputs[shape.materialOutput() + truth.materialSlot[index]];
    }

    private double[] forward(Queries queries, int lane) {
        double[] values = new double[shape.inputs()];
        Arrays.setAll(
                values,
                input -> input < shape.featureInputs()
                        ? feature(queries, lane, input)
                        : queries.inputs.get(input, lane));
        for (Layer layer : parameters.layers) {
            Matrix weights = layer.within(parameters.network.parameters());
            boolean hidden = layer.end() < weights.values().length;
            double[] next = new double[layer.outputs()];
            for (int output = 0; output < next.length; output++) {
                double sum = parameter(weights.values(), weights.index(layer.inputs(), output));
                for (int input = 0; input < layer.inputs(); input++) {
                    sum += values[input] * parameter(weights.values(), weights.index(input, output));
                }
                next[output] = hidden && sum < 0 ? LayerKernels.LEAK * sum : sum;
            }
            values = next;
        }
        return values;
    }

    private double feature(Queries queries, int lane, int input) {
        int lookup = input / shape.features();
        TrainedLevel level = parameters.levels.get(lookup % shape.levels());
        int source = lookup * Queries.LANES + lane;
        double sum = 0;
        for (int row = 0; row < 2; row++) {
            for (int column = 0; column < 2; column++) {
                int entry = queries.entries[source] + row * level.layout.rowStep() + column;
                double weight = (1 - Math.abs(column - queries.columnWeights[source]))
                        * (1 - Math.abs(row - queries.rowWeights[source]));
                sum += weight
                        * parameter(
                                level.table.parameters(), entry * Architecture.MAX_FEATURES + input % shape.features());
            }
        }
        return sum * queries.used[lookup / shape.levels() * Queries.LANES + lane];
    }

    private static double sigmoid(double value) {
        return 1 / (1 + Math.exp(-value));
    }
}
