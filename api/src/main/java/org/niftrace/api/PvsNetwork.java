package org.niftrace.api;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.visibility.internal.network.FroxelNetwork;
import org.niftrace.visibility.internal.network.NetworkFile;
import org.niftrace.visibility.internal.training.NetworkTrainer;

/**
 * The network that predicts potentially visible sets for {@link Culling#NEURAL}, as a {@code .npv} file holds it. It
 * works on a grid of froxels (frustum voxels). One network serves all scenes and one is built in, so train only for
 * another grid or another balance of false positives and negatives. Immutable.
 */
public final class PvsNetwork {
    private final FroxelNetwork network;

    private PvsNetwork(FroxelNetwork network) {
        this.network = network;
    }

    /**
     * Generates random scenes, samples their ground-truth visibility, and trains on them. With the defaults, it gives
     * the built-in network.
     *
     * @throws BadInputException if the checkpoint is damaged, in use or of another training
     */
    public static PvsNetwork train(PvsTrainingOptions options, ProgressListener listener) {
        try (Hardware hardware = Hardware.open(options.shared.config, listener);
                Resources held = new Resources()) {
            NetworkTrainer trainer =
                    new NetworkTrainer(options.trainingConfig, options.checkpoint, held, hardware.workers(), listener);
            return new PvsNetwork(hardware.convolve(trainer::train));
        }
    }

    /**
     * Reads a file.
     *
     * @throws BadInputException if it is missing, cut off, corrupt or from a newer version
     */
    public static PvsNetwork load(Path file) {
        return new PvsNetwork(NetworkFile.read(file));
    }

    /** Writes a file, for {@link RendererOptions.Builder#pvsNetwork}. A failure leaves an earlier one as it was. */
    public void save(Path file) {
        OutputFiles.write(file, stream -> NetworkFile.write(network, stream));
    }

    /** The froxels along each side of its grid. */
    public int froxels() {
        return network.layers().shape.froxels();
    }

    /** See {@link PvsTrainingOptions.Builder#interleave}. */
    public int interleave() {
        return network.layers().shape.interleave();
    }

    public int parameters() {
        return network.parameters().length;
    }
}
