package org.niftrace.visibility.internal.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.niftrace.core.testing.Slow;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.visibility.internal.autodiff.GradientCheck;
import org.niftrace.visibility.internal.froxel.CellObservation;
import org.niftrace.visibility.internal.froxel.FroxelGrid;
import org.niftrace.visibility.internal.froxel.FroxelSpace;

class LayersTest {
    @Test
    @Slow
    void everyFiltersGradientsMatchFiniteDifferences() {
        Layers layers = new Layers(new NetworkShape(32, 2, true));
        FroxelGrid occupied = new FroxelGrid(32);
        SplittableRandom random = new SplittableRandom(1);
        random.ints(30)
                .forEach(point -> occupied.add(
                        occupied.placeOf(random.nextInt(10, 20), random.nextInt(10, 20), random.nextInt(32))));
        short[] slices = new short[128 * 128];
        IntStream.range(0, slices.length).forEach(sample -> slices[sample] = (short) random.nextInt(33));
        Blocks blocks =
                new Blocks(new CellObservation(new FroxelSpace(32, 1), occupied, occupied, slices), layers.shape);

        GradientCheck.assertMatchesFiniteDifferences(
                layers.filters,
                layers.filters.all(),
                tape -> layers.logits(tape, layers.encode(tape, blocks, Convolver.CPU), blocks.froxels));
    }

    @Test
    void interleavingGivesEachFroxelAFeatureOfItsOwn() {
        FroxelGrid occupied = new FroxelGrid(64);
        new SplittableRandom(2).ints(5000, 0, 64 * 64 * 64).forEach(occupied::add);

        Blocks blocks = new Blocks(
                new CellObservation(new FroxelSpace(64, 1), occupied, new FroxelGrid(64), new short[256 * 256]),
                new NetworkShape(64, 8, true));

        assertThat(Arrays.stream(blocks.froxels).map(place -> blocks.siteOf(place) * 512 + blocks.withinBlock(place)))
                .hasSize(occupied.count())
                .doesNotHaveDuplicates()
                .allMatch(slot -> blocks.features
                                .values[slot / 512 * blocks.features.columns + DepthFeatures.COUNT + 2 * (slot % 512)]
                        == 1);
    }
}
