package org.niftrace.engine.internal.visibility;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.options.RendererConfig.Culling;
import org.niftrace.lsnif.internal.cache.ModelCache;
import org.niftrace.lsnif.internal.cache.ModelKey;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.SplatAsset;
import org.niftrace.visibility.internal.splats.SplatNetwork;
import org.niftrace.visibility.internal.splats.SplatNetworkTrainer;

/** Makes a scene's splats ready for their rasterizer. */
public final class SceneSplats {
    private final ModelCache cache;
    private final Workers workers;
    private final ProgressListener listener;

    public SceneSplats(RendererConfig config, Hardware hardware, ProgressListener listener) {
        cache = new ModelCache(config.cache().orElse(null), listener);
        workers = hardware.workers();
        this.listener = listener;
    }

    /** With {@link Culling#NEURAL}, it trains the networks that are missing. It keeps the earlier assets that it can. */
    Map<Splats, SplatAsset> assetsOf(Scene scene, Culling culling, Map<Splats, SplatAsset> earlier) {
        Map<Splats, SplatAsset> assets = new HashMap<>();
        for (SceneObject object : scene.objects()) {
            if (object.splats() != null) {
                assets.computeIfAbsent(object.splats(), splats -> {
                    if (earlier.containsKey(splats)) {
                        return earlier.get(splats);
                    }
                    Gaussians gaussians = new Gaussians(splats);
                    return culling == Culling.NEURAL
                            ? networkOf(object, () -> gaussians).cull(gaussians)
                            : SplatAsset.unculled(gaussians);
                });
            }
        }
        return assets;
    }

    /** The splat network file for a conversion. A named network is checked now; others are trained when written. */
    public ConvertedFile networkFileOf(SceneObject object) {
        Splats splats = Objects.requireNonNull(object.splats());
        Supplier<SplatNetwork> network = () -> networkOf(object, () -> new Gaussians(splats));
        Path named = object.splatNetwork();
        if (named != null) {
            SplatNetwork checked = network.get();
            return ConvertedFile.splatNetwork(Digests.of(named), checked::write);
        }
        return ConvertedFile.splatNetwork(keyOf(splats), file -> network.get().write(file));
    }

    private SplatNetwork networkOf(SceneObject object, Supplier<Gaussians> gaussians) {
        Splats splats = Objects.requireNonNull(object.splats());
        Path named = object.splatNetwork();
        if (named == null) {
            Supplier<SplatNetwork> training = () -> SplatNetworkTrainer.train(
                    gaussians.get(), object.name(), SplatNetworkTrainer.Budget.suitedTo(splats), workers, listener);
            return cache.obtain(fileNameOf(splats), object.name(), SplatNetwork::read, training, SplatNetwork::write);
        }
        SplatNetwork network = SplatNetwork.read(named);
        if (network.splats() != splats.count()) {
            throw new BadInputException(
                    named, "this network was trained on other splats than " + object.name() + "; convert them again");
        }
        return network;
    }

    /** The file name of the splats' network in a cache. */
    public static String fileNameOf(Splats splats) {
        return keyOf(splats) + "." + SplatNetwork.EXTENSION;
    }

    private static String keyOf(Splats splats) {
        return ModelKey.of(splats, SplatNetwork.TRAINING_REVISION);
    }
}
