package org.niftrace.spark.internal;

import java.io.Serializable;
import java.nio.file.Files;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Backend;
import org.niftrace.api.Converter;
import org.niftrace.api.Culling;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;

/** A serializable scene with its renderer options. An executor caches the renderer of the last one that it used. */
record RemoteRenderer(
        BroadcastFolder broadcastFolder,
        Geometry geometry,
        int neuralThreshold,
        Backend backend,
        Primary primary,
        Culling culling,
        double cellRadius)
        implements Serializable {
    /** The names of the visible sets and the PVS network in the broadcast folder, if the options have them. */
    static final String SETS = "culling.pvs";

    static final String NETWORK = "culling.npv";

    private record Opened(String broadcastFolder, ScratchFolder files, Renderer renderer) {}

    private static @Nullable Opened opened;

    static RemoteRenderer of(BroadcastFolder broadcastFolder, RendererOptions options) {
        return new RemoteRenderer(
                broadcastFolder,
                options.geometry(),
                options.neuralThreshold(),
                options.backend(),
                options.primary(),
                options.culling(),
                options.cellRadius());
    }

    /** An executor's tasks run one at a time, each with all of its cores, so that it holds the scene only once. */
    Rendering render(RenderSettings settings, ProgressListener listener) {
        synchronized (RemoteRenderer.class) {
            if (opened == null || !opened.broadcastFolder.equals(broadcastFolder.id())) {
                closeLast();
                opened = open(listener);
            }
            return opened.renderer.render(settings, listener);
        }
    }

    static synchronized void closeLast() {
        if (opened != null) {
            opened.renderer.close();
            opened.files.close();
            opened = null;
        }
    }

    private Opened open(ProgressListener listener) {
        ScratchFolder files = new ScratchFolder();
        broadcastFolder.unpackInto(files.folder);

        RendererOptions.Builder options = RendererOptions.builder()
                .geometry(geometry)
                .neuralThreshold(neuralThreshold)
                .backend(backend)
                .primary(primary)
                .culling(culling)
                .cellRadius(cellRadius)
                .threads(Task.threads())
                .cache(null);
        Optional.of(files.folder.resolve(SETS)).filter(Files::exists).ifPresent(options::visibleSets);
        Optional.of(files.folder.resolve(NETWORK)).filter(Files::exists).ifPresent(options::pvsNetwork);
        return new Opened(
                broadcastFolder.id(),
                files,
                Renderer.create(Scenes.load(Converter.sceneFileIn(files.folder)), options.build(), listener));
    }
}
