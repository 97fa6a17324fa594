package org.niftrace.cuda.internal;

import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.layout.FilmStructs;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.Layout;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.cuda.internal.upload.SceneUploader;

/** Launches the kernels that take the background and the shadow catcher out of the samples. */
record BackgroundStage(Device device, SceneUploader.Uploaded uploaded, FilmStructs.Background background) {
    static final int BYTES_PER_SAMPLE =
            Layout.of(FilmStructs.BackgroundSample.class).size();

    /** The paths must have their last hits. */
    void beforeShading(QueueStructs.Wave paths) {
        if (paths.bounces() == 0) {
            device.launch(
                    Kernel.START_BACKGROUND, paths.size(), uploaded.scene(), uploaded.lights(), paths, background);
        } else if (paths.bounces() == 1 && hasCatcher()) {
            device.launch(Kernel.FIND_EMITTER_HITS, paths.size(), uploaded.scene(), paths, background);
        }
    }

    /** The new rays must not have been traced yet. */
    void afterShading(QueueStructs.Wave shaded, QueueStructs.RayQueue shadows, QueueStructs.RayQueue next) {
        if (shaded.bounces() == 0 && hasCatcher()) {
            device.launch(Kernel.ADD_UNSHADOWED, shaded.size(), uploaded.lights(), shadows, next, background);
        } else if (shaded.bounces() == 1 && hasCatcher()) {
            device.launch(Kernel.ADD_EMITTER_HITS, shaded.size(), shaded, background);
        }
    }

    private boolean hasCatcher() {
        return uploaded.scene().catcher() >= 0;
    }
}
