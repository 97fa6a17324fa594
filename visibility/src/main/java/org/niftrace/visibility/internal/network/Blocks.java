package org.niftrace.visibility.internal.network;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.visibility.internal.autodiff.Sites;
import org.niftrace.visibility.internal.autodiff.Tensor;
import org.niftrace.visibility.internal.froxel.CellObservation;
import org.niftrace.visibility.internal.froxel.FroxelGrid;

/**
 * An observation after NeuralPVS's 3D interleaving (space to depth): each block of froxels that holds any geometry is
 * one site, whose features are its froxels' bits. Immutable.
 */
public final class Blocks {
    /** The places of the occupied froxels. */
    public final int[] froxels;

    final Sites sites;
    final Tensor features;

    private final FroxelGrid grid;
    private final DepthFeatures depthFeatures;
    private final int shift;

    public Blocks(CellObservation observation, NetworkShape shape) {
        grid = observation.occupied();
        depthFeatures = new DepthFeatures(observation, shape.guided());
        shift = Integer.numberOfTrailingZeros(shape.interleave());
        froxels = grid.places();
        int side = grid.side >> shift;
        IntUnaryOperator blockOf =
                place -> ((grid.z(place) >> shift) * side + (grid.y(place) >> shift)) * side + (grid.x(place) >> shift);
        sites = new Sites(side, Arrays.stream(froxels).map(blockOf));
        features = Tensor.input(sites.count(), featureCount(shape));
        for (int place : froxels) {
            int first = siteOf(place) * features.columns + DepthFeatures.COUNT + 2 * withinBlock(place);
            features.values[first] = 1;
            features.values[first + 1] = depthFeatures.isSeen(grid.x(place), grid.y(place), grid.z(place)) ? 1 : 0;
        }
        int middle = shape.interleave() / 2;
        for (int site = 0; site < sites.count(); site++) {
            int x = (sites.x(site) << shift) + middle;
            int y = (sites.y(site) << shift) + middle;
            int z = (sites.z(site) << shift) + middle;
            depthFeatures.write(x, y, z, features.values, site * features.columns);
        }
    }

    /** The {@link DepthFeatures} at a block's centre, then two for each froxel: is it occupied, and was it seen. */
    static int featureCount(NetworkShape shape) {
        return Scalars.roundUp(DepthFeatures.COUNT + 2 * shape.blockSize(), LayerKernels.ROW_TILE);
    }

    int siteOf(int place) {
        return sites.at(grid.x(place) >> shift, grid.y(place) >> shift, grid.z(place) >> shift);
    }

    int withinBlock(int place) {
        int mask = (1 << shift) - 1;
        return ((grid.z(place) & mask) << shift | (grid.y(place) & mask)) << shift | (grid.x(place) & mask);
    }

    Tensor depthFeaturesOf(int[] places) {
        Tensor rows = Tensor.input(places.length, DepthFeatures.COUNT);
        for (int row = 0; row < places.length; row++) {
            int place = places[row];
            depthFeatures.write(grid.x(place), grid.y(place), grid.z(place), rows.values, row * DepthFeatures.COUNT);
        }
        return rows;
    }
}
