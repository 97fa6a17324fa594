package org.niftrace.visibility.internal.froxel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoutsTest {
    private static final int SIDE = 16;
    private static final int MOST = Scouts.MOST_ROUNDS * Scouts.ROUND;

    /** All scouts see some froxels, and the first ones each see ten more that no other does. */
    @ParameterizedTest
    @CsvSource({"0, 0, 1", "200, 8, 1", "180, 8, 8", "0, 64, 8"})
    void roundsFollowWhileMuchIsSeenByOneScoutAlone(int common, int loners, int expectedRounds) {
        int[] rounds = {0};

        FroxelGrid seen = Scouts.seen(SIDE, Scouts.MOST_ROUNDS, first -> {
            rounds[0]++;
            return IntStream.range(first, first + Scouts.ROUND)
                    .mapToObj(scout -> {
                        FroxelGrid own = gridOf(0, common);
                        own.addAll(gridOf(common + 10 * scout, scout < loners ? 10 : 0));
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

        Scouts.seen(SIDE, Scouts.MOST_ROUNDS, first -> {
            rounds[0]++;
            return IntStream.range(0, Scouts.ROUND)
                    .mapToObj(scout -> gridOf(10 * scout, 10))
                    .toList();
        });

        assertThat(rounds[0]).isEqualTo(2);
    }

    @Test
    void theyCoverTheCellsSurface() {
        List<Vector3d> scouts =
                IntStream.range(0, MOST).mapToObj(Scouts::offsetOf).toList();

        assertThat(scouts).allSatisfy(offset -> assertThat(offset.length()).isCloseTo(1, within(1e-9)));
        assertThat(IntStream.range(0, 500).mapToObj(ViewCell::evenDirection))
                .allMatch(point -> scouts.stream().anyMatch(scout -> scout.distance(point) < 0.6))
                .noneMatch(point -> scouts.stream().anyMatch(scout -> scout.distance(point) < 1e-6));
    }

    private static FroxelGrid gridOf(int first, int count) {
        FroxelGrid grid = new FroxelGrid(SIDE);
        IntStream.range(first, first + count).forEach(grid::add);
        return grid;
    }
}
