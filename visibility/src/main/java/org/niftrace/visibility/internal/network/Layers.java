package org.niftrace.visibility.internal.network;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.visibility.internal.autodiff.Convolver;
import org.niftrace.visibility.internal.autodiff.Filter;
import org.niftrace.visibility.internal.autodiff.Filters;
import org.niftrace.visibility.internal.autodiff.Sites;
import org.niftrace.visibility.internal.autodiff.Stencil;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;

/**
 * The network's architecture, a sparse U-Net. Three submanifold convolutions run on the blocks, three stages downsample
 * by two, and skip connections join the way back up. Each block then gives a logit for each of its froxels, which a
 * small head corrects from that froxel's own depth features. Immutable.
 */
public final class Layers {
    static final int STAGES = 3;

    /** He initialization: the square root of 2 makes up for the half that a ReLU drops. */
    static final float RELU_GAIN = 1.41f;

    /** Residual branches start small. */
    static final float BRANCH_GAIN = 0.5f;

    private static final int WIDTH = 64;
    private static final int HEAD_WIDTH = 32;
    private static final int STEM_CONVOLUTIONS = 3;

    /** The U-Net's output for each block: its froxels' logits, and a context vector for the head. */
    public record Encoding(Blocks blocks, Tensor logits, Tensor context) {}

    private record Stage(Filter down, AdaptiveField field, Filter convolution, Filter up) {}

    public final NetworkShape shape;
    public final Filters filters = new Filters();

    private final Filter embedding;
    private final List<Filter> stem;
    private final List<Stage> stages;
    private final Filter blockLogits;
    private final Filter context;
    private final Filter headInput;
    private final Filter headHidden;
    private final Filter headOutput;

    public Layers(NetworkShape shape) {
        this.shape = shape;
        embedding = filters.add(1, Blocks.featureCount(shape), WIDTH, 2);
        stem = Stream.generate(() -> filters.add(Stencil.Kind.SUBMANIFOLD.taps(), WIDTH, WIDTH, 1))
                .limit(STEM_CONVOLUTIONS)
                .toList();
        stages = Stream.generate(() -> new Stage(
                        filters.add(Stencil.Kind.DOWN.taps(), WIDTH, WIDTH, RELU_GAIN),
                        new AdaptiveField(filters, WIDTH),
                        filters.add(Stencil.Kind.SUBMANIFOLD.taps(), WIDTH, WIDTH, 1),
                        filters.add(Stencil.Kind.UP.taps(), WIDTH, WIDTH, 1)))
                .limit(STAGES)
                .toList();
        blockLogits = filters.add(1, WIDTH, Scalars.roundUp(shape.blockSize(), Simd.MAX_LANES), 0.1f);
        context = filters.add(1, WIDTH, HEAD_WIDTH, BRANCH_GAIN);
        headInput = filters.add(1, DepthFeatures.COUNT, HEAD_WIDTH, RELU_GAIN);
        headHidden = filters.add(1, HEAD_WIDTH, HEAD_WIDTH, RELU_GAIN);
        headOutput = filters.add(1, HEAD_WIDTH, Simd.MAX_LANES, BRANCH_GAIN);
    }

    public Encoding encode(Tape tape, Blocks blocks, Convolver convolver) {
        Tensor features = tape.linear(blocks.features, embedding);
        Stencil neighbours = Stencil.submanifold(blocks.sites);
        for (Filter filter : stem) {
            features = tape.sum(features, tape.convolve(activate(tape, features), neighbours, filter, convolver));
        }
        Tensor found = activate(tape, withStages(tape, features, blocks.sites, 0, convolver));
        return new Encoding(blocks, tape.linear(found, blockLogits), tape.linear(found, context));
    }

    /** Runs the head. Returns one column, with a visibility logit for each of the given occupied froxels. */
    public Tensor logits(Tape tape, Encoding encoding, int[] places) {
        Blocks blocks = encoding.blocks;
        int[] sites = Arrays.stream(places).map(blocks::siteOf).toArray();
        Tensor hidden = tape.leakyRelu(
                tape.sum(tape.linear(blocks.depthFeaturesOf(places), headInput), tape.rows(encoding.context, sites)));
        Tensor corrections = tape.linear(tape.leakyRelu(tape.linear(hidden, headHidden)), headOutput);
        IntUnaryOperator logitOf = row -> sites[row] * encoding.logits.columns + blocks.withinBlock(places[row]);
        return tape.sum(
                tape.pick(encoding.logits, places.length, logitOf),
                tape.pick(corrections, places.length, row -> row * corrections.columns));
    }

    /** Runs the U-Net from this level down, and adds its upsampled result to the features. */
    private Tensor withStages(Tape tape, Tensor fine, Sites sites, int level, Convolver convolver) {
        if (level == STAGES) {
            return fine;
        }
        Stage stage = stages.get(level);
        Stencil down = Stencil.down(sites);
        Tensor coarse =
                stage.field.apply(tape, tape.convolve(activate(tape, fine), down, stage.down, convolver), down.to());
        coarse = tape.sum(
                coarse,
                tape.convolve(activate(tape, coarse), Stencil.submanifold(down.to()), stage.convolution, convolver));
        coarse = withStages(tape, coarse, down.to(), level + 1, convolver);
        return tape.sum(fine, tape.convolve(activate(tape, coarse), down.reversed(), stage.up, convolver));
    }

    private static Tensor activate(Tape tape, Tensor features) {
        return tape.leakyRelu(tape.normalize(features));
    }
}
