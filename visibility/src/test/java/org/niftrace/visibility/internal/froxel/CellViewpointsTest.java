package org.niftrace.visibility.internal.froxel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellViewpointsTest {
    private static final int SIDE = 16;
    private static final int MAX_VIEWPOINTS = CellViewpoints.MAX_ROUNDS * CellViewpoints.ROUND;

    /** All viewpoints see some froxels, and the first ones each see ten more that no other does. */
    @ParameterizedTest
    @CsvSource({"0, 0, 1", "200, 8, 1", "180, 8, 8", "0, 64, 8"})
    void roundsFollowWhileMuchIsSeenByOnlyOneViewpoint(int common, int loners, int expectedRounds) {
        int[] rounds = {0};

        FroxelGrid seen = CellViewpoints.seen(SIDE, CellViewpoints.MAX_ROUNDS, first -> {
            rounds[0]++;
            return IntStream.range(first, first + CellViewpoints.ROUND)
                    .mapToObj(viewpoint -> {
                        FroxelGrid own = gridOf(0, common);
                        own.addAll(gridOf(common + 10 * viewpoint, viewpoint < loners ? 10 : 0));
                        return own;
                    })
                    .toList();
        });

        assertThat(rounds[0]).isEqualTo(expectedRounds);
        assertThat(seen.count()).isEqualTo(common + 10 * loners);
    }

    @Test
    void theyStopOnceALaterRoundHasConfirmedTheFirst() {
        int[] rounds = {0};

        CellViewpoints.seen(SIDE, CellViewpoints.MAX_ROUNDS, first -> {
            rounds[0]++;
            return IntStream.range(0, CellViewpoints.ROUND)
                    .mapToObj(viewpoint -> gridOf(10 * viewpoint, 10))
                    .toList();
        });

        assertThat(rounds[0]).isEqualTo(2);
    }

    @Test
    void theyCoverTheCellsSurface() {
        List<Vector3d> viewpoints = IntStream.range(0, MAX_VIEWPOINTS)
                .mapToObj(CellViewpoints::offsetOf)
                .toList();

        assertThat(viewpoints).allSatisfy(offset -> assertThat(offset.length()).isCloseTo(1, within(1e-9)));
        assertThat(IntStream.range(0, 500).mapToObj(ViewCell::evenDirection))
                .allMatch(point -> viewpoints.stream().anyMatch(viewpoint -> viewpoint.distance(point) < 0.6))
                .noneMatch(point -> viewpoints.stream().anyMatch(viewpoint -> viewpoint.distance(point) < 1e-6));
    }

    private static FroxelGrid gridOf(int first, int count) {
        FroxelGrid grid = new FroxelGrid(SIDE);
        IntStream.range(first, first + count).forEach(grid::add);
        return grid;
    }
}
