package org.niftrace.wavefront.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.niftrace.core.internal.ray.Basis;

class LanesTest {
    private final Random random = new Random(1);
    private final Lanes3 first = randomVectors();
    private final Lanes3 second = randomVectors();

    @Test
    void theVectorKernelsGiveTheScalarOnesBits() {
        assertThat(resultsOf(new VectorLaneKernels())).isDeepEqualTo(resultsOf(new ScalarLaneKernels()));
    }

    @Test
    void theArctangentAndTheBasisAreTheScalarOnes() {
        Lanes angle = new ArctangentLanes().atan2(first.y, first.x, new Lanes());
        BasisLanes basis = new BasisLanes(first.normalize(new Lanes()));
        basis.update();
        Lanes3 local = basis.toLocal(second, new Lanes3());
        Lanes3 back = basis.toWorld(local, new Lanes3());
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            Vector3f normal = first.get(lane, new Vector3f());
            Vector3f world = second.get(lane, new Vector3f());
            assertThat(angle.get(lane)).isCloseTo((float) Math.atan2(normal.y, normal.x), within(2e-6f));
            assertThat(new Basis()
                            .around(normal)
                            .toLocal(world, new Vector3f())
                            .distance(local.get(lane, new Vector3f())))
                    .isLessThan(1e-5f);
            assertThat(back.get(lane, new Vector3f()).distance(world)).isLessThan(1e-5f);
        }
    }

    @Test
    void onlyPositiveLanesAreListed() {
        float[] values = {0, -0f, Float.MIN_VALUE, -1, Float.NaN, Float.POSITIVE_INFINITY, 2, 3};
        int[] lanes = new int[values.length];
        assertThat(new Lanes().load(values, 0, 8).listPositive(7, lanes)).isEqualTo(3);
        assertThat(lanes).startsWith(2, 5, 6);
    }

    private float[][] resultsOf(LaneKernels kernels) {
        return Stream.<Consumer<Lanes>>of(
                        result -> kernels.add(first.x, first.y, result),
                        result -> kernels.sub(first.x, first.y, result),
                        result -> kernels.mul(first.x, first.y, result),
                        result -> kernels.div(first.x, first.y, result),
                        result -> kernels.mulAdd(first.x, first.y, first.z, result),
                        result -> kernels.sqrt(first.x.abs(result), result),
                        result -> kernels.copySign(first.x, first.y, result),
                        result -> kernels.selectGreater(first.x, first.y, second.x, second.y, result),
                        result -> kernels.affine(first.x, 0.3f, 2, result),
                        result -> kernels.dot(first, second, result),
                        result -> kernels.sinTurns(first.x, result))
                .map(kernel -> {
                    Lanes result = new Lanes();
                    kernel.accept(result);
                    return result.values;
                })
                .toArray(float[][]::new);
    }

    private Lanes3 randomVectors() {
        Lanes3 vectors = new Lanes3();
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
            vectors.set(lane, new Vector3f(random.nextFloat(-2, 2), random.nextFloat(-2, 2), random.nextFloat(-2, 2)));
        }
        return vectors;
    }
}
