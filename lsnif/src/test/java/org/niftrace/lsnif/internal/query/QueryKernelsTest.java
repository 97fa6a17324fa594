package org.niftrace.lsnif.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.voxel.GridRays;

class QueryKernelsTest {
    private static final Architecture SHAPE = new Architecture(true, 32, 4, 2, 3, 12, 16, 1, 1, false);

    @ParameterizedTest
    @CsvSource({"1, 1", "15, -1", "17, 1", "63, -1", "64, 1"})
    void vectorKernelsMatchTheScalarOnes(int count, float side) {
        Queries byVector = run(new VectorQueryKernels(), count, side);
        Queries byScalar = run(new ScalarQueryKernels(), count, side);
        for (int lane = 0; lane < count; lane++) {
            int point = Queries.LANES + lane;
            int lookup = 3 * Queries.LANES + lane;
            assertThat(byVector.planes[point]).isEqualTo(byScalar.planes[point]);
            assertThat(byVector.across[point]).isEqualTo(byScalar.across[point]);
            assertThat(byVector.up[point]).isEqualTo(byScalar.up[point]);
            assertThat(byVector.entries[lookup]).isEqualTo(byScalar.entries[lookup]);
            for (int input = 9; input < 12; input++) {
                assertThat(byVector.inputs.get(input, lane)).isCloseTo(byScalar.inputs.get(input, lane), within(1e-5f));
                assertThat(byScalar.inputs.get(input, lane) != 0).isEqualTo(byScalar.used[point] > 0);
            }
        }
    }

    private static Queries run(QueryKernels kernels, int count, float side) {
        Random random = new Random(count);
        Queries queries = new Queries(SHAPE, new GridRays());
        queries.count = count;
        for (int lane = 0; lane < count; lane++) {
            for (int place = lane; place < 3 * GridRays.ROW; place += GridRays.ROW) {
                queries.rays.values[GridRays.ORIGIN + place] = random.nextFloat(2, 30);
                queries.rays.values[GridRays.DIRECTION + place] = random.nextFloat(-1, 1);
            }
            queries.rays.values[GridRays.POSITION + lane] = random.nextFloat();
            queries.used[Queries.LANES + lane] = lane % 5 == 4 ? 0 : 1;
        }
        kernels.findFace(queries, side, 1);
        kernels.locate(queries, 1, HashLevel.of(SHAPE).get(1), 3);
        kernels.interpolate(queries, 1, 3, random.ints(5 * Queries.LANES).toArray(), Queries.LANES, 0.01f);
        return queries;
    }
}
